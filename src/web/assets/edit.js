// The forms and buttons that edit the system, and the warning before edits are left behind.

import { find, notify, on, sentence } from "./dom.js";
import { act, state } from "./store.js";

/**
 * @param {string} kind
 * @param {object} fields
 * @param {number} [revision]
 */
function edit(kind, fields = {}, revision) {
  notify(null);
  return act("edits", { edition: state.edition, edit: { [kind]: fields } }, revision);
}

/**
 * An outage's fields that differ from what the form was drawn with.
 * @param {HTMLFormElement} form
 */
function outageFields(form) {
  const changed = [...form.querySelectorAll("input")].filter((input) => input.value !== input.defaultValue);
  const own = changed.filter(({ name }) => name && name !== "unit").map(({ name, value }) => [name, value]);
  const needs = changed.filter(({ name }) => !name).map(({ dataset, value }) => [dataset.need, value]);
  const lists = [...form.querySelectorAll("select")].filter((list) => !list.selectedOptions[0]?.defaultSelected);
  return { ...Object.fromEntries([...own, ...lists.map(({ name, value }) => [name, value])]), needs: Object.fromEntries(needs) };
}

/** @param {HTMLFormElement} form */
function fieldsOf(form) {
  const all = Object.fromEntries(new FormData(form));
  switch (form.dataset.edit) {
    case "change_outage":
      return { outage: Number(form.dataset.outage), form: outageFields(form) };
    case "add_outage":
      return { unit: all.unit, form: outageFields(form) };
    case "add_blackout":
    case "add_holiday":
    case "add_cap":
      return { ...all, units: String(all.units).split("\n").filter((name) => name.trim()) };
    default:
      return all;
  }
}

on("submit", "[data-edit]", async (form) => {
  const refusal = form.querySelector(".refusal");
  if (!(form instanceof HTMLFormElement) || !refusal) return;
  refusal.textContent = "";
  try {
    await edit(form.dataset.edit ?? "", fieldsOf(form));
  } catch (error) {
    // What was typed stays, to be mended.
    refusal.textContent = sentence(error instanceof Error ? error.message : String(error));
    return;
  }
  const dialog = form.closest("dialog");
  if (!dialog) return;
  dialog.close();
  form.reset();
  document.querySelector(".row.selected")?.scrollIntoView({ block: "nearest" });
});

on("click", "[data-open]", (button) => find(`#${button.dataset.open}`, HTMLDialogElement).showModal());
on("click", "[data-close]", (button) => button.closest("dialog")?.close());

const question = find("#question", HTMLDialogElement);
on("click", "#adopt", (button) => {
  if (!button.dataset.question) return edit("adopt_plan");
  find("#question .question", HTMLElement).textContent = button.dataset.question;
  question.dataset.revision = String(state.revision);
  return question.showModal();
});
on("submit", "#question form", () => {
  question.close();
  return edit("adopt_plan", {}, Number(question.dataset.revision));
});

on("click", "#remove-outage", (button) => edit("remove_outage", { outage: Number(button.dataset.position) }));
on("click", "[data-cap]", (button) => edit("remove_cap", { cap: Number(button.dataset.cap) }));
on("click", "[data-blackout]", (button) => edit("remove_blackout", { blackout: Number(button.dataset.blackout) }));

addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault());
document.addEventListener("rendered", () => find("#downloads", HTMLElement).classList.toggle("unsaved", state.unsaved));

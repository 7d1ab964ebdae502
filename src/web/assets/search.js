// The settings of a search, which are part of the document. Starts a solve or a sweep, shows its progress, and stops it.

import { request } from "./api.js";
import { choose, find, notify, on } from "./dom.js";
import { act, change, route, state } from "./store.js";

const form = find("#search", HTMLFormElement);

const fields = [...form.querySelectorAll("input"), ...form.querySelectorAll("select")];
const usual = new Map(fields.map((field) => [field, field.value]));

function showSettings() {
  for (const field of fields) {
    const value = String(state.search[field.name] ?? usual.get(field));
    if (field instanceof HTMLSelectElement) choose(field, value);
    else if (document.activeElement !== field && field.validity.valid) field.value = value;
  }
  showControls();
}

/** The search form as the server takes it: fields left blank are left out. */
export function search() {
  const given = fields.filter((field) => field.value !== "" && !field.closest("[hidden]"));
  return Object.fromEntries(given.map(({ name, type, value }) => [name, type === "number" ? Number(value) : value]));
}

function showControls() {
  const { job, pins } = state;
  const method = find("#method", HTMLSelectElement).value;
  find("#meaning", HTMLElement).textContent = find("#objective", HTMLSelectElement).selectedOptions[0]?.title ?? "";
  find("#milp-settings", HTMLElement).hidden = method !== "milp";
  find("#solve", HTMLElement).textContent = pins.length > 0 ? `Solve around ${pins.length} pinned` : "Solve";
  find("#solve", HTMLElement).hidden = job !== null;
  find("#run-sweep", HTMLButtonElement).disabled = job !== null;
  find("#job", HTMLElement).hidden = job === null;
  if (!job) return;
  const stop = find("#stop", HTMLButtonElement);
  stop.disabled = job.stopping;
  stop.textContent = job.stopping ? "Stopping…" : "Stop and keep the best";
  const bar = find("#job progress", HTMLProgressElement);
  if (job.share === null) bar.removeAttribute("value");
  else bar.value = job.share;
  const entries = job.figures.flatMap(([name, figure]) => [
    Object.assign(document.createElement("dt"), { textContent: name }),
    Object.assign(document.createElement("dd"), { textContent: figure }),
  ]);
  find("#job dl", HTMLElement).replaceChildren(...entries);
}

/**
 * @param {"solve" | "take" | "decide" | "sweep" | "simulate"} kind
 * @param {object} body
 */
export async function start(kind, body) {
  if (!form.reportValidity() || !find("#scenario", HTMLFormElement).reportValidity()) return;
  notify(null);
  await act(kind, body);
}

on("submit", "#search", () => {
  if (!/^#(runs|requests)/.test(location.hash)) location.hash = "plan";
  return start("solve", search());
});
on("click", "#stop", () => request("POST", `${route}/stop`));
on("click", "[data-pins]", async (button) => {
  await change({ pins: JSON.parse(button.dataset.pins ?? "[]") });
  form.requestSubmit();
});
on("click", "[data-schedule-of]", (button) => change({ schedule_of: Number(button.dataset.scheduleOf) }));
on("change", "#search", () => {
  showControls();
  return form.checkValidity() && change({ search: search() });
});
// A field that is out of range cannot be shown while its section is closed.
form.addEventListener("invalid", ({ target }) => target instanceof Element && target.closest("details")?.setAttribute("open", ""), true);

// The repairs of an infeasible answer come into view, wherever the page was scrolled to.
let answered = state.run;
document.addEventListener("rendered", () => {
  if (state.run !== answered && document.querySelector(".explanation")) find("main", HTMLElement).scrollIntoView();
  answered = state.run;
  showSettings();
});
document.addEventListener("progress", showControls);
showSettings();

// Undo and redo. The server keeps the steps, so they outlive a reload.

import { notify, on } from "./dom.js";
import { act, refresh, state } from "./store.js";

/**
 * The field that has text which was typed and not yet sent. There, Ctrl-Z is the browser's own.
 * @type {Element | null}
 */
let typedIn = null;

/** @param {"undo" | "redo"} direction */
async function step(direction) {
  notify(null);
  if (!state[`can_${direction}`]) await refresh();
  return state[`can_${direction}`] && act(direction);
}

on("click", "#undo", () => step("undo"));
on("click", "#redo", () => step("redo"));

// The scenario's fields are sent as they are typed.
on("input", "input:not(#scenario input), textarea", (field) => (typedIn = field));
on("change", "#search", () => (typedIn = null));
for (const type of ["submit", "focusout"]) document.addEventListener(type, () => (typedIn = null));

on("keydown", "body", (_, event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key)) return undefined;
  if (event.target === typedIn || document.querySelector("dialog[open]")) return undefined;
  event.preventDefault();
  // A field that has the focus is not redrawn.
  if (event.target instanceof HTMLInputElement) event.target.blur();
  return step(key === "y" || event.shiftKey ? "redo" : "undo");
});

document.addEventListener("rendered", () => {
  document.querySelector("#undo")?.toggleAttribute("disabled", !state.can_undo);
  document.querySelector("#redo")?.toggleAttribute("disabled", !state.can_redo);
});

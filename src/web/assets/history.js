// Undo and redo. The server keeps the steps, so they outlive a reload.

import { notify, on } from "./dom.js";
import { act, refresh, state } from "./store.js";

/** @param {"undo" | "redo"} direction */
async function step(direction) {
  await refresh();
  notify(null);
  return state[`can_${direction}`] && act(direction);
}

on("click", "#undo", () => step("undo"));
on("click", "#redo", () => step("redo"));
on("keydown", "body", (_, event) => {
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  const key = event.key.toLowerCase();
  if (typing || !(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key)) return undefined;
  return step(key === "y" || event.shiftKey ? "redo" : "undo");
});
document.addEventListener("rendered", () => {
  document.querySelector("#undo")?.toggleAttribute("disabled", !state.can_undo);
  document.querySelector("#redo")?.toggleAttribute("disabled", !state.can_redo);
});

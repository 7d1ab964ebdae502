// Undo, for moves, pins and solves.

import { on } from "./dom.js";
import { change, state } from "./store.js";

/** @type {{ starts: number[], pins: number[] }[]} */
const earlier = [];

/** Notes the schedule as it is, before a change. */
export function remember() {
  if (state.starts) earlier.push({ starts: state.starts, pins: state.pins });
}

/** The last noted schedule that differs from the present one. */
function previous() {
  return earlier.findLastIndex(({ starts, pins }) => `${starts};${pins}` !== `${state.starts};${state.pins}`);
}

function undo() {
  const index = previous();
  const [draft] = index < 0 ? [] : earlier.splice(index);
  return draft && change(draft);
}

on("click", "#undo", undo);
on("keydown", "body", (_, event) => {
  const typing = event.target instanceof HTMLInputElement;
  return (event.ctrlKey || event.metaKey) && event.key === "z" && !typing && undo();
});
document.addEventListener("rendered", () => document.querySelector("#undo")?.toggleAttribute("disabled", previous() < 0));

// Selecting an outage, pricing its starts, and taking one of them.

import { request } from "./api.js";
import { attempt, find, on } from "./dom.js";
import { start } from "./search.js";
import { change, refresh, route, state } from "./store.js";

/** What was last sent to be priced, while its answer is awaited or was a refusal. */
let asked = "";

/**
 * Keeps the outage's row where it is on the screen, though another's detail closes above it.
 * @param {number | null} outage
 */
export async function select(outage) {
  if (outage === state.selected) return;
  const row = () => document.querySelector(`[data-row="${outage}"]`)?.getBoundingClientRect().top ?? 0;
  const before = row();
  await change({ selected: outage });
  scrollBy(0, row() - before);
}

/** @param {boolean} longer whether the whole time limit may be taken */
async function price(longer) {
  const question = JSON.stringify([state.selected, state.revision, longer]);
  if (question === asked || state.selected === null || state.job) return;
  asked = question;
  await request("POST", `${route}/prices`, { longer });
  if (asked === question) asked = "";
  await refresh();
}

/** @param {string | undefined} period */
function take(period) {
  const cell = find(`.prices [data-start="${period}"]`, HTMLElement);
  if (cell.ariaDisabled !== "true") return start("take", { start: Number(period) });
  const barred = find("#barred", HTMLElement);
  find("#barred span", HTMLElement).textContent = cell.ariaLabel?.replace("\n", ": ") ?? "";
  barred.dataset.start = period;
  barred.hidden = false;
  return undefined;
}

on("click", "[data-row] > .name b, [data-row] > .track .window", (part) => {
  const row = part.closest("[data-row]");
  return row instanceof HTMLElement && select(Number(row.dataset.row));
});
on("keydown", "[data-row] .window", (window, event) => event.key === "Enter" && window.click());
on("click", "#deselect", () => select(null));
on("keydown", "[data-row]", (_, event) => event.key === "Escape" && select(null));

on("click", ".prices [data-start]", (cell) => take(cell.dataset.start));
on("submit", "#take", () => take(find("#take select", HTMLSelectElement).value));
on("click", "#barred button", () => start("take", { start: Number(find("#barred", HTMLElement).dataset.start) }));
on("click", "#price-longer", (button) => {
  button.textContent = "Searching…";
  return price(true);
});

document.addEventListener("rendered", () => document.querySelector("[data-unpriced]") && attempt(() => price(false)));

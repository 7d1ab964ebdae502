// Moving and pinning outages, by pointer and by keyboard.

import { on } from "./dom.js";
import { select } from "./select.js";
import { change, state } from "./store.js";

const BAR = ".bar[data-outage]";
/** The periods that Shift and an arrow key move an outage by. */
const LONG_STEP = 7;

/** @type {{ x: number, start: number, periodWidth: number, gesture: number, moved: boolean } | null} */
let drag = null;

/** @param {HTMLElement} element */
const outageOf = (element) => Number(element.dataset.outage);

/** @param {HTMLElement} bar */
const startOf = (bar) => state.starts?.[outageOf(bar)] ?? 1;

/**
 * Moves an outage as near to a start as the horizon allows. It may leave its window: the checker will say so.
 * @param {HTMLElement} bar
 * @param {number} wanted
 * @param {number} [gesture] the same for all moves of one drag, which are undone together
 */
function move(bar, wanted, gesture) {
  if (bar.ariaReadOnly === "true") return false;
  const start = Math.max(1, Math.min(wanted, Number(bar.ariaValueMax)));
  return state.starts && start !== startOf(bar) && change({ starts: state.starts.with(outageOf(bar), start), gesture });
}

/** @param {HTMLElement} element a bar, or the pin beside its name */
function togglePin(element) {
  const outage = outageOf(element);
  return change({ pins: state.pins.includes(outage) ? state.pins.filter((o) => o !== outage) : [...state.pins, outage] });
}

/** Puts the bars where the user has them, which may be ahead of the server's last drawing. */
function place() {
  for (const bar of document.querySelectorAll(BAR)) {
    if (!(bar instanceof HTMLElement) || Number(bar.ariaValueNow) === startOf(bar)) continue;
    bar.ariaValueNow = String(startOf(bar));
    bar.style.setProperty("--at", String(startOf(bar) - 1));
  }
}

/**
 * Moves the focus to the row above or below, in the order on the screen.
 * @param {HTMLElement} bar
 * @param {number} step
 */
function focusNeighbour(bar, step) {
  const bars = [...document.querySelectorAll(BAR)];
  bars.sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top);
  const next = bars[bars.indexOf(bar) + step];
  if (next instanceof HTMLElement) next.focus();
}

on("pointerdown", BAR, (bar, event) => {
  if (event.button !== 0) return;
  const horizon = Number(getComputedStyle(bar).getPropertyValue("--n"));
  const periodWidth = (bar.parentElement?.clientWidth ?? 1) / horizon;
  drag = { x: event.clientX, start: startOf(bar), periodWidth, gesture: Date.now(), moved: false };
  bar.setPointerCapture(event.pointerId);
});
on("pointermove", BAR, (bar, event) => {
  const held = drag && bar.hasPointerCapture(event.pointerId) ? drag : null;
  if (!held) return undefined;
  const by = Math.round((event.clientX - held.x) / held.periodWidth);
  held.moved ||= by !== 0;
  return move(bar, held.start + by, held.gesture);
});
on("click", BAR, (bar) => !drag?.moved && select(outageOf(bar)));

on("keydown", BAR, (bar, event) => {
  const step = event.shiftKey ? LONG_STEP : 1;
  const action = {
    arrowleft: () => move(bar, startOf(bar) - step),
    arrowright: () => move(bar, startOf(bar) + step),
    home: () => move(bar, Number(bar.dataset.earliest)),
    end: () => move(bar, Number(bar.dataset.latest)),
    arrowup: () => focusNeighbour(bar, -1),
    arrowdown: () => focusNeighbour(bar, 1),
    enter: () => select(outageOf(bar)),
    p: () => togglePin(bar),
  }[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  return action();
});

on("dblclick", BAR, togglePin);
on("click", ".pin", togglePin);
on("click", "#unpin", () => change({ pins: [] }));

document.addEventListener("changed", place);
document.addEventListener("rendered", place);

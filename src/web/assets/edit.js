// Moving and pinning outages, by pointer and by keyboard.

import { on } from "./dom.js";
import { remember } from "./history.js";
import { change, state } from "./store.js";

const BAR = ".bar[data-outage]";
/** The periods that Shift and an arrow key move an outage by. */
const LONG_STEP = 7;

/** @type {{ x: number, start: number, periodWidth: number } | null} */
let drag = null;

/** @param {HTMLElement} element */
const outageOf = (element) => Number(element.dataset.outage);

/** @param {HTMLElement} bar */
const startOf = (bar) => state.starts?.[outageOf(bar)] ?? 1;

/**
 * Moves an outage as near to a start as the horizon allows. It may leave its window: the checker will say so.
 * @param {HTMLElement} bar
 * @param {number} wanted
 */
function move(bar, wanted) {
  if (bar.ariaReadOnly === "true") return false;
  const start = Math.max(1, Math.min(wanted, Number(bar.ariaValueMax)));
  return state.starts && start !== startOf(bar) && change({ starts: state.starts.with(outageOf(bar), start) });
}

/** @param {HTMLElement} element a bar, or the pin beside its name */
function togglePin(element) {
  const outage = outageOf(element);
  remember();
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
  drag = { x: event.clientX, start: startOf(bar), periodWidth: (bar.parentElement?.clientWidth ?? 1) / horizon };
  bar.setPointerCapture(event.pointerId);
  remember();
});
on("pointermove", BAR, (bar, event) => {
  const held = drag && bar.hasPointerCapture(event.pointerId) ? drag : null;
  return held && move(bar, held.start + Math.round((event.clientX - held.x) / held.periodWidth));
});

on("keydown", BAR, (bar, event) => {
  const step = event.shiftKey ? LONG_STEP : 1;
  /** @param {number} start */
  const moveTo = (start) => {
    remember();
    return move(bar, start);
  };
  const action = {
    arrowleft: () => moveTo(startOf(bar) - step),
    arrowright: () => moveTo(startOf(bar) + step),
    home: () => moveTo(Number(bar.dataset.earliest)),
    end: () => moveTo(Number(bar.dataset.latest)),
    arrowup: () => focusNeighbour(bar, -1),
    arrowdown: () => focusNeighbour(bar, 1),
    p: () => togglePin(bar),
  }[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  return action();
});

on("dblclick", BAR, togglePin);
on("click", ".pin", togglePin);
on("click", "#unpin", () => {
  remember();
  return change({ pins: [] });
});

document.addEventListener("changed", place);
document.addEventListener("rendered", place);

// The sliders for demand, margin and crew, and the choice of windows.

import { find, notify, on } from "./dom.js";
import { change, state } from "./store.js";

const form = find("#scenario", HTMLFormElement);
const windows = find("#windows", HTMLSelectElement);

/** @param {string} name */
const box = (name) => find(`#${name}`, HTMLInputElement);

/**
 * A box's figure; `null` where it is blank or holds the system's own.
 * @param {string} name
 */
function typed(name) {
  const { value, defaultValue, valueAsNumber } = box(name);
  return value === "" || value === defaultValue ? null : valueAsNumber;
}

function send() {
  if (!form.checkValidity()) return undefined;
  notify(null);
  const margin = typed("margin");
  return change({
    scenario: {
      demand_percent: typed("demand") ?? 100,
      safety_margin: margin === null ? null : Number((margin / 100).toPrecision(12)),
      crew: typed("crew"),
      windows: windows.value,
    },
  });
}

/**
 * @param {string} name
 * @param {number | null} figure
 */
function display(name, figure) {
  const [input, slider] = [box(name), box(`${name}-slider`)];
  const text = figure === null ? input.defaultValue : String(Number(figure.toPrecision(12)));
  if (document.activeElement !== input) input.value = text;
  slider.value = text || slider.defaultValue;
}

/** @param {string} opened */
function chooseWindows(opened) {
  if (![...windows.options].some((option) => option.value === opened)) windows.add(new Option(opened));
  windows.value = opened;
}

function displayAll() {
  const { demand_percent, safety_margin, crew, windows: opened } = state.scenario;
  display("demand", demand_percent);
  display("margin", safety_margin === null ? null : safety_margin * 100);
  display("crew", crew);
  chooseWindows(opened);
}

on("input", "#scenario :is(input, select)", (input) => {
  if (input instanceof HTMLInputElement && input.type === "range") {
    box(input.id.replace("-slider", "")).value = input.value;
  }
  return send();
});
on("change", "#scenario", () => form.reportValidity());
on("click", "#reset-scenario", () => {
  form.reset();
  return send();
});

// A repair names the scenario that it needs as flags of the command line, such as `--margin 11.4%`.
on("click", "[data-flags]", async (button) => {
  for (const [, name = "", value = ""] of (button.dataset.flags ?? "").matchAll(/--(\w+) ([^\s%]+)/g)) {
    if (name === "windows") chooseWindows(value);
    else box(name).value = value;
  }
  await send();
  find("#search", HTMLFormElement).requestSubmit();
});

document.addEventListener("rendered", displayAll);
displayAll();

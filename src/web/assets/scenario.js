// The sliders for demand, margin and crew, and the lists. Each sends only its own part of the scenario.

import { choose, find, notify, on } from "./dom.js";
import { change, state } from "./store.js";

const form = find("#scenario", HTMLFormElement);

/** Each box's field of the scenario, and the box's figure for a field of 1. */
const BOXES = /** @type {const} */ ([
  ["demand", "demand_percent", 1],
  ["margin", "safety_margin", 100],
  ["crew", "crew", 1],
]);

/** All that is typed in one box, or slid on one slider, is undone together. */
let gesture = Date.now();

/** @param {string} name */
const box = (name) => find(`#${name}`, HTMLInputElement);

/** @param {number} figure */
const tidy = (figure) => Number(figure.toPrecision(12));

/**
 * @param {string} field
 * @param {string | number | boolean | null} value `null` for the system's own
 * @param {number} [gesture]
 */
function send(field, value, gesture) {
  notify(null);
  return change({ scenario: { ...state.scenario, [field]: value }, gesture });
}

function display() {
  for (const [name, field, scale] of BOXES) {
    const [input, slider, figure] = [box(name), box(`${name}-slider`), state.scenario[field]];
    const text = typeof figure === "number" ? String(tidy(figure * scale)) : input.defaultValue;
    input.dataset.usual ??= input.placeholder;
    // A margin of "none" is no figure.
    input.placeholder = typeof figure === "string" ? figure : input.dataset.usual;
    if (document.activeElement !== input) input.value = typeof figure === "string" ? "" : text;
    slider.value = text || slider.defaultValue;
  }
  for (const list of form.querySelectorAll("select")) choose(list, String(state.scenario[list.name] ?? ""));
  box("tolerate").checked = state.scenario.tolerate === true;
}

for (const [name, field, scale] of BOXES) {
  on("input", `#${name}, #${name}-slider`, (control) => {
    const input = box(name);
    if (control instanceof HTMLInputElement && control !== input) input.value = control.value;
    const isOwn = input.value === "" || input.value === input.defaultValue;
    return input.checkValidity() && send(field, isOwn ? null : tidy(input.valueAsNumber / scale), gesture);
  });
}
on("input", "#scenario select", (list) => list instanceof HTMLSelectElement && send(list.name, list.value || null));
on("input", "#tolerate", () => send("tolerate", box("tolerate").checked));
on("change", "#scenario", () => {
  gesture += 1;
  form.reportValidity();
});
on("click", "#reset-scenario", () => change({ scenario: {} }));

// A repair names the scenario that it needs as flags of the command line, such as `--margin 11.4%`.
on("click", "[data-flags]", async (button) => {
  await change({ flags: button.dataset.flags });
  find("#search", HTMLFormElement).requestSubmit();
});

document.addEventListener("rendered", display);
display();

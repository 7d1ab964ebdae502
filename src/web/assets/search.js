// Starts a solve or a sweep, follows its progress, and stops it.

import { request } from "./api.js";
import { attempt, find, notify, on } from "./dom.js";
import { change, refresh, route, state } from "./store.js";

const POLL_MILLISECONDS = 200;

const form = find("#search", HTMLFormElement);

const fields = [...form.querySelectorAll("input"), ...form.querySelectorAll("select")];

// The form outlives a reload.
for (const field of fields) {
  const key = `${location.pathname}${route}/${field.name}`;
  field.value = sessionStorage.getItem(key) ?? field.value;
  field.addEventListener("change", () => sessionStorage.setItem(key, field.value));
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

/** @param {Promise<Response>} answer the state, with the job in it unless that has ended */
async function follow(answer) {
  let { job, error } = await (await answer).json();
  while (job) {
    state.job = job;
    showControls();
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    ({ job, error } = await (await request("GET", route)).json());
  }
  await refresh();
  notify(error);
}

/**
 * @param {"solve" | "take" | "sweep"} kind
 * @param {object} body
 */
export async function start(kind, body) {
  if (!form.reportValidity() || !find("#scenario", HTMLFormElement).reportValidity()) return;
  notify(null);
  // The server must have the last slider move before it starts.
  await refresh();
  await follow(request("POST", `${route}/${kind}`, body));
}

on("submit", "#search", () => {
  if (!location.hash.startsWith("#runs")) location.hash = "plan";
  return start("solve", search());
});
on("click", "#stop", () => request("POST", `${route}/stop`));
on("click", "[data-pins]", async (button) => {
  await change({ pins: JSON.parse(button.dataset.pins ?? "[]") });
  form.requestSubmit();
});
on("change", "#method, #objective", showControls);
// A field that is out of range cannot be shown while its section is closed.
form.addEventListener("invalid", ({ target }) => target instanceof Element && target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("rendered", showControls);
showControls();
if (state.job) attempt(() => follow(request("GET", route)));

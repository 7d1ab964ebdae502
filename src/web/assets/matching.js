// Matching the columns of uploaded files. The server keeps the choices, and draws them with the system that they give.

import { request } from "./api.js";
import { attempt, find, on, save } from "./dom.js";
import { morph } from "./morph.js";

const dialog = find("#open", HTMLDialogElement);
const view = find("#matching", HTMLElement);

let route = "";
/** Choices are sent one by one, in the order in which they were made. */
let queue = Promise.resolve();
let waiting = 0;

/** @param {object} [choice] */
function send(choice) {
  const sent = queue.then(async () => {
    const html = await (await request(choice ? "PATCH" : "GET", route, choice)).text();
    // A drawing from before the user's last choice would take that choice back.
    if (waiting > 1) return;
    morph(view, html);
    for (const list of view.querySelectorAll("select")) {
      list.selectedIndex = Math.max(0, [...list.options].findIndex((option) => option.defaultSelected));
    }
  });
  waiting += 1;
  view.ariaBusy = "true";
  const done = () => {
    waiting -= 1;
    view.ariaBusy = String(waiting > 0);
  };
  queue = sent.then(done, done);
  return sent;
}

/** @param {number | string} upload */
export async function match(upload) {
  route = `uploads/${upload}`;
  view.replaceChildren();
  await send();
  dialog.classList.add("matching");
  if (!dialog.open) dialog.showModal();
  find("#choices", HTMLElement).hidden = false;
  remember(String(upload));
}

/**
 * The address names the files while their choices are shown, so that a reload and the Back button lead to them.
 * @param {string | null} upload
 */
function remember(upload) {
  const address = new URL(location.href);
  if (upload) address.searchParams.set("upload", upload);
  else address.searchParams.delete("upload");
  history.replaceState(null, "", address);
}

/** @param {HTMLElement} control */
function valueOf(control) {
  if (control instanceof HTMLInputElement || control instanceof HTMLSelectElement) return control.value;
  const [taken, text] = control.querySelectorAll("input");
  return taken?.checked ? (text?.value ?? "") : "";
}

on("click", "[data-match]", (button) => match(button.dataset.match ?? ""));
on("click", "#choices button", () => dialog.classList.add("matching"));
on("click", "#other-files", () => dialog.classList.remove("matching"));
on("change", "[data-source]", (list) => send({ role: { source: JSON.parse(list.dataset.source ?? ""), table: valueOf(list) } }));
on("change", "[data-heading]", (list) => {
  const table = list.closest("[data-table]")?.getAttribute("data-table");
  return send({ column: { table, heading: Number(list.dataset.heading), column: valueOf(list) } });
});
on("change", "[data-leave-out]", (box) => {
  const table = box.closest("[data-table]")?.getAttribute("data-table");
  return send({ leave_out: { table, heading: Number(box.dataset.leaveOut), values: valueOf(box) } });
});
on("input", '.offer [type="text"]', (text) => Object.assign(text.closest(".offer")?.querySelector("input") ?? {}, { checked: true }));
on("change", "[data-setting]", (control) =>
  send({ key: { section: control.dataset.section, key: control.dataset.setting, value: valueOf(control) } }),
);
on("click", "#save-settings", async () => {
  await queue;
  await save(await request("GET", `${route}/system.toml`), "system.toml");
});
on("click", "#open-matched", async () => {
  await queue;
  const { id } = await (await request("POST", `${route}/system`)).json();
  location.assign(`?system=${id}`);
});

dialog.addEventListener("close", () => remember(null));
const remembered = new URLSearchParams(location.search).get("upload");
if (remembered) attempt(() => match(remembered));

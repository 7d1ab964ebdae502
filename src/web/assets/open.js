// Opens a system: an example, or files that are chosen or dropped on the page.

import { Refusal, request } from "./api.js";
import { attempt, find, on, sentence, takeFiles } from "./dom.js";
import { match } from "./matching.js";

const dialog = find("#open", HTMLDialogElement);
const problems = find("#problems", HTMLElement);

function reveal() {
  if (!dialog.open) dialog.showModal();
}

/** @param {FormData} body */
async function open(body) {
  reveal();
  dialog.classList.remove("matching");
  problems.hidden = true;
  dialog.ariaBusy = "true";
  try {
    const { id } = await (await request("POST", "systems", body)).json();
    location.assign(`?system=${id}`);
  } catch (error) {
    const refusal = error instanceof Refusal ? error : new Refusal({ error: error instanceof Error ? error.message : "" });
    showProblems(refusal);
    if (refusal.upload && refusal.wantsMatching) await match(refusal.upload);
  } finally {
    dialog.ariaBusy = "false";
  }
}

/** @param {Refusal} refusal */
function showProblems(refusal) {
  find("#problems p", HTMLElement).textContent = sentence(refusal.message);
  Object.assign(find("#match-instead", HTMLElement), { hidden: !refusal.upload }).dataset.match = String(refusal.upload);
  find("#problems table", HTMLElement).hidden = refusal.problems.length === 0;
  const body = find("#problems tbody", HTMLTableSectionElement);
  body.replaceChildren();
  for (const { file, row, column, text, message } of refusal.problems) {
    const line = body.insertRow();
    for (const cell of [file, row, column, text, message]) line.insertCell().textContent = String(cell ?? "");
  }
  problems.hidden = false;
  problems.scrollIntoView({ block: "nearest" });
}

/** @param {File[]} files */
function upload(files) {
  const body = new FormData();
  for (const file of files) body.append("file", file, file.name);
  return files.length > 0 && open(body);
}

/**
 * The tables and settings that lie directly in a dropped folder.
 * @param {FileSystemDirectoryEntry} folder
 * @returns {Promise<File[]>}
 */
async function filesIn(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) break;
    entries.push(...batch);
  }
  const wanted = entries.filter((entry) => entry.isFile && /\.(csv|tsv|txt|dat|toml|xls[xmb]?|ods)$/i.test(entry.name));
  const files = /** @type {FileSystemFileEntry[]} */ (wanted);
  return Promise.all(files.map((entry) => new Promise((resolve, reject) => entry.file(resolve, reject))));
}

on("click", "#open-button", reveal);
on("click", "#close", () => dialog.close());
on("click", "[data-example]", (button) => {
  const body = new FormData();
  body.append("example", button.dataset.example ?? "");
  return open(body);
});
on("change", "#files", () => upload(takeFiles(find("#files", HTMLInputElement))));

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  reveal();
});
document.addEventListener("drop", (event) => {
  const dropped = event.dataTransfer;
  if (!dropped?.files.length) return;
  event.preventDefault();
  const entry = dropped.items[0]?.webkitGetAsEntry();
  const folder = entry?.isDirectory ? /** @type {FileSystemDirectoryEntry} */ (entry) : null;
  const files = [...dropped.files];
  attempt(async () => upload(folder ? await filesIn(folder) : files));
});

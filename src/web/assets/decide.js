// Accepting, declining and moving a request. The server holds it so, and plans the rest again.

import { find, on, sentence } from "./dom.js";
import { act, state } from "./store.js";
import { start } from "./search.js";

const dialog = find("#move", HTMLDialogElement);
const box = find('#move [name="start"]', HTMLInputElement);
const refusal = find("#move .refusal", HTMLElement);

on("click", "[data-decide]", ({ dataset }) => start("decide", { [dataset.decide ?? ""]: { outage: Number(dataset.position) } }));

on("click", "[data-move]", ({ dataset }) => {
  Object.assign(dialog.dataset, { position: dataset.position, revision: state.revision });
  find("#move h2", HTMLElement).textContent = `Move ${dataset.name}`;
  refusal.textContent = "";
  box.value = dataset.move ?? "";
  dialog.showModal();
  box.select();
});

on("submit", "#move form", async () => {
  const { position, revision } = dialog.dataset;
  try {
    await act("decide", { move: { outage: Number(position), start: box.value } }, Number(revision));
    dialog.close();
  } catch (error) {
    refusal.textContent = sentence(error instanceof Error ? error.message : String(error));
  }
});

// Downloads. The file is fetched first, so that a refusal is shown on the page and never saved as the file.

import { request } from "./api.js";
import { find, notify, on, save } from "./dom.js";
import { search } from "./search.js";
import { refresh, route, state } from "./store.js";

const menu = find("#downloads", HTMLDetailsElement);

on("click", "[data-file]", async (button) => {
  menu.open = false;
  const name = button.dataset.file ?? "";
  const { objective, formulation = "compact" } = search();
  const query = name.startsWith("model.") ? `?objective=${objective}&formulation=${formulation}` : "";
  await refresh();
  const answer = await request("GET", `${route}/files/${name}${query}`);
  await save(answer, name);
  notify(answer.headers.get("Overhaul-Warning"));
  await refresh();
});

on("click", "body", (_, { target }) => {
  if (target instanceof Node && !menu.contains(target)) menu.open = false;
});

document.addEventListener("rendered", () => {
  for (const button of menu.querySelectorAll("[data-file^=schedule]")) button.toggleAttribute("disabled", !state.starts);
});

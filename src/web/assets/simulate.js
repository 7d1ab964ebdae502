// The form that starts a simulation.

import { find, on } from "./dom.js";
import { start } from "./search.js";

on("submit", "#simulate", () => {
  const form = new FormData(find("#simulate", HTMLFormElement));
  const [plan, compare] = ["plan", "compare"].map((name) => JSON.parse(String(form.get(name))));
  return start("simulate", { plan, compare, years: form.get("years") ? Number(form.get("years")) : null });
});

// The form that starts a sweep.

import { find, on } from "./dom.js";
import { search, start } from "./search.js";

on("submit", "#sweep-form", () => {
  const form = new FormData(find("#sweep-form", HTMLFormElement));
  const [from, to, step] = [Number(form.get("from")), Number(form.get("to")), Number(form.get("step"))];
  if (to < from) throw new Error("The sweep's demand must run from the lower figure to the higher.");
  if (!form.has("windows")) throw new Error("Choose at least one setting of the windows.");
  // Twelve digits give the figure that a person would type: 0.3, where 3 × 0.1 is a little more.
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  const demand = Array.from({ length }, (_, index) => Number((from + index * step).toPrecision(12)));
  return start("sweep", { search: search(), demand, windows: form.getAll("windows") });
});

// Puts a schedule from a file on the chart.

import { find, notify, on, takeFiles } from "./dom.js";
import { act } from "./store.js";

const input = find("#schedule-file", HTMLInputElement);

on("click", "#load", () => input.click());
on("change", "#schedule-file", async () => {
  const body = new FormData();
  for (const file of takeFiles(input)) body.append("file", file);
  if (!body.has("file")) return;
  const { warnings = [] } = await act("schedule", body);
  notify(warnings.join("\n") || null);
});

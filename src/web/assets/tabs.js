// The views. The address names the one in front, so a reload and the Back button keep to it.

import { attempt, find, on } from "./dom.js";
import { change, refresh } from "./store.js";

function showTab() {
  const name = location.hash.slice(1).split("?")[0] || "plan";
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.getAttribute("href") === `#${name}` ? "page" : null;
  }
  find("#sweep-form", HTMLElement).hidden = name !== "sweep";
  attempt(refresh);
}

addEventListener("hashchange", showTab);
showTab();

on("click", "[data-show-run]", async (button) => {
  await change({ run: Number(button.dataset.showRun) });
  location.hash = "plan";
});

on("change", "#compare", () => {
  const form = new FormData(find("#compare", HTMLFormElement));
  location.hash = `runs?a=${form.get("a")}&b=${form.get("b")}`;
});

// The time axis sticks just under the summary, whose height depends on the window's width.
const observer = new ResizeObserver(() => {
  const height = document.querySelector(".pinned")?.getBoundingClientRect().height ?? 0;
  document.documentElement.style.setProperty("--summary-height", `${height}px`);
});
observer.observe(find("#view", HTMLElement));

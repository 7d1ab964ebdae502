// What goes wrong in ordinary use: a search that ends late, a second tab, a lost connection, a broken file.

import assert from "node:assert/strict";

import { dialogue, download, pageTest, settled, systemWith, verdict } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

/** @param {number} outage */
const bar = (outage) => `.bar[data-outage="${outage}"]`;

/**
 * @param {string} name
 * @param {string} text
 */
const file = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/**
 * Starts a search that ends only when it is stopped, and waits until it has a schedule.
 * @param {Page} page
 */
async function searchOn(page) {
  await page.selectOption("#objective", "reserve");
  await page.selectOption("#method", "anneal");
  await page.fill("#time-limit", "3600");
  await page.click("#solve");
  await page.locator("#job dd").first().filter({ hasText: /\d/ }).waitFor();
}

/**
 * Takes the refusals that were expected out of the list, and returns how many there were.
 * @param {string[]} errors
 * @param {RegExp} pattern
 */
function forgive(errors, pattern) {
  const [count, others] = [errors.length, errors.filter((error) => !pattern.test(error))];
  errors.splice(0, count, ...others);
  return count - others.length;
}

pageTest("a pin and an edit outlive the search that they are made in, and a lost connection is caught up", async (page, { serve }) => {
  await serve("unit21", "--crew", "40");
  await page.click("#solve");
  await verdict(page, "Optimal");
  await searchOn(page);
  const start = await page.getAttribute(bar(2), "aria-valuenow");
  await page.press(bar(2), "p");
  await dialogue(page, "add-blackout", { from: "52", to: "52" });
  await page.locator("#edits li").waitFor();
  await settled(page);

  // The search ends while the page can hear nothing of it.
  await page.route("**/systems/**", (route) => route.abort());
  await page.locator("#offline").waitFor();
  await fetch(new URL("systems/1/stop", page.url()), { method: "POST" });
  await page.unroute("**/systems/**");
  await page.locator("#aside", { hasText: "Run 2 is out of date" }).waitFor();
  await page.locator("#offline").waitFor({ state: "hidden" });
  await page.locator('#solve:has-text("1 pinned")').waitFor();

  await page.click("[data-schedule-of]");
  await page.locator("#aside").waitFor({ state: "detached" });
  assert.equal(await page.getAttribute(bar(2), "aria-valuenow"), start);
  assert.equal(await page.locator("#edits li").count(), 1);
});

pageTest("a tab that is out of date is refused, and catches up", async (page, { serve, errors }) => {
  await serve("unit21", "--crew", "40");
  await page.click("#solve");
  await verdict(page, "Optimal");
  const second = await page.getAttribute(bar(1), "aria-valuenow");
  // This tab does not hear of what another does: each time that it asks, it gets the state that it has.
  const route = new URL("systems/1", page.url());
  const state = await (await fetch(route)).json();
  await page.route(route.href, (asked) => asked.fulfill({ json: state }));
  const body = JSON.stringify({ starts: /** @type {{ starts: number[] }} */ (state).starts.with(0, 20) });
  await fetch(route, { method: "PATCH", headers: { "Content-Type": "application/json" }, body });

  await page.press(bar(1), "ArrowRight");
  await page.locator("#notice", { hasText: "has changed meanwhile" }).waitFor();
  await settled(page);
  assert.deepEqual([await page.getAttribute(bar(0), "aria-valuenow"), await page.getAttribute(bar(1), "aria-valuenow")], ["20", second]);
  assert.equal(forgive(errors, /409/), 1);
});

pageTest("prices follow the objective, Ctrl-Z undoes a step unless one is typing, and approval is guarded", async (page, { serve }) => {
  await serve("unit21", "--crew", "40");
  await page.click("#solve");
  await verdict(page, "Optimal");
  await page.click(bar(0));
  await page.locator(".detail", { hasText: "best plan by failure risk" }).waitFor();
  await page.selectOption("#objective", "energy");
  await page.locator(".detail", { hasText: "best plan by energy score" }).waitFor();

  const name = page.locator('.detail [name="name"]');
  await name.pressSequentially("Slip");
  await page.keyboard.press("Control+z");
  assert.notEqual(await name.inputValue(), "Slip");
  assert.equal(await page.inputValue("#objective"), "energy");
  await page.click("#deselect");
  await page.fill("#crew", "35");
  await page.locator("#scores", { hasText: "crew 35" }).waitFor();
  await page.keyboard.press("Control+z");
  await page.locator("#scores", { hasText: "crew 40" }).waitFor();
  await page.keyboard.press("Control+z");
  await verdict(page, /Optimal\s+risk/);
  assert.deepEqual([await page.inputValue("#crew"), await page.inputValue("#objective")], ["40", "risk"]);

  await page.click("#adopt");
  await page.locator("#question", { hasText: "only in this scenario" }).waitFor();
  await page.click("#question .primary");
  await page.locator("#edits li", { hasText: "standing plan" }).waitFor();
  await page.fill("#crew", "1");
  await page.press(bar(0), "End");
  await page.locator(".remarks", { hasText: "1 outage moved" }).waitFor();
  await verdict(page, "Not feasible");
  await page.click("#adopt");
  assert.match(await page.innerText("#question"), /violations[^]*replace the plan that was approved/);
  await page.click("#question [data-close]");
  assert.equal(await page.locator("#edits li").count(), 1);
});

pageTest("the chart has two thirds of a laptop's height, and repairs come into view", async (page, { serve }) => {
  await serve("eskom");
  await page.setInputFiles("#schedule-file", `${import.meta.dirname}/../../data/eskom/schedules/risk-annealed.csv`);
  await verdict(page, "Feasible");
  const chart = await page.locator(".chart").boundingBox();
  assert(chart && chart.y <= 768 / 3, `the chart begins at ${chart?.y}`);

  await page.goto("about:blank");
  await serve("unit21", "--demand", "107");
  await settled(page);
  await page.evaluate("scrollTo(0, document.body.scrollHeight)");
  await page.click("#solve");
  await verdict(page, "Infeasible");
  await page.waitForFunction(`{
    const { left, top } = document.querySelector("[data-flags]").getClientRects()[0];
    document.elementFromPoint(left + 3, top + 3)?.matches("[data-flags]");
  }`);
});

pageTest("a broken file's cause is in view, choices are kept, and the page's workbook opens as it was", async (page, { serve, errors }) => {
  await serve("unit21");
  await page.click("#open-button");
  const [, demand] = systemWith("");
  assert(demand);
  await page.setInputFiles("#files", [file("fleet.xlsx", "PK\x03\x04 cut short"), demand]);
  await page.locator("#problems td", { hasText: "fleet.xlsx" }).waitFor();
  await page.click("#match-instead");
  // A click reaches only what nothing covers.
  await page.click("#notice button");

  const plant = file("plant.csv", "Set,Summer,Winter,Stop,Fate\nA,200,210,1,in\nB,180,190,1,in\nC,70,75,1,sold\n");
  const settings = file("system.toml", '[units]\nfile = "plant.csv"\ncolumns = { unit = "Set", capacity_mw = "Summer" }\n');
  await page.setInputFiles("#files", [plant, demand, settings]);
  await verdict(page, /Not solved\s+3 units/);
  await page.click('nav a[href="#data"]');
  await page.click("#reading [data-match]");
  await page.getByLabel("Stop is read as").selectOption("duration");
  await page.getByLabel("Leave out the rows whose Fate is").fill("sold");
  await page.keyboard.press("Enter");
  const read = () => page.locator('#matching[aria-busy="false"] .verdict', { hasText: "2 units, 380 MW" }).waitFor();
  await read();
  await page.reload();
  await read();
  await page.click("#open-matched");
  await verdict(page, /Not solved\s+2 units/);
  await page.click("#solve");
  await verdict(page, "Optimal");
  const start = await page.getAttribute(bar(0), "aria-valuenow");

  const workbook = await download(page, "system.xlsx");
  await page.click('nav a[href="#data"]');
  await page.click("#reading [data-match]");
  await read();
  await page.click("#other-files");
  await page.setInputFiles("#files", workbook);
  await verdict(page, "Feasible");
  assert.equal(await page.getAttribute(bar(0), "aria-valuenow"), start);
  assert(forgive(errors, /422/));
});

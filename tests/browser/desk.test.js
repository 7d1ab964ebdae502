// A coordinator's desk, from a list of requests to the answer that is sent out.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { dialogue, download, fixtures, overhaul, pageTest, settled, verdict } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

const desk = join(fixtures, "desk");

/**
 * @param {Page} page
 * @param {string} hasText
 */
const request = (page, hasText) => page.locator("#requests tbody tr", { has: page.locator("td:first-child", { hasText }) });

/** @param {Page} page */
const listed = (page) => page.locator("#requests tbody tr:visible td:first-child").allTextContents();

pageTest("requests are dropped, sorted, decided and added to, and the answer is downloaded", async (page, { serve, errors }) => {
  await serve();
  await page.setInputFiles("#files", readdirSync(desk).map((name) => join(desk, name)));
  await verdict(page, "Not solved");
  await page.click('nav a[href="#requests"]');
  await request(page, "Valves").waitFor();
  await page.click("#solve");
  await verdict(page, "Optimal");
  assert.match(await request(page, "Valves").innerText(), /declined[^]*One at a time/);

  await page.click('#requests th button:text-is("priority")');
  await page.click('#requests th button:text-is("priority")');
  assert.deepEqual((await listed(page)).slice(0, 2), ["Ash (Boiler)", "Birch (Turbine)"]);
  await page.click('#requests label:has-text("declined")');
  assert.deepEqual(await listed(page), ["Cedar (Valves)"]);

  await request(page, "Valves").getByText("Accept").click();
  await page.locator("#effects", { hasText: "Ash (Boiler) is declined" }).waitFor();
  assert.deepEqual(await listed(page), ["Ash (Boiler)"]);
  await page.keyboard.press("Control+z");
  await request(page, "Valves").waitFor();
  await page.click('#requests label:has-text("all")');

  await request(page, "Valves").getByText("Move…").click();
  await page.fill("#move input", "never");
  await page.keyboard.press("Enter");
  await page.locator("#move .refusal", { hasText: "never" }).waitFor();
  assert.match(errors.pop() ?? "", /422/);
  await page.fill("#move input", "2027-03-15");
  await page.keyboard.press("Enter");
  await page.locator("#effects", { hasText: "Moving Cedar (Valves) to day 15" }).waitFor();
  await request(page, "Towers").getByText("Decline", { exact: true }).click();
  await verdict(page, "Optimal with 2 outages pinned");

  await page.click('[data-open="add-outage"]');
  await page.selectOption('#add-outage [name="kind"]', "optional");
  await page.click("#add-outage [data-close]");
  await dialogue(page, "add-outage", { unit: "Ash", name: "Fans", duration: "1", preferred_start: "2027-03-26" });
  await request(page, "Fans").waitFor();
  await dialogue(page, "add-holiday", { from: "2027-03-25", to: "2027-03-26" });
  await verdict(page, "Not feasible");
  await dialogue(page, "add-cap", { name: "Ceiling", limit: "200" });
  await page.locator("#add-cap").waitFor({ state: "hidden" });
  await page.click("#solve");
  await verdict(page, "Optimal");
  await page.fill("#requests .filter", "fans");
  assert.match(await page.locator("#requests tbody tr:visible").innerText(), /moved[^]*1 day later/);

  const [workbook, schedule] = [await download(page, "system.xlsx"), await download(page, "schedule.csv")];
  const { status, stdout } = overhaul("check", workbook, schedule, "--json");
  assert.equal(status, 0, readFileSync(schedule, "utf8"));
  assert.deepEqual(JSON.parse(stdout).declined.map((/** @type {{ name: string }} */ { name }) => name), ["Towers"]);

  await page.click('nav a[href="#plan"]');
  await page.selectOption("#confidence", "0.9");
  await page.locator(".row .buffer").waitFor();
  await page.keyboard.press("Control+z");
  await verdict(page, "Optimal");
  await settled(page);

  await page.goto(pathToFileURL(await download(page, "report.html")).href);
  const brief = await page.innerText("#brief");
  assert.match(brief, /6 requests: 2 granted as asked, 3 moved and 1 declined[^]*Towers[^]*Added a holiday/);
  assert((await page.locator("#brief .scores > div").count()) <= 4);
});

pageTest("a bar keeps the focus while its slack comes and goes", async (page, { serve }) => {
  await serve(desk);
  await page.click("#solve");
  await verdict(page, "Optimal");
  await page.focus('.bar[data-outage="1"]');
  // From day 15, Turbine ends on the day before Survey begins.
  for (const [key, start] of [["Shift+ArrowRight", "15"], ["ArrowLeft", "14"], ["ArrowLeft", "13"]]) {
    await page.keyboard.press(key ?? "");
    await settled(page);
    assert.equal(await page.getAttribute(".bar:focus", "aria-valuenow"), start);
  }
});

pageTest("two runs are simulated side by side", async (page, { serve }) => {
  await serve("ieee-rts");
  for (const objective of ["risk", "energy"]) {
    await page.selectOption("#objective", objective);
    await page.click("#solve");
    await verdict(page, new RegExp(`Optimal\\s+${objective}`));
  }
  await page.click('nav a[href="#simulate"]');
  await page.selectOption('#simulate [name="compare"]', { label: "run 1, by risk" });
  await page.fill('#simulate [name="years"]', "20");
  await page.click("#simulate .primary");
  await verdict(page, "is lost for");
  assert.match(await page.innerText("#view"), /The compared plan is that of run 1/);
  await page.fill("#demand", "101");
  await page.locator(".caveat", { hasText: "Out of date" }).waitFor();
});

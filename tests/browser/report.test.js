// The reports, opened from the disk with no server.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { HOSTILE, overhaul, pageTest, scratch, systemWith } from "./support.js";

/**
 * Runs a command with a report as its output, and opens that.
 * @param {import("./support.js").Page} page
 * @param {number} status
 * @param {string[]} args
 */
async function openReport(page, status, ...args) {
  const path = join(scratch, "report.html");
  const run = overhaul(...args, "--output", path);
  assert.equal(run.status, status, run.stderr);
  await page.goto(pathToFileURL(path).href);
}

pageTest("markup in a name stays text in every kind of report", async (page) => {
  const folder = join(scratch, "hostile");
  const units = `unit,capacity_mw,failure_rate,age,earliest,latest,duration\n${HOSTILE},100,0.1,9,1,4,2\nB,100,0.2,3,1,5,1\n`;
  mkdirSync(folder);
  for (const { name, buffer } of systemWith(units)) writeFileSync(join(folder, name), buffer);
  writeFileSync(join(folder, "system.toml"), `name = "</title></script>${HOSTILE}"\n`);
  writeFileSync(join(scratch, "plan.csv"), `unit,start\n${HOSTILE},5\nB,2\n`);
  /** @type {[number, string[], string][]} */
  const reports = [
    [0, ["solve", folder], ".row .name"],
    [3, ["solve", folder, "--demand", "120"], ".explanation"],
    [3, ["check", folder, join(scratch, "plan.csv")], "#violations"],
    [0, ["sweep", folder, "--demand", "90,100"], "h1"],
    [0, ["tradeoff", folder, "--objectives", "risk,reserve"], "h1"],
  ];
  for (const [status, args, place] of reports) {
    await openReport(page, status, ...args);
    assert((await page.locator(place).first().innerText()).includes(HOSTILE), args.join(" "));
    assert.equal(await page.locator("img").count(), 0);
  }
});

pageTest("Eskom's year fits a laptop, tells its details, and sorts and filters", async (page) => {
  await openReport(page, 0, "check", "eskom", join(import.meta.dirname, "../../data/eskom/schedules/risk-annealed.csv"));
  const widths = await page.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().width));
  assert.equal(widths.length, 131);
  assert(Math.min(...widths) >= 3);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

  await page.locator(".bar").first().hover();
  assert.match(await page.innerText(".tooltip"), /Unit 1\nOut for 84 days/);
  await page.locator(".panel.capacity .track").hover({ position: { x: 1, y: 20 } });
  assert.match(await page.innerText(".tooltip"), /^day 1\nDemand/);

  const colours = () => page.locator(".bar").evaluateAll((bars) => bars.map((bar) => getComputedStyle(bar).background));
  const byCapacity = await colours();
  await page.click('.choice label:has-text("failure rate")');
  assert.notDeepEqual(await colours(), byCapacity);

  const column = (/** @type {number} */ n) => page.locator(`#schedule tr:visible td:nth-child(${n})`).allTextContents();
  const starts = (await column(3)).map(Number);
  await page.click('#schedule th button:text-is("start")');
  assert.deepEqual((await column(3)).map(Number), starts.toSorted((a, b) => a - b));
  await page.fill("#schedule .filter", "#2");
  const units = await column(1);
  assert(units.length > 0 && units.every((unit) => unit.endsWith("#2")));
});

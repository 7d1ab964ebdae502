// A planner's week, with no file edited by hand.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { dialogue, download, fixtures, overhaul, pageTest, settled, verdict } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

/**
 * The row of the chart whose name holds this text.
 * @param {Page} page
 * @param {string} hasText
 */
const row = (page, hasText) => page.locator(".row", { has: page.locator(".name b", { hasText }) });

/**
 * @param {Page} page
 * @param {string} name
 */
const startOf = async (page, name) => Number(await row(page, name).locator(".bar").getAttribute("aria-valuenow"));

pageTest("a workbook with foreign headings is matched, planned, re-planned and downloaded", async (page, { serve, errors }) => {
  await serve();
  await page.setInputFiles("#files", join(fixtures, "foreign-headings.xlsx"));
  const columns = {
    Machine: "unit",
    "Sent out": "capacity_mw",
    "Off for": "duration",
    "Begin by": "latest",
    Fitters: "crew",
    Monday: "date",
    "Expected max": "demand_mw",
  };
  for (const [heading, column] of Object.entries(columns)) await page.getByLabel(`${heading} is read as`).selectOption(column);
  await page.fill('#matching [data-setting="crew"]', "32");
  await page.fill('#matching [data-setting="start_date"]', "2027-01-04");
  await page.keyboard.press("Enter");
  await page.locator('#matching[aria-busy="false"] .verdict', { hasText: "8 units, 1 750 MW; 7 outages; 52 weeks" }).waitFor();
  assert.match(await page.innerText("#matching [data-key=warnings]"), /Contractor/);
  assert(await page.locator("#preview td", { hasText: "Cold Harbour B" }).isVisible());
  assert.match(errors.pop() ?? "", /422/);
  const [settings] = await Promise.all([page.waitForEvent("download"), page.click("#save-settings")]);
  assert.match(readFileSync(await settings.path(), "utf8"), /^columns\.capacity_mw = "Sent out"$/m);
  await page.click("#open-matched");

  await verdict(page, "Not solved");
  await page.click("#solve");
  await verdict(page, /Optimal\s+reserve/);
  const began = await startOf(page, "Brackenfield 1");
  await dialogue(page, "set-today", { today: String(began + 2) });
  await page.locator(".commands", { hasText: `Today: week ${began + 2}` }).waitFor();

  // The outage that is running needs three weeks more. A slip of the finger is refused, and loses nothing.
  await row(page, "Brackenfield 1").locator(".bar").click();
  await page.fill('.detail [name="name"]', "Rotor rewind");
  await page.fill('.detail [name="duration"]', "90");
  await page.click(".detail [data-edit] button:has-text('Apply')");
  await page.locator(".detail .refusal", { hasText: "expected from 1 to 52" }).waitFor();
  assert.match(errors.pop() ?? "", /422/);
  assert.equal(await page.inputValue('.detail [name="name"]'), "Rotor rewind");
  await page.fill('.detail [name="duration"]', "9");
  await page.keyboard.press("Enter");
  await page.locator("#edits li", { hasText: "9 weeks in place of 6" }).waitFor();

  await dialogue(page, "add-outage", { unit: "Gull Point", name: "Penstock survey", duration: "2", latest: "2027-11-01" });
  await page.locator(".detail h3", { hasText: "Penstock survey" }).waitFor();
  const cheapest = page.locator(".prices .cell.chosen");
  const start = Number(await cheapest.getAttribute("data-start"));
  await cheapest.click();
  await verdict(page, "Optimal with 1 outage pinned");
  assert.deepEqual([await startOf(page, "Gull Point"), await startOf(page, "Brackenfield 1")], [start, began]);

  assert(await page.isVisible("#downloads.unsaved"));
  const workbook = await download(page, "system.xlsx");
  await page.locator("#downloads:not(.unsaved)").waitFor();
  assert(await page.isHidden("#notice"));
  const { status, stdout } = overhaul("check", workbook, workbook, "--strict", "--json");
  assert.equal(status, 0);
  /** @type {{ schedule: { name?: string, start: number, end: number }[], scores: { reserve: number }, moves: { now: number } }} */
  const { schedule, scores, moves } = JSON.parse(stdout);
  const named = schedule.filter(({ name }) => name).map((outage) => [outage.name, outage.start, outage.end]);
  assert.deepEqual(named, [["Rotor rewind", began, began + 8], ["Penstock survey", start, start + 1]]);
  assert.equal(moves.now, began + 2);
  // The cheapest start costs nothing more than the best plan with no pin.
  const best = JSON.parse(overhaul("solve", workbook, "--json").stdout);
  assert(Math.abs(scores.reserve / best.value - 1) < 2e-6);
});

pageTest("a barred start says why, pins are lifted, and edits are undone and guarded", async (page, { serve, errors }) => {
  await serve("aldermere");
  await page.selectOption("#objective", "cost");
  await page.selectOption("#then", "lole");
  await page.click("#solve");
  await verdict(page, /Optimal\s+cost 47 154 240/);
  assert.match(await page.innerText(".remarks"), /proven best with lole 17\.6/);
  await page.selectOption("#then", "");

  // Two units of one station may not be out together.
  const held = await startOf(page, "Saltmarsh 1");
  await row(page, "Saltmarsh 1").locator(".pin").click();
  await row(page, "Saltmarsh 2").locator(".name b").click();
  await page.click(`.prices .barred[data-start="${held}"]`, { force: true });
  assert.match(await page.innerText("#barred"), /Barred/);
  await page.click("#barred button");
  await verdict(page, "Infeasible with 2 outages pinned");
  await page.click("[data-pins]:has-text('Lift 1 pin')");
  await verdict(page, "Optimal with 1 outage pinned");

  await dialogue(page, "add-blackout", { from: "1", to: "2" });
  await page.locator("#edits li", { hasText: "no outage of any unit" }).waitFor();
  await row(page, "Saltmarsh 2").locator(".name b").click();
  await page.click("#remove-outage");
  await row(page, "Saltmarsh 2").waitFor({ state: "detached" });
  await settled(page);
  await Promise.all([page.waitForEvent("dialog"), page.evaluate("location.reload()")]);
  assert.match(errors.pop() ?? "", /a dialogue/);
  await page.click("#undo");
  await row(page, "Saltmarsh 2").waitFor();
  await page.keyboard.press("Control+z");
  await verdict(page, "Optimal with 1 outage pinned");
  assert(await page.isHidden("#edits"));
  await page.click("#redo");
  await page.locator("#edits li").waitFor();
});

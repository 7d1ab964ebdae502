// The planner, used as a person would use it.

import assert from "node:assert/strict";
import { join } from "node:path";

import { HOSTILE, download, fixtures, overhaul, pageTest, settled, systemWith, verdict } from "./support.js";

/** @param {number} outage */
const bar = (outage) => `.bar[data-outage="${outage}"]`;

pageTest("two files are uploaded, solved, dragged into a violation and downloaded", async (page, { serve }) => {
  const dss = join(fixtures, "dss");
  /** @param {string} schedule */
  const check = (schedule) => overhaul("check", dss, schedule, "--margin", "15%", "--crew", "25", "--json");
  await serve();
  await page.setInputFiles("#files", [join(dss, "units.csv"), join(dss, "demand.csv")]);
  await verdict(page, "Not solved");
  await page.fill("#margin", "15");
  await page.fill("#crew", "25");
  await page.fill("#time-limit", "600");
  await page.click("#solve");
  await verdict(page, /Optimal\s+risk 57\.765832/);
  for (const name of ["schedule.csv", "schedule.xlsx"]) {
    const { status, stdout } = check(await download(page, name));
    assert.equal(status, 0);
    assert.equal(JSON.parse(stdout).scores.risk.toFixed(3), "57.766");
  }

  // Unit 1 may start until week 25.
  const [held, track] = [await page.locator(bar(0)).boundingBox(), await page.locator(".row .track").first().boundingBox()];
  assert(held && track);
  await page.mouse.move(held.x + 2, held.y + held.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x + (track.width * 39) / 52 + 2, held.y + held.height / 2, { steps: 12 });
  await page.mouse.up();
  await page.locator("#violations td", { hasText: "unit 1 starts in week 40, outside its window" }).waitFor();
  await verdict(page, "Not feasible");
  assert(await page.isVisible(`.row.broken ${bar(0)}`));

  const dragged = await download(page, "schedule.csv");
  const { status, stdout } = check(dragged);
  assert.equal(status, 3);
  const messages = JSON.parse(stdout).violations.map((/** @type {{ message: string }} */ { message }) => message);
  assert.deepEqual(await page.locator("#violations td:nth-child(4)").allTextContents(), messages);

  await page.reload();
  await verdict(page, "Not feasible");
  assert.equal(await page.inputValue("#margin"), "15");
  await page.click('nav a[href="#runs"]');
  await page.click('[data-show-run="1"]');
  await page.locator(".pinned .verdict", { hasText: "Optimal" }).waitFor();
  await page.setInputFiles("#schedule-file", dragged);
  await verdict(page, "Not feasible");
});

pageTest("an outage moves by keyboard and stays pinned, and the two runs are compared", async (page, { serve }) => {
  await serve("unit21", "--crew", "40");
  await page.click("#solve");
  await verdict(page, "Optimal");
  const best = await page.getAttribute(bar(2), "aria-valuenow");
  await page.press(bar(2), "ArrowRight");
  await verdict(page, /feasible/i);
  await page.keyboard.press("Control+z");
  await verdict(page, "Optimal");
  assert.equal(await page.getAttribute(bar(2), "aria-valuenow"), best);

  await page.press(bar(2), "End");
  await page.keyboard.press("p");
  await page.click('#solve:has-text("1 pinned")');
  await verdict(page, "Optimal with 1 outage pinned");
  assert.equal(await page.getAttribute(bar(2), "aria-valuenow"), "25");

  await page.click('nav a[href="#runs"]');
  await page.locator("#compare").waitFor();
  assert.match(await page.innerText(".scores .chosen"), /worse than run 1/);
  assert(await page.locator(".row .ghost").count());
});

pageTest("a slider makes the scenario infeasible, a repair mends it, and a sweep shows the edge", async (page, { serve }) => {
  await serve("unit21");
  await settled(page);
  const demand = () => page.getAttribute(".panel.capacity path.limit", "d");
  const before = await demand();
  await page.fill("#demand-slider", "107");
  await verdict(page, "demand at 107%");
  assert.notEqual(await demand(), before);
  await page.click("#solve");
  await verdict(page, "Infeasible");
  assert.match(await page.innerText(".explanation"), /week \d+/i);
  await page.locator("[data-flags]").first().click();
  await verdict(page, "Optimal");

  await page.click("#reset-scenario");
  await page.click('nav a[href="#sweep"]');
  await page.fill('[name="to"]', "107");
  await page.fill('[name="step"]', "3.5");
  await page.uncheck('[name="windows"][value="+2"]');
  await page.click("#run-sweep");
  await verdict(page, /3 scenarios\s+2 optimal, 1 infeasible/);
  assert(await page.isVisible(".figure svg"));
});

pageTest("a long search shows its progress through a reload, and stops with its best", async (page, { serve }) => {
  await serve("ieee-rts");
  await page.selectOption("#objective", "reserve");
  await page.selectOption("#method", "anneal");
  await page.fill("#time-limit", "3600");
  await page.click("#solve");
  await page.locator("#job dd").first().filter({ hasText: /\d/ }).waitFor();
  await page.reload();
  await page.click("#stop");
  await verdict(page, /Feasible\s+reserve/);
  assert.match(await page.innerText(".remarks"), /was stopped/);
});

pageTest("input errors are shown in place, and markup in a name stays text", async (page, { serve, errors }) => {
  /** @param {string} capacity */
  const units = (capacity) => `unit,capacity_mw,earliest,latest,duration\n${HOSTILE},100,1,4,2\nB,${capacity},1,5,1\n`;
  await serve();
  await page.setInputFiles("#files", systemWith(units(HOSTILE)));
  await page.locator("#problems tbody tr").waitFor();
  const cells = await page.locator("#problems td").allTextContents();
  assert.deepEqual(cells.slice(0, 4), ["units.csv", "3", "capacity_mw", HOSTILE]);
  assert.match(errors.pop() ?? "", /422/);

  await page.setInputFiles("#files", systemWith(units("100")));
  await verdict(page, "Not solved");
  await page.click("#solve");
  await verdict(page, "Optimal");
  assert.equal(await page.locator(".row .name b").first().textContent(), HOSTILE);
  await page.press(bar(0), "Home");
  await verdict(page, "Not feasible");
  await page.hover(bar(0));
  assert((await page.innerText(".tooltip")).includes(HOSTILE));
  await page.click('nav a[href="#data"]');
  await page.locator("#units td", { hasText: HOSTILE }).waitFor();
  assert.equal(await page.locator("main img, dialog img, .tooltip img").count(), 0);
});

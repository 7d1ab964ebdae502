// A server on loopback and a headless browser, for one file of tests.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium, firefox } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const { OVERHAUL, CHROMIUM, FIREFOX } = process.env;
assert(OVERHAUL && CHROMIUM, "run these tests with scripts/test-web.sh");
const binary = OVERHAUL;

/** Long enough for the slowest machine. No test waits it out unless it fails. */
const PATIENCE = 120_000;

export const HOSTILE = "<img src=x onerror=alert(1)>";
export const fixtures = fileURLToPath(new URL("../fixtures", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "overhaul-"));

// A stock Firefox is driven by WebDriver BiDi. Playwright 1.66 sends it a command that Firefox 153 does not know.
const browser = await (FIREFOX
  ? firefox.launch({ executablePath: FIREFOX, channel: "moz-firefox" })
  : chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] }));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string[]} args */
export function overhaul(...args) {
  return spawnSync(binary, args, { encoding: "utf8" });
}

/**
 * A test with a page at laptop size. It fails on a dialogue, on a request to another origin, and on any refusal or
 * error in the console that it does not take out of `errors`.
 * @param {string} name
 * @param {(page: Page, context: { errors: string[], serve: (...args: string[]) => Promise<void> }) => Promise<void>} body
 */
export function pageTest(name, body) {
  test(name, async (context) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    context.after(() => page.close());
    page.setDefaultTimeout(PATIENCE);
    /** @type {string[]} */
    const errors = [];
    let home = "file://";
    // Only Chromium logs a request that fails, so refusals are told from the answers.
    page.on("console", (message) => message.type() === "error" && !/^Failed to load/.test(message.text()) && errors.push(message.text()));
    page.on("response", (response) => response.status() >= 400 && errors.push(`status ${response.status()} for ${response.url()}`));
    if (FIREFOX) emptyBeforeFilling(page);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("request", (request) => request.url().includes(home) || request.url().startsWith("file://") || errors.push(`a request to ${request.url()}`));
    page.on("dialog", (dialog) => {
      errors.push(`a dialogue: ${dialog.message()}`);
      return dialog.dismiss();
    });
    /** @param {string[]} args */
    async function serve(...args) {
      const server = spawn(binary, ["serve", "--port", "0", ...args], { stdio: ["ignore", "pipe", "ignore"] });
      context.after(() => server.kill("SIGKILL"));
      const lines = createInterface(server.stdout);
      const [link] = await once(lines, "line", { signal: AbortSignal.timeout(PATIENCE) });
      home = new URL(link).origin;
      await page.goto(link);
    }
    await body(page, { errors, serve });
    assert.deepEqual(errors, []);
  });
}

/**
 * In a stock Firefox, Playwright's `fill` adds to what a number box holds.
 * @param {Page} page
 */
function emptyBeforeFilling(page) {
  const fill = page.fill.bind(page);
  page.fill = async (selector, text) => {
    await page.locator(selector).evaluate((box) => {
      box.focus();
      if (box instanceof HTMLInputElement && box.type === "number") box.value = "";
    });
    await fill(selector, text);
  };
}

/**
 * Waits until the page shows what the server has.
 * @param {Page} page
 */
export function settled(page) {
  return page.locator('#view[aria-busy="false"]').waitFor();
}

/**
 * Waits for a verdict with this text.
 * @param {Page} page
 * @param {string | RegExp} hasText
 */
export async function verdict(page, hasText) {
  await page.locator("#view .verdict", { hasText }).waitFor();
  await settled(page);
}

/**
 * Downloads a file from the menu, and returns its path.
 * @param {Page} page
 * @param {string} name
 */
export async function download(page, name) {
  await page.click("#downloads summary");
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`[data-file="${name}"]`)]);
  const path = join(scratch, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/**
 * Files for the page's file input: a system of two units, with this as its table of units.
 * @param {string} units
 */
export function systemWith(units) {
  const files = { "units.csv": units, "demand.csv": "period,demand_mw\n1,150\n2,90\n3,80\n4,95\n5,160\n" };
  return Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) }));
}

/**
 * Opens one of the dialogues over the chart, fills it in and sends it.
 * @param {Page} page
 * @param {string} id
 * @param {Record<string, string>} fields
 */
export async function dialogue(page, id, fields) {
  await page.click(`[data-open="${id}"]`);
  for (const [name, value] of Object.entries(fields)) await page.fill(`#${id} [name="${name}"]`, value);
  await page.click(`#${id} .primary`);
}

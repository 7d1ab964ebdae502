// The open system as the server knows it, and the view of it that is on the page.

import { request } from "./api.js";
import { find } from "./dom.js";
import { morph } from "./morph.js";

/**
 * @typedef {{ demand_percent: number, safety_margin: number | null, crew: number | null, windows: string }} Scenario
 * @typedef {{ stopping: boolean, share: number | null, figures: [string, string][] }} Job
 * @typedef {{ scenario: Scenario, starts: (number | null)[] | null, pins: number[], selected: number | null }} Draft
 * @typedef {{ edition: number, unsaved: boolean, can_undo: boolean, can_redo: boolean }} Edits
 * @typedef {Draft & Edits & { job: Job | null, error: string | null }} State
 * @typedef {Partial<Draft> & { run?: number, gesture?: number }} Change
 */

const view = find("#view", HTMLElement);

/** The system's route. */
export const route = `systems/${view.dataset.system}`;

/** @type {State} */
export const state = JSON.parse(view.dataset.state ?? "");

/** @type {Change} */
let unsent = {};
let stale = false;
/** @type {Promise<void> | null} */
let working = null;

/**
 * Changes the draft at once here, and on the server as soon as it is free.
 * @param {Change} change
 */
export function change(change) {
  Object.assign(state, change);
  Object.assign(unsent, change);
  document.dispatchEvent(new Event("changed"));
  return refresh();
}

/**
 * Asks the server to do something to the draft, once it has every change so far, and shows the result.
 * @param {string} action
 * @param {object} [body]
 */
export async function act(action, body) {
  await working;
  view.ariaBusy = "true";
  try {
    await request("POST", `${route}/${action}`, body);
  } finally {
    await refresh();
  }
}

/** Brings the state and the view up to date. Calls made meanwhile are merged, so a fast drag never builds a queue. */
export function refresh() {
  stale = true;
  view.ariaBusy = "true";
  working ??= catchUp().finally(() => {
    working = null;
    view.ariaBusy = "false";
  });
  return working;
}

async function catchUp() {
  while (stale) {
    const sent = unsent;
    [unsent, stale] = [{}, false];
    const answer = await (await request("PATCH", route, sent)).json();
    Object.assign(state, answer, unsent);
    const html = await (await request("GET", `${route}/views/${location.hash.slice(1) || "plan"}`)).text();
    morph(view, html);
    document.dispatchEvent(new Event("rendered"));
  }
}

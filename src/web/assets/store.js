// The commands that the page sends, and the drawing of the document that it shows. The server has the one truth.

import { request } from "./api.js";
import { find } from "./dom.js";
import { morph } from "./morph.js";

/**
 * @typedef {Record<string, string | number | boolean | null>} Fields
 * @typedef {{ stopping: boolean, share: number | null, figures: [string, string][] }} Job
 * @typedef {{ scenario: Fields, search: Fields, starts: (number | null)[] | null, pins: number[], selected: number | null }} Draft
 * @typedef {{ revision: number, events: number, edition: number, run: number | null }} Version
 * @typedef {{ unsaved: boolean, can_undo: boolean, can_redo: boolean, job: Job | null, error: string | null }} Standing
 * @typedef {Draft & Version & Standing} State
 * @typedef {Partial<Draft> & { run?: number, schedule_of?: number, flags?: string, gesture?: number }} Change
 * @typedef {{ revision: number, warnings?: string[] }} Answer
 * @typedef {{ path: string, body?: object, change?: Change, revision: number, done: (answer: Promise<Answer>) => void }} Command
 */

const view = find("#view", HTMLElement);

/** The system's route. */
export const route = `systems/${view.dataset.system}`;

/**
 * The state of the revision that is drawn, with the changes that are on their way to the server.
 * @type {State}
 */
export const state = JSON.parse(view.dataset.state ?? "");

/** @type {Command[]} */
const queue = [];
/**
 * The revision that each of this page's own commands led to. A command that was given before the last one was drawn
 * follows these, and no one else's, so that it never overwrites what the user has not seen.
 * @type {Map<number, number>}
 */
const successors = new Map();
let stale = false;
/** @type {Promise<void> | null} */
let working = null;

/**
 * Changes the draft at once here, and on the server as soon as it is free.
 * @param {Change} change
 */
export function change(change) {
  Object.assign(state, change);
  document.dispatchEvent(new Event("changed"));
  // The moves of one drag that are still waiting become one, so a fast drag never builds a queue.
  const waiting = queue.at(-1)?.change;
  if (change.gesture === undefined || waiting?.gesture !== change.gesture) return give({ path: route, change });
  Object.assign(waiting, change);
  return refresh();
}

/**
 * Asks the server to do something to the document, after every change so far, and shows the result.
 * @param {string} action
 * @param {object} [body]
 * @param {number} [revision] the one that the user decided on, where that is not the one that is drawn
 */
export function act(action, body, revision) {
  return give({ path: `${route}/${action}`, body }, revision);
}

/**
 * @param {Pick<Command, "path" | "body" | "change">} command
 * @returns {Promise<Answer>}
 */
async function give(command, revision = state.revision) {
  /** @type {Promise<Answer>} */
  const answer = new Promise((done) => queue.push({ ...command, revision, done }));
  const drawn = refresh();
  await Promise.allSettled([answer, drawn]);
  return answer.then((given) => drawn.then(() => given));
}

/** Sends what waits, and brings the state and the view up to date. Calls made meanwhile are merged. */
export function refresh() {
  stale = true;
  view.ariaBusy = "true";
  working ??= catchUp();
  return working;
}

async function catchUp() {
  let failure;
  while (stale) {
    stale = false;
    for (let command = queue.shift(); command; command = queue.shift()) {
      const answer = deliver(command);
      command.done(answer);
      await Promise.allSettled([answer]);
    }
    failure = await draw().catch((/** @type {unknown} */ error) => error);
  }
  working = null;
  view.ariaBusy = "false";
  if (failure) throw failure;
}

/**
 * @param {Command} command
 * @returns {Promise<Answer>}
 */
async function deliver({ path, body, change, revision }) {
  while (successors.has(revision)) revision = successors.get(revision) ?? revision;
  const answer = await (await request(change ? "PATCH" : "POST", `${path}?revision=${revision}`, change ?? body)).json();
  if (answer.revision > revision) successors.set(revision, answer.revision);
  return answer;
}

async function draw() {
  const html = await (await request("GET", `${route}/views/${location.hash.slice(1) || "plan"}`)).text();
  morph(view, html);
  Object.assign(state, JSON.parse(find("#state", HTMLElement).dataset.state ?? ""), ...queue.map(({ change }) => change));
  document.dispatchEvent(new Event("rendered"));
}

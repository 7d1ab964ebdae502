// Finding the page's parts, and telling the user what went wrong.

import { Refusal } from "./api.js";

const PROBLEMS_IN_NOTICE = 8;

/**
 * The element that the page's template is known to hold.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

/**
 * Listens for an event on every element that matches, now or after the view is drawn again.
 * @template {keyof DocumentEventMap} K
 * @param {K} type
 * @param {string} selector
 * @param {(element: HTMLElement, event: DocumentEventMap[K]) => unknown} handle
 */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target instanceof Element ? event.target.closest(selector) : null;
    if (element instanceof HTMLElement) attempt(() => handle(element, event));
  });
}

/**
 * Shows a value in a list, which gains it as an option if need be.
 * @param {HTMLSelectElement} list
 * @param {string} value
 */
export function choose(list, value) {
  if (![...list.options].some((option) => option.value === value)) list.add(new Option(value));
  if (list.value !== value) list.value = value;
}

/**
 * Empties a file input, so that choosing the same files again, once they are mended, counts as a change.
 * @param {HTMLInputElement} input
 */
export function takeFiles(input) {
  const files = [...(input.files ?? [])];
  input.value = "";
  return files;
}

/**
 * Hands an answer to the browser as a download.
 * @param {Response} answer
 * @param {string} name
 */
export async function save(answer, name) {
  const href = URL.createObjectURL(await answer.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Runs an action, and shows its failure on the page.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    const places = error instanceof Refusal ? error.problems.slice(0, PROBLEMS_IN_NOTICE).map(describe) : [];
    notify([error instanceof Error ? error.message : String(error), ...places].join("\n"));
  }
}

/** @param {import("./api.js").Problem} problem */
function describe({ file, row, column, text, message }) {
  const place = [file, row && `row ${row}`, column && `column ${column}`, text && `"${text}"`];
  return `${place.filter(Boolean).join(", ")}: ${message}`;
}

/** @param {string | null} message `null` takes the notice away */
export function notify(message) {
  const notice = find("#notice", HTMLElement);
  // A modal dialogue covers all that is outside it.
  (document.querySelector("dialog:modal") ?? document.body).append(notice);
  notice.hidden = message === null;
  find("#notice p", HTMLElement).textContent = message && sentence(message);
}

/** @param {string} message */
export function sentence(message) {
  return message.charAt(0).toUpperCase() + message.slice(1);
}

on("click", "#notice button", () => notify(null));

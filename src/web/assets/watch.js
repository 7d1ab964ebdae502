// Keeps the page in step with the server: with a search's progress and end, with another tab, and after a lost connection.

import { Refusal, request } from "./api.js";
import { find, notify } from "./dom.js";
import { refresh, route, state } from "./store.js";

const TICK_MILLISECONDS = 200;
/** While no search runs, the server is asked at every so many ticks. */
const IDLE_TICKS = 5;

const offline = find("#offline", HTMLElement);

async function look() {
  const { events, job } = await (await request("GET", route)).json();
  if (events > state.events || !offline.hidden) await refresh();
  else if (events === state.events) state.job = job;
  document.dispatchEvent(new Event("progress"));
}

async function watch() {
  for (let tick = 1; ; tick += 1) {
    await new Promise((resolve) => setTimeout(resolve, TICK_MILLISECONDS));
    if (!state.job && (tick % IDLE_TICKS !== 0 || document.hidden)) continue;
    try {
      await look();
      offline.hidden = true;
    } catch (error) {
      offline.hidden = error instanceof Refusal;
      // A refusal would come again at every tick.
      if (error instanceof Refusal) return notify(`${error.message}. Reload the page.`);
    }
  }
}

let shown = state.error;
document.addEventListener("rendered", () => {
  if (state.error && state.error !== shown) notify(state.error);
  shown = state.error;
});

watch();

// Details on hover and on focus: of an outage, or of the period under the pointer.
// A report holds this file inline, so it imports nothing.

const tooltip = overlay("tooltip");
const cursor = overlay("cursor");

/** @param {string} className */
function overlay(className) {
  return document.body.appendChild(Object.assign(document.createElement("div"), { className, hidden: true }));
}

function hide() {
  tooltip.hidden = cursor.hidden = true;
}

/**
 * Shows a text beside a point, on whichever side has room.
 * @param {string} text
 * @param {number} x
 * @param {number} y
 */
function show(text, x, y) {
  tooltip.textContent = text;
  tooltip.hidden = false;
  tooltip.style.left = "0";
  const { width, height } = tooltip.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  tooltip.style.left = `${Math.max(4, x + width + 20 < clientWidth ? x + 14 : x - width - 14)}px`;
  tooltip.style.top = `${Math.max(4, y + height + 24 < clientHeight ? y + 18 : y - height - 18)}px`;
}

/** @type {{ json: string, tips: string[] }} */
let parsed = { json: "[]", tips: [] };

/**
 * @param {HTMLElement} chart
 * @param {Element} track
 * @param {PointerEvent} event
 */
function showPeriod(chart, track, event) {
  const json = chart.dataset.periods ?? "[]";
  if (json !== parsed.json) parsed = { json, tips: JSON.parse(json) };
  const { left, width } = track.getBoundingClientRect();
  const step = width / parsed.tips.length;
  const index = Math.floor((event.clientX - left) / step);
  const tip = parsed.tips[index];
  if (!tip) return;
  const { top, bottom } = chart.getBoundingClientRect();
  const from = Math.max(top, chart.firstElementChild?.getBoundingClientRect().top ?? 0);
  cursor.style.cssText = `left:${left + index * step}px;width:${step}px;top:${from}px;height:${bottom - from}px`;
  cursor.hidden = false;
  show(tip, event.clientX, event.clientY);
}

document.addEventListener("pointermove", (event) => {
  hide();
  if (!(event.target instanceof Element) || event.buttons) return;
  const bar = event.target.closest(".span[aria-label]");
  const track = event.target.closest(".track");
  const chart = track?.closest(".chart");
  if (bar) show(bar.ariaLabel ?? "", event.clientX, event.clientY);
  else if (track && chart instanceof HTMLElement) showPeriod(chart, track, event);
});

function showFocused() {
  const bar = document.querySelector(".span[aria-label]:focus-visible");
  if (!bar) return;
  const { right, bottom } = bar.getBoundingClientRect();
  cursor.hidden = true;
  show(bar.ariaLabel ?? "", right, bottom - 10);
}

document.addEventListener("focusin", showFocused);
document.addEventListener("rendered", () => {
  hide();
  showFocused();
});
document.addEventListener("keydown", (event) => event.key === "Escape" && hide());
for (const type of ["focusout", "scroll", "pointerdown"]) document.addEventListener(type, hide, true);
document.documentElement.addEventListener("pointerleave", hide);

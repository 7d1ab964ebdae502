// Sorts a table by a click on a heading, and filters a table or a chart by the box above it.
// A report holds this file inline, so it imports nothing.

const collator = new Intl.Collator(undefined, { numeric: true });

/** @type {WeakMap<Element, { column: number, direction: 1 | -1 }>} */
const orders = new WeakMap();

/** @type {Record<string, number>} */
const SECONDS = { ms: 0.001, s: 1, min: 60, h: 3600 };

/**
 * The figure in a cell such as "12 500", "+1.5%" or "3 min 20 s". A cell with none counts as 0.
 * @param {string} text
 */
function figure(text) {
  const times = [...text.matchAll(/([\d.]+) (ms|s|min|h)\b/g)];
  if (times.length === 0) return parseFloat(text.replaceAll(" ", "")) || 0;
  return times.reduce((sum, [, count, unit = "s"]) => sum + Number(count) * (SECONDS[unit] ?? 1), 0);
}

/**
 * @param {HTMLElement | undefined} a
 * @param {HTMLElement | undefined} b
 */
function compare(a, b) {
  const [x, y] = [a?.textContent ?? "", b?.textContent ?? ""];
  return a?.matches(".number") ? figure(x) - figure(y) : collator.compare(x, y);
}

/** @param {Element} holder a `.table`, which holds the filter box and the table */
function arrange(holder) {
  const body = holder.querySelector("tbody");
  if (!body) return;
  const rows = [...body.rows];
  const wanted = holder.querySelector("input")?.value.trim().toLowerCase() ?? "";
  for (const row of rows) {
    row.hidden = wanted !== "" && ![...row.querySelectorAll("td:not(.decide)")].some((cell) => cell.textContent.toLowerCase().includes(wanted));
  }
  const order = orders.get(holder);
  if (!order) return;
  const { column, direction } = order;
  rows.sort((a, b) => direction * compare(a.cells[column], b.cells[column]));
  for (const row of rows) body.append(row);
  holder.querySelectorAll("th").forEach((heading, index) => {
    heading.ariaSort = index !== column ? null : direction === 1 ? "ascending" : "descending";
  });
}

/** @param {Element} chart a `.timeline` */
function sift(chart) {
  const box = chart.querySelector(".filter");
  if (!(box instanceof HTMLInputElement)) return;
  const wanted = box.value.trim().toLowerCase();
  for (const row of chart.querySelectorAll(".row")) {
    row.toggleAttribute("hidden", !row.querySelector("b")?.textContent.toLowerCase().includes(wanted));
  }
}

document.addEventListener("click", ({ target }) => {
  const heading = target instanceof Element ? target.closest("th") : null;
  const holder = heading?.closest(".table");
  if (!heading || !holder) return;
  orders.set(holder, { column: heading.cellIndex, direction: heading.ariaSort === "ascending" ? -1 : 1 });
  arrange(holder);
});

document.addEventListener("input", ({ target }) => {
  const holder = target instanceof Element ? target.closest(".table, .timeline") : null;
  if (holder) (holder.matches(".table") ? arrange : sift)(holder);
});

document.addEventListener("rendered", () => {
  document.querySelectorAll(".table").forEach(arrange);
  document.querySelectorAll(".timeline").forEach(sift);
});

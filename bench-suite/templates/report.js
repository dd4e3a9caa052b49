// @ts-check
"use strict";

/** The cells as shown, then the logarithms of the four costs. @typedef {[string[], (number | null)[]]} Row */

/** @type {(id: string) => HTMLInputElement} */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

// Only one page of rows is ever in the document, so a large report opens at once.
const PAGE = 50;
const TEXT_COLUMNS = 3;

/** @type {Row[]} */
const rows = JSON.parse(byId("rows").textContent ?? "");
const headings = [...document.querySelectorAll("#runs th")];
const natural = new Intl.Collator("en", { numeric: true });
let matching = rows;
let first = 0;

/** @type {() => void} */
function draw() {
  const lines = matching.slice(first, first + PAGE).map(([cells]) => {
    const line = document.createElement("tr");
    cells.forEach((text, column) => {
      const cell = line.insertCell();
      cell.textContent = text;
      cell.classList.toggle("number", column >= TEXT_COLUMNS);
    });
    return line;
  });
  document.querySelector("#runs tbody")?.replaceChildren(...lines);
  const [from, to, all] = [first + 1, first + lines.length, matching.length].map((n) => n.toLocaleString("en"));
  byId("shown").textContent = lines.length ? `${from} to ${to} of ${all}` : "No run matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE >= matching.length;
}

/** @type {() => void} */
function filter() {
  const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
  const machine = byId("machine").value;
  matching = rows.filter(([cells]) => {
    if (machine && cells[1] !== machine) return false;
    return words.every((word) => cells.slice(0, TEXT_COLUMNS).join(" ").toLowerCase().includes(word));
  });
  first = 0;
  draw();
}

/** @type {(column: number) => void} */
function sort(column) {
  const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headings.forEach((heading) => heading.removeAttribute("aria-sort"));
  headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  rows.sort((a, b) => {
    const [x, y] = [a[1][column - TEXT_COLUMNS], b[1][column - TEXT_COLUMNS]];
    // A run without the figure goes last either way. Logarithms are rounded, so the text breaks ties.
    if (x === null || y === null) return Number(x === null) - Number(y === null);
    if (x !== y) return sign * (x - y);
    return a[0][column] === b[0][column] ? 0 : sign * natural.compare(a[0][column], b[0][column]);
  });
  filter();
}

for (const machine of new Set(rows.map(([cells]) => cells[1]))) byId("machine").append(new Option(machine));
headings.forEach((heading, column) => heading.addEventListener("click", () => sort(column)));
byId("filter").addEventListener("input", filter);
byId("machine").addEventListener("change", filter);
byId("previous").addEventListener("click", () => ((first -= PAGE), draw()));
byId("next").addEventListener("click", () => ((first += PAGE), draw()));
filter();

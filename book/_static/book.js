// Repairs to the theme's accessibility and search, links into folds, line breaks, and tables for phones.

// A page on disk may not fetch another, so its search shows titles without excerpts.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

function unfoldTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const fold = target?.closest("details:not([open])");
  if (fold) {
    fold.open = true;
    target.scrollIntoView();
  }
}

// A line may break after a typeset formula, which would leave its full stop to start the next.
function keepPunctuation(formula) {
  const next = formula.nextSibling;
  if (next?.nodeType !== Node.TEXT_NODE || !/^[.,;:?)]/.test(next.data)) return;
  next.splitText(1);
  formula.append(next);
}

// Nor should a line break between a number and its unit.
function keepUnits(paragraph) {
  const quantity = /([\d⁰¹²³⁴-⁹])\s(?=(?:[kcmµ]?[msN]|kg|rad|Hz|h)(?![\w-]))/g;
  for (const node of paragraph.childNodes) {
    if (node.nodeType === Node.TEXT_NODE) node.data = node.data.replace(quantity, "$1\u00a0");
  }
}

function nameCells(table) {
  const headings = [...table.tHead.rows[0].cells];
  for (const cell of table.querySelectorAll("tbody td")) {
    const heading = headings[cell.cellIndex];
    if (!heading.textContent.trim()) continue;
    const name = document.createElement("span");
    name.className = "column-name";
    name.append(...heading.cloneNode(true).childNodes);
    cell.prepend(name);
  }
}

// A table is stacked if it would scroll sideways, or squeeze a sentence into a narrow column.
function stackTables() {
  const tables = [...document.querySelectorAll("article table")];
  const squeezed = (cell) => cell.offsetWidth < 170
    && cell.innerText.split(" ").length > (cell.offsetWidth < 110 ? 5 : 16);
  for (const table of tables) table.classList.remove("stacked");
  const crowded = tables.filter((table) => innerWidth <= 600 && table.checkVisibility?.() !== false
    && (table.scrollWidth > table.clientWidth || [...table.querySelectorAll("td")].some(squeezed)));
  for (const table of crowded) {
    if (table.tHead && !table.querySelector(".column-name")) nameCells(table);
    table.classList.add("stacked");
  }
}

// A keyboard can only scroll what it can focus.
function focusScrollers() {
  for (const box of document.querySelectorAll("article :is(div.math, span.math, pre, table, .stacked td, .claim)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

async function fitToWindow() {
  await window.MathJax?.startup?.promise;
  stackTables();
  focusScrollers();
}

document.addEventListener("DOMContentLoaded", () => {
  if (window.Scorer) {  // a lesson comes before the library's function of the same name
    Scorer.score = ([page, , , , score]) => (page.includes("library") ? score - 30 : score);
  }
  for (const entry of document.querySelectorAll('[role="doc-biblioentry"]')) {
    entry.setAttribute("role", "listitem");
  }
  for (const button of document.querySelectorAll(".search-button-field")) {
    button.removeAttribute("aria-label");
  }
  document.querySelector(".bd-sidebar-primary")?.setAttribute("role", "complementary");
  for (const formula of document.querySelectorAll("span.math")) keepPunctuation(formula);
  for (const paragraph of document.querySelectorAll("section > p, .box p, li > p")) keepUnits(paragraph);
  unfoldTarget();
});

window.addEventListener("hashchange", unfoldTarget);
window.addEventListener("load", fitToWindow);
window.addEventListener("resize", fitToWindow);
document.addEventListener("toggle", fitToWindow, true);

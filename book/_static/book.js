// Repairs to the theme's accessibility and search, and links into folded content.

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

// A keyboard can only scroll what it can focus.
function focusScrollers() {
  for (const box of document.querySelectorAll("article :is(div.math, span.math, pre, table, .claim)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

document.addEventListener("DOMContentLoaded", () => {
  for (const entry of document.querySelectorAll('[role="doc-biblioentry"]')) {
    entry.setAttribute("role", "listitem");
  }
  for (const button of document.querySelectorAll(".search-button-field")) {
    button.removeAttribute("aria-label");
  }
  document.querySelector(".bd-sidebar-primary")?.setAttribute("role", "complementary");
  unfoldTarget();
});

window.addEventListener("hashchange", unfoldTarget);
window.addEventListener("resize", focusScrollers);
document.addEventListener("toggle", focusScrollers, true);
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  focusScrollers();
});

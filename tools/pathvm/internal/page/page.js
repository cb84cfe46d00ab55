"use strict";

// data-span is the range of the query that an element comes from, and data-at the range that a piece of the
// source is. data-rows lists the rows of the result that hold an element.
const linked = "[data-span], [data-rows]";
const numbers = text => text.trim().split(" ").map(Number);
const within = (inner, outer) => outer[0] <= inner[0] && inner[1] <= outer[1];
let lit = [];
let held = null;

// inPane returns what comes from the span. If nothing does, it returns the smallest things that hold the span.
function inPane(pane, span) {
  const all = [...pane.querySelectorAll("[data-span]")].map(e => ({ e, range: numbers(e.dataset.at ?? e.dataset.span) }));
  const parts = all.filter(({ range }) => within(range, span));
  if (parts.length > 0) {
    return parts.map(({ e }) => e);
  }
  const wholes = all.filter(({ range }) => within(span, range));
  const size = ({ range }) => range[1] - range[0];
  const least = wholes.reduce((n, whole) => Math.min(n, size(whole)), Infinity);
  return wholes.filter(whole => size(whole) === least).map(({ e }) => e);
}

function relatives(pane, target) {
  if (target.dataset.span) {
    return inPane(pane, numbers(target.dataset.span));
  }
  const rows = numbers(target.dataset.rows);
  return [...pane.querySelectorAll("[data-rows]")].filter(e => numbers(e.dataset.rows).some(row => rows.includes(row)));
}

// reveal scrolls a pane, and never the page, until one of the elements shows. In a diff that is a changed line.
function reveal(pane, elements) {
  const changed = elements.filter(e => e.closest(".added, .removed"));
  const boxes = (changed.length > 0 ? changed : elements).map(e => e.getBoundingClientRect());
  const frame = pane.getBoundingClientRect();
  if (boxes.length > 0 && !boxes.some(box => box.top >= frame.top && box.bottom <= frame.bottom)) {
    pane.scrollTop += boxes[0].top - frame.top - frame.height / 3;
  }
}

function light(target) {
  lit.forEach(e => e.classList.remove("lit"));
  lit = [];
  for (const pane of target?.closest("article").querySelectorAll("[data-pane]") ?? []) {
    const found = relatives(pane, target);
    lit = lit.concat(found);
    if (!pane.contains(target)) {
      reveal(pane, found);
    }
  }
  lit.forEach(e => e.classList.add("lit"));
}

function hold(target) {
  held = target === held ? null : target;
  light(target);
}

for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, event => held || light(event.target.closest(linked)));
}
document.addEventListener("click", event => event.target.closest("summary") || hold(event.target.closest(linked)));

document.addEventListener("keydown", event => {
  const pane = event.target.closest("[data-pane]");
  if (event.key === "Escape") {
    hold(null);
  }
  if (!pane || event.altKey || event.ctrlKey || event.metaKey) {
    return;
  }
  const stops = [...pane.querySelectorAll(linked)];
  const at = stops.indexOf(event.target);
  const next = stops[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: stops.length - 1 }[event.key]];
  if (next) {
    event.preventDefault();
    next.setAttribute("tabindex", "-1");
    next.focus();
  } else if (event.key === "Enter" && at >= 0) {
    hold(event.target);
  }
});

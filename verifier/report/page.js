// The page is whole without this: it adds the filter, opens what a link points at, and opens
// the runs for printing.
"use strict";

const MOST_RUNS_PRINTED = 100; // in full, unless the reader asks: each takes a few pages

const form = document.getElementById("filter");
const shown = document.getElementById("shown");
const captures = [...document.querySelectorAll(".capture")];
const runs = [...document.querySelectorAll(".run")];

function heading(element) {
  return [...element.firstElementChild.children].map((part) => part.textContent).join(" ");
}

function filter() {
  const words = form.elements.words.value.toLowerCase().split(/\s+/);
  const verdicts = form.elements.verdict.value;
  const matches = (element, text) =>
    (!verdicts || verdicts.includes(element.dataset.verdict)) &&
    words.every((word) => text.toLowerCase().includes(word));

  for (const capture of captures) {
    const own = [...capture.querySelectorAll(".run")];
    for (const run of own) run.hidden = !matches(run, `${heading(capture)} ${heading(run)}`);
    capture.hidden = own.every((run) => run.hidden) && !matches(capture, heading(capture));
  }
  // This line is printed too, so that a part is never taken for the whole.
  const count = (elements) => `${elements.filter((e) => !e.hidden).length} of ${elements.length}`;
  shown.textContent = `Filtered: ${count(captures)} captures and ${count(runs)} runs are shown.`;
  shown.hidden = ![...captures, ...runs].some((element) => element.hidden);
}

function setOpen(elements, open) {
  for (const element of elements) element.open = open;
}

function reveal(id) {
  const target = document.getElementById(id);
  if (!target) return;
  if (target.closest("[hidden]")) {
    form.elements.words.value = form.elements.verdict.value = "";
    filter();
  }
  setOpen([target, target.closest(".capture") ?? target], true);
  target.scrollIntoView();
}

let openedForPrint = [];
addEventListener("beforeprint", () => {
  const scope = form.elements.whole.checked ? "body" : "#coverage";
  openedForPrint = [...document.querySelectorAll(`${scope} details:not([open])`)];
  setOpen(openedForPrint, true);
});
addEventListener("afterprint", () => setOpen(openedForPrint, false));

addEventListener("click", (event) => reveal(event.target.closest("a[href]")?.hash.slice(1)));
addEventListener("hashchange", () => reveal(location.hash.slice(1)));
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.elements.expand.addEventListener("click", () => setOpen([...captures, ...runs], true));
form.elements.collapse.addEventListener("click", () => setOpen([...captures, ...runs], false));
form.elements.whole.checked = runs.length <= MOST_RUNS_PRINTED;
form.hidden = captures.length < 2 && runs.length < 2;
reveal(location.hash.slice(1));

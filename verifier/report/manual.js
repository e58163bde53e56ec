
// The tester's results. The browser keeps them until they are saved as a file for --results.

const COLUMNS = ["file", "test_case", "run", "says", "result", "remark", "check", "first_frame",
                 "last_frame", "sha256"];

const header = document.querySelector("header");
const byHand = document.getElementById("by-hand");
const unsaved = document.getElementById("unsaved");
let isKept = true; // whether the browser's storage works

const checks = [...document.querySelectorAll(".manual-list > li")].map((item) => {
  const capture = item.closest(".capture");
  const { run, first, last } = item.parentElement.dataset;
  const field = item.querySelector("input[type=text]");
  const judged = { result: item.dataset.result, remark: field.defaultValue };
  const row = {
    file: capture.dataset.file, sha256: capture.dataset.sha256,
    test_case: capture.dataset.case, run, first_frame: first, last_frame: last,
    check: item.dataset.check, says: item.firstElementChild.textContent, ...judged,
  };
  const key = ["sbcheck", row.sha256, row.test_case, first, last, run, row.check].join("/");
  return { item, field, judged, row, key };
});

const isSame = (a, b) => a.result === b.result && a.remark === b.remark;
const isChanged = (check) => !isSame(check.row, check.judged);
const isNewFailure = ({ row, judged, item }) =>
  row.result === "fail" && judged.result !== "fail" && !("waived" in item.dataset);

function enter(check, { result, remark }) {
  Object.assign(check.row, { result, remark });
  check.item.dataset.result = result;
  for (const choice of check.item.querySelectorAll("[type=radio]"))
    choice.checked = choice.value === result;
  if (check.field.value !== remark) check.field.value = remark;
  check.item.querySelector("q").textContent = remark;
}

function keep(check) {
  const { result, remark } = check.row;
  try {
    if (isChanged(check))
      localStorage.setItem(check.key, JSON.stringify({ result, remark, over: check.judged }));
    else
      localStorage.removeItem(check.key);
  } catch {
    isKept = false;
  }
}

// What was entered over another result is stale: this report has a later word on the check.
function recall(check) {
  try {
    const kept = JSON.parse(localStorage.getItem(check.key));
    if (kept && isSame(kept.over, check.judged)) enter(check, kept);
  } catch {
    isKept = false;
  }
}

// A failure shows at once. Only sbcheck can take one back, as it knows what else failed.
const judgedVerdicts = new Map();
function showFailures(failures) {
  const show = (element, verdict) => {
    const badge = element.querySelector(".badge");
    element.dataset.verdict = badge.textContent = verdict;
    badge.className = `badge ${verdict}`;
  };
  for (const [element, verdict] of judgedVerdicts) show(element, verdict);
  for (const { item } of failures) {
    for (const element of [item.closest(".run"), item.closest(".capture")]) {
      if (!judgedVerdicts.has(element)) judgedVerdicts.set(element, element.dataset.verdict);
      show(element, "fail");
    }
  }
}

const title = header.querySelector("h1");
const judgedHeader = { tone: header.className, words: title.textContent };
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function showHeadline() {
  const count = (result) => checks.filter(({ row }) => row.result === result).length;
  const failures = checks.filter(isNewFailure);
  const changed = checks.filter(isChanged).length;
  showFailures(failures);
  header.className = failures.length ? "fail" : judgedHeader.tone;
  title.textContent = failures.length
    ? `FAIL: ${plural(failures.length, "check")} failed by hand` : judgedHeader.words;
  byHand.firstElementChild.textContent =
    `By hand: ${count("pass")} passed, ${count("fail")} failed, ${count("")} open.`;
  byHand.hidden = !checks.length;
  unsaved.hidden = !changed;
  unsaved.textContent =
    `Draft: the other totals lack ${plural(changed, "result")} entered on this page. ` +
    "Save the results, and judge again with --results." +
    (isKept ? "" : " This browser will not keep them over a reload.");
}

// No spreadsheet may take a cell for a formula, whether it parts them at commas or semicolons.
function csvCell(text) {
  return `"${text.replace(/(^|;)(?=['" \t]*[-=+@])/g, "$1'").replaceAll('"', '""')}"`;
}

function save() {
  const rows = checks.map(({ row }) => COLUMNS.map((column) => csvCell(row[column])));
  const text = [COLUMNS, ...rows].map((cells) => `${cells.join(",")}\r\n`).join("");
  const link = document.createElement("a");
  link.download = "results.csv";
  link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  link.click();
}

function onEntry(event) {
  const item = event.target.closest(".manual-list > li");
  const edited = checks.find((check) => check.item === item);
  if (!edited) return;
  const entered = { result: item.querySelector(":checked").value, remark: edited.field.value };
  // A capture that the report has twice is still one execution.
  for (const check of checks.filter(({ key }) => key === edited.key)) enter(check, entered);
  keep(edited);
  showHeadline();
}

addEventListener("input", onEntry);
byHand.querySelector("button").addEventListener("click", save);
checks.forEach(recall);
showHeadline();

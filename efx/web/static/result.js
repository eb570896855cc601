// The last step: progress, and then the report with its files and its command.

import { divide } from "./choose.js";
import { $, $$, button, element, figure, fill, reporting, showProblem } from "./dom.js";
import { currentJob, drop, statusOf, stop } from "./jobs.js";
import { changed, state } from "./state.js";
import { go } from "./steps.js";

const CUT_SHORT = {
  user: "You stopped it",
  time: "Time ran out",
  server: "efx ended the search, as this tab had fallen silent or other tabs were dividing",
};

let shownJob = null;
let outcome = null;

export function showResult() {
  const job = currentJob();
  const status = statusOf(job);
  if (status.error) {
    showProblem(status.error);
    return "choose";
  }
  if (job !== shownJob) $("#stop").disabled = false;
  shownJob = job;
  if (!status.outcome) showProgress(status);
  else if (status.outcome !== outcome || $("#outcome").hidden) showOutcome(status.outcome);
}

addEventListener("efx-job", async () => {
  if ($("[data-step=result]").hidden || !currentJob()) return;
  const { error } = statusOf(currentJob());
  if (!showResult()) return;
  // With the server gone, the choices may be out of reach, and the first step is all there is.
  await go("choose", "replaceState").catch(() => go("table", "replaceState"));
  showProblem(error);
});

function showWorking(isWorking) {
  $("#result-heading").textContent = isWorking ? "Looking for a fair split" : "Here is your split";
  $("#working").hidden = !isWorking;
  $("#outcome").hidden = isWorking;
}

function showProgress({ progress, seconds = 0 }) {
  showWorking(true);
  const { stage = "starting", allocated = 0, goods = 0 } = progress ?? {};
  let text = "Handing things out…";
  if (goods && allocated === goods) text = "A fair split is found. Looking for a better one…";
  if ($("#stop").disabled) text = "Stopping…";
  if ($("#stage").textContent !== text) $("#stage").textContent = text;
  // The search goes on once everything is placed, for a time that nobody can foretell.
  if (allocated && allocated < goods) $("progress").value = allocated / goods;
  else $("progress").removeAttribute("value");
  const placed = goods ? `${figure(allocated)} of ${figure(goods)} things placed. ` : "";
  $("#so-far").textContent = `${placed}Now ${stage}, after ${seconds} s.`;
}

function showOutcome(arrived) {
  outcome = arrived;
  const hadFocus = $("#working").contains(document.activeElement) || $("#stop").disabled;
  showWorking(false);
  if (hadFocus) $("#result-heading").focus();
  $("#stopped").hidden = !outcome.cut_short_by;
  $("#stopped b").textContent = CUT_SHORT[outcome.cut_short_by] ?? "";
  const [table] = outcome.inputs.filter((name) => name.startsWith("table"));
  $("#save-table").hidden = !table;
  $("#save-table").dataset.save = table;
  $("#save-terms").hidden = !outcome.inputs.includes("terms.toml");
  $("#terminal").hidden = !outcome.command;
  $("#command").textContent = outcome.command;
  $("#copy").textContent = "Copy";
  $("#command-hint").textContent = outcome.inputs.length
    ? `Save ${outcome.inputs.join(" and ")} into your table's folder, and run this there.`
    : "Run this in your file's folder.";
  const buttons = outcome.alternatives.map(({ label, wishes }) =>
    button(label, reporting(async () => {
      Object.assign(state.wishes, wishes);
      await divideAgain();
    })));
  fill($("#alternatives"), buttons.length && "Try instead:", buttons);
  showReport();
}

// The report on the screen is for other choices from now on, even if the server is slow or gone.
async function divideAgain() {
  changed();
  showProgress({});
  await divide().catch(async (error) => {
    await go("choose", "replaceState");
    throw error;
  });
  $("#result-heading").focus();
}

const addressOf = (name) => {
  const type = name.endsWith(".html") ? "text/html" : "application/octet-stream";
  return URL.createObjectURL(new Blob([outcome.files[name]], { type }));
};

// The frame runs no scripts. It shares our origin only so that it can be made to fit.
function showReport() {
  const load = ({ target: frame }) => {
    const { body, documentElement } = frame.contentDocument;
    const fit = () => (frame.style.height = `${documentElement.offsetHeight + 2}px`);
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(body);
    fit();
    frame.classList.add("fitted");
  };
  if ($("iframe")) URL.revokeObjectURL($("iframe").src);
  const src = addressOf("report.html");
  fill($("#report"), element("iframe", { title: "The report", sandbox: "allow-same-origin", src, load }));
}

// A frame is printed as one picture, cut through its lines. So a copy is printed in its place.
const paper = $("#paper").attachShadow({ mode: "open" });
addEventListener("beforeprint", () => {
  const isShown = !$("[data-step=result]").hidden && !$("#outcome").hidden;
  document.documentElement.classList.toggle("printing-report", isShown);
  if (!isShown) return;
  const report = new DOMParser().parseFromString(outcome.files["report.html"], "text/html");
  for (const each of report.querySelectorAll("meta, link, title")) each.remove();
  fill(paper, report.documentElement);
});
addEventListener("afterprint", () => fill(paper));

function download(name) {
  const href = addressOf(name);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

for (const saver of $$("[data-save]")) {
  saver.addEventListener("click", () => download(saver.dataset.save));
}
$("#print").addEventListener("click", () => print());
$("#again").addEventListener("click", reporting(() => {
  drop(currentJob());
  return divideAgain();
}));
$("#stop").addEventListener("click", reporting(async () => {
  if (!currentJob()) return;
  $("#stop").disabled = true;
  await stop(currentJob());
}));
$("#copy").addEventListener("click", reporting(async () => {
  getSelection().selectAllChildren($("#command"));
  await navigator.clipboard.writeText(outcome.command);
  $("#copy").textContent = "Copied";
}));

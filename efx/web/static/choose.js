// The second step: what the split should achieve.

import { $, $$, reporting } from "./dom.js";
import { currentJob, drop, start, statusOf } from "./jobs.js";
import { currentReview } from "./review.js";
import { changed, state, work } from "./state.js";
import { go } from "./steps.js";
import { drawTerms, fitTerms } from "./terms.js";

const form = $("#wishes");
const holderOf = (name) => [state.wishes, work().terms].find((holder) => name in holder);
const propertyOf = (name) => (typeof holderOf(name)[name] === "boolean" ? "checked" : "value");
let areScores = false;
let isStarting = false;

export async function showChoose() {
  const { reading, doubts } = await currentReview();
  if (!reading) return "table";
  $("#unanswered").hidden = !doubts.length;
  areScores = reading.unit === "score";
  fitTerms(reading);
  for (const { name } of $$("#wishes [name]")) {
    form.elements[name][propertyOf(name)] = holderOf(name)[name];
  }
  $("#chores").checked = reading.chores;
  for (const group of $$("#wishes > details")) group.open ||= Boolean(group.querySelector(":checked"));
  drawTerms();
  showDetails();
}

function showDetails() {
  for (const details of $$("[data-if]")) {
    details.hidden = details.disabled = !form.elements[details.dataset.if].checked;
  }
  $("#not-money").hidden = !areScores;
}

// If a choice changes while the server is starting, the result is kept for the choices it had.
export async function divide() {
  if (isStarting) return;
  if (statusOf(currentJob()).error) drop(currentJob());
  isStarting = true;
  try {
    if (!currentJob()) await start();
  } finally {
    isStarting = false;
  }
  if (currentJob()) await go("result");
}

// That the numbers are costs is a way to read the table, so it is one of the table's answers.
function setChores(chores) {
  const others = work().answers.filter(({ options }) => !options.chores);
  const answer = { label: "They are chores: more is worse", options: { chores } };
  work().answers = chores ? [...others, answer] : others;
}

form.addEventListener("input", ({ target }) => {
  if (target.id === "chores") setChores(target.checked);
  else if (target.name) holderOf(target.name)[target.name] = target[propertyOf(target.name)];
  else return;
  if (target.type === "checkbox") drawTerms();
  changed();
  showDetails();
});
// A browser cannot point at a wrong field that is folded away.
form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
form.addEventListener("submit", reporting((event) => {
  event.preventDefault();
  return divide();
}));

// Moving between the steps. The address names the step, so that Back and a reload work.

import { $, $$, reporting, showProblem } from "./dom.js";

// Each `prepare` fills its section in, and may return the name of a step to show in its place.
let steps = new Map();
let current = null;
let moves = 0;

export async function go(step, remember = "pushState") {
  const move = ++moves;
  const names = [...steps.keys()];
  step = names.slice(0, names.indexOf(step) + 1).findLast((name) => steps.get(name).isOpen());
  step ??= names[0];
  let instead;
  try {
    instead = await steps.get(step).prepare();
  } catch (error) {
    if (move !== moves) return;
    if (current) stay();
    else await go(names[0], "replaceState");
    throw error;
  }
  if (move !== moves) return;
  if (instead) return go(instead, remember);
  if (location.hash !== `#${step}`) history[remember](null, "", `#${step}`);
  reveal(step);
}

function reveal(step) {
  const isNew = current !== null && current !== step;
  current = step;
  for (const section of $$("[data-step]")) section.hidden = section.dataset.step !== step;
  markSteps();
  if (!isNew) return;
  $(`[data-step=${step}] h1`).focus();
  scrollTo(0, 0);
}

function markSteps() {
  for (const link of $$("nav a")) {
    const step = link.hash.slice(1);
    link.setAttribute("aria-current", step === current ? "step" : "false");
    link.inert = !steps.get(step).isOpen();
  }
}

// A step that is still being prepared would show what was entered before.
function stay() {
  if (!current) return;
  moves++;
  if (location.hash !== `#${current}`) history.replaceState(null, "", `#${current}`);
  showProblem("");
  markSteps();
}

export function startSteps(given) {
  steps = new Map(Object.entries(given));
  const follow = reporting(() => go(location.hash.slice(1), "replaceState"));
  addEventListener("hashchange", follow);
  addEventListener("efx-change", stay);
  addEventListener("efx-job", markSteps);
  follow();
}

// The divisions that this tab asked for. Each is filed under its table and its choices.

import { ask } from "./server.js";
import { said, save, state, submission } from "./state.js";
import { statedTerms } from "./terms.js";

const MOST_KEPT = 8;
const statuses = new Map(); // job → {progress, seconds}, {outcome} or {error}

function choices() {
  const { capped, max_goods, longer, minutes, ...others } = state.wishes;
  const wishes = {
    ...others,
    max_goods: capped ? Number(max_goods) : null,
    time_limit: longer ? 60 * Number(minutes) : null,
  };
  return { wishes, terms: statedTerms() };
}

const question = () => JSON.stringify([state.opened, said(), choices()]);
const isRunning = (job) => !(statuses.get(job)?.outcome || statuses.get(job)?.error);

export const currentJob = () => new Map(state.jobs).get(question());
export const statusOf = (job) => statuses.get(job) ?? {};
export const stop = (job) => ask(`/jobs/${job}/stop`, {});

export function drop(job) {
  state.jobs = state.jobs.filter(([, other]) => other !== job);
  statuses.delete(job);
  save();
}

// A search for earlier choices goes on until now, in case those choices come back.
export async function start() {
  const asked = question();
  for (const [, job] of state.jobs.filter(([, job]) => isRunning(job))) {
    stop(job).catch(() => {});
    drop(job);
  }
  const { job } = await ask("/jobs", { ...submission(), ...choices() });
  if (state.jobs.length >= MOST_KEPT) drop(state.jobs[0][1]);
  state.jobs.push([asked, job]);
  save();
  follow(job);
}

// On every step, since the server ends a search that nobody asks after.
async function follow(job) {
  const isKept = () => state.jobs.some(([, other]) => other === job);
  while (isKept() && isRunning(job)) {
    const status = await ask(`/jobs/${job}`).catch((error) => ({ error: error.message }));
    if (!isKept()) return;
    statuses.set(job, status);
    dispatchEvent(new Event("efx-job"));
  }
}

for (const [, job] of state.jobs) follow(job);

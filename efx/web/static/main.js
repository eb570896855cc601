import { showChoose } from "./choose.js";
import { $ } from "./dom.js";
import { currentJob, stop } from "./jobs.js";
import "./open.js";
import { showResult } from "./result.js";
import { showTable } from "./review.js";
import { forget, hasTable, state } from "./state.js";
import { startSteps } from "./steps.js";

$("#start-again").addEventListener("click", async () => {
  if (!confirm("Clear everything that you entered?")) return;
  await Promise.allSettled(state.jobs.splice(0).map(([, job]) => stop(job)));
  forget();
  location.replace("/");
});

startSteps({
  table: { prepare: showTable, isOpen: () => true },
  choose: { prepare: showChoose, isOpen: hasTable },
  result: { prepare: showResult, isOpen: () => hasTable() && currentJob() },
});

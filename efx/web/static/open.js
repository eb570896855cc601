// Where a table comes from: a file, the clipboard or the example.

import { asText, cellsOf } from "./clipboard.js";
import { $, reporting, tell } from "./dom.js";
import { redraw } from "./review.js";
import { hasTable, setSource, state } from "./state.js";
import { go } from "./steps.js";
import { spread } from "./table.js";

const { maxBytes, tooLarge } = document.body.dataset;
const EXAMPLE = [
  ["Person", "cottage", "car", "piano", "painting", "ring", "library"],
  ["Ann", "$31000", "$15000", "$9500", "$13500", "$5000", "$6000"],
  ["Bo", "$32000", "$17000", "$8500", "$10000", "$8000", "$6000"],
  ["Cy", "$29000", "$12500", "$12000", "$14000", "$7500", "$7000"],
];

async function open(name, blob, source) {
  if (blob.size > Number(maxBytes)) throw new Error(`${name}: ${tooLarge}`);
  const given = await source();
  const hash = await crypto.subtle.digest("SHA-256", await blob.arrayBuffer());
  const digest = btoa(String.fromCharCode(...new Uint8Array(hash)));
  if (digest === state.opened?.digest || mayReplace()) await show(given, { name, digest });
}

async function show(source, opened) {
  setSource(source, opened);
  redraw();
  await go("table");
}

function mayReplace() {
  const works = state.work.map(([, work]) => work);
  const isEdited = works.some(({ edits }) => Object.keys(edits).length);
  if (isEdited && !confirm("Replace the table, and lose what you typed into it?")) return false;
  const lost = works.flatMap(({ answers }) => answers.map((answer) => `“${answer.label}”`));
  if (works.some(({ terms }) => Object.values(terms).includes(true))) {
    lost.push("its shares, promises and places");
  }
  if (lost.length) tell(`What you said of the last table is dropped: ${lost.join(", ")}.`);
  return true;
}

const openText = (name, text) => open(name, new Blob([text]), () => ({ text }));
const openFile = (file) =>
  open(file.name, file, async () => ({ name: file.name, base64: await base64Of(file) }));

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });

$("#browse").addEventListener("click", () => $("#file").click());
$("#file").addEventListener("change", reporting(async ({ target }) => {
  const [file] = target.files;
  target.value = ""; // or the same file, once mended, could not be chosen again
  if (file) await openFile(file);
}));
$("#example").addEventListener("click", reporting(() => openText("An example", asText(EXAMPLE))));
$("#clear").addEventListener("click", reporting(() => mayReplace() && show(null, null)));

// Several cells spread from the cursor, as in a spreadsheet. Elsewhere they are a new table.
addEventListener("paste", reporting(async (event) => {
  const text = event.clipboardData.getData("text/plain");
  const cell = event.target.closest?.("[data-cell]")?.dataset.cell;
  const isInField = event.target.matches?.("input");
  if ($("[data-step=table]").hidden || isInField || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const rows = cellsOf(text);
  if (cell && (hasTable() || cell !== "A1")) spread(cell, rows);
  else await openText("Pasted cells", text.includes("\t") ? asText(rows) : text);
}));

// A file may be dropped on any step. Left alone, the browser would leave the page to show it.
const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", reporting(async (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  const { files } = event.dataTransfer;
  if (files.length !== 1) throw new Error("Drop one file at a time.");
  await openFile(files[0]);
}));

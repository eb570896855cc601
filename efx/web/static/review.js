// The first step: the table, and the server's reading of it, kept in step with each other.

import { $, $$, button, counted, element, fill, reporting, showProblem, tell } from "./dom.js";
import { drawFindings } from "./findings.js";
import { ask } from "./server.js";
import { changed, hasTable, isSourceLost, said, save, state, submission, work } from "./state.js";
import { go } from "./steps.js";
import { corner, drawTable, goToCell } from "./table.js";

const PAUSE_MS = 400; // in typing, before the table is read again; and between two answers

const unread = () => ({
  reading: null, doubts: [], choices: [], sheets: [], blanks: [], height: 0, width: 0,
  rows: {}, columns: {}, cells: state.opened ? {} : { 1: { 0: "Person" } },
});
const stateOfTable = () => JSON.stringify([state.opened, said(), corner]);

let review = unread();
let reviewed = null; // the state of the table that `review` is about
let request = null;
let timer;

// The review of the table as it now stands. A reply about an earlier one is never shown.
export async function currentReview() {
  clearTimeout(timer);
  while (reviewed !== stateOfTable()) await (request ??= read().finally(() => (request = null)));
  draw();
  return review;
}

async function read() {
  const asked = stateOfTable();
  $("main").setAttribute("aria-busy", true);
  let reply;
  try {
    reply = isWorthReading() ? await ask("/review", { ...submission(), ...corner }) : unread();
  } catch (error) {
    $("main").setAttribute("aria-busy", false);
    throw error;
  }
  if (asked !== stateOfTable() || dropAnswersOn(reply.lost ?? [])) return;
  [review, reviewed] = [reply, asked];
  if (state.sheet === null) state.firstSheet = reply.sheet ?? null;
  save();
}

// Until a first value is typed, every remark would be that it is missing.
const isWorthReading = () =>
  state.opened ? hasTable() : Object.keys(work().edits).some((cell) => !/^(A\d+|[A-Z]+1)$/.test(cell));

// Rows and columns that are gone take along what was said of them.
function dropAnswersOn(lost) {
  const before = JSON.stringify(work().answers);
  work().answers = work().answers.filter(({ label, options }) => {
    const [option, names] = Object.entries(options).find(([, value]) =>
      [value].flat().some((name) => lost.includes(name))) ?? [];
    if (!option) return true;
    const gone = [names].flat().filter((name) => lost.includes(name));
    tell(`“${label}” is dropped for ${gone.join(", ")}, where it no longer applies.`);
    options[option] = [names].flat().filter((name) => !gone.includes(name));
    return options[option].length > 0;
  });
  return before !== JSON.stringify(work().answers);
}

const refresh = reporting(currentReview);

export function showTable() {
  draw();
  currentReview().catch((error) => showProblem(error.message));
}

// Another table or sheet: the old cells must not be typed over while the new ones are fetched.
export function redraw(known = {}) {
  [review, reviewed] = [{ ...unread(), ...known }, null];
  Object.assign(corner, { row: 0, column: 0 });
  draw();
}

function setAnswers(answers) {
  work().answers = answers;
  changed();
  return pausing(refresh());
}

// "They are values" takes the place of "They are ranks". Answers on lines and words add up.
function unchangedBy({ options }) {
  const subject = (given) => Object.keys(given).map((option) => option.replace(/^no_/, "")).join();
  const addsUp = Object.values(options).some((value) => typeof value === "object");
  return work().answers.filter((other) => addsUp || subject(other.options) !== subject(options));
}

// The next question takes the place of this one, where a second click would answer it unread.
async function pausing(reading) {
  if ($("#questions").contains(document.activeElement)) $("#findings").focus({ preventScroll: true });
  $("#questions").inert = true;
  await reading;
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  $("#questions").inert = false;
}

function turnToSheet(name) {
  state.sheet = name;
  changed();
  redraw({ sheets: review.sheets, sheet: name });
  return refresh();
}

const actions = {
  goToCell,
  give(answer) {
    const { sheet } = answer.options;
    return sheet === undefined ? setAnswers([...unchangedBy(answer), answer]) : pausing(turnToSheet(sheet));
  },
  takeBack: (answer) => setAnswers(work().answers.filter((other) => other !== answer)),
  turnTo(place) {
    Object.assign(corner, place);
    $("#grid").inert = true; // its cells are not those of the new screenful yet
    return refresh();
  },
  edited() {
    drawTable(review);
    drawSource();
    $("main").setAttribute("aria-busy", true);
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  },
};

function draw() {
  const focused = document.activeElement;
  const isCurrent = reviewed === stateOfTable();
  if (isCurrent) $("#grid").inert = false;
  $("main").setAttribute("aria-busy", !isCurrent);
  drawSource();
  drawTable(review, actions);
  drawFindings(review, actions);
  drawOnward();
  if (focused.isConnected) return;
  const same = $$("[data-key]").find((each) => each.dataset.key === focused.dataset.key);
  (same ?? $("#findings")).focus({ preventScroll: true });
}

function drawSource() {
  const name = state.opened?.name ?? "";
  const lost = `${name} was too large for the tab to keep. Open it again, and your changes come back.`;
  $("#opened").textContent = isSourceLost() ? lost : name;
  $("#example").hidden = $("#how-to").hidden = Boolean(state.opened) || hasTable();
  $("#clear").hidden = !$("#example").hidden;
  $("#cells").hidden = Boolean(state.opened) && !review.height;
  $("#no-cells").hidden = !(review.reading && !review.height);
  fill($("#sheets"), review.sheets.length > 1 && ["Sheet:", ...review.sheets.map((sheet) =>
    button(element("bdi", {}, sheet), () => turnToSheet(sheet),
      { "aria-pressed": String(sheet === review.sheet), "data-key": `sheet ${sheet}` }))]);
}

function drawOnward() {
  const { reading, doubts } = review;
  const errors = doubts.filter((doubt) => doubt.is_error).length;
  $("#to-doubts").hidden = !doubts.length;
  $("#to-doubts").textContent = errors ? `${counted(errors, "problem")} to mend` : `${counted(doubts.length, "doubt")} to settle`;
  $("#to-choose").textContent = doubts.length && reading ? "Go on anyway" : "Go on";
  $("#to-choose").classList.toggle("primary", Boolean(reading) && !doubts.length);
}

// "Go on" was pressed for what was on the screen, so a doubt that is new must be seen first.
$("#to-choose").addEventListener("click", reporting(async () => {
  const seen = review.doubts.map((doubt) => doubt.reason);
  const { reading, doubts } = await currentReview();
  if (reading && doubts.every((doubt) => seen.includes(doubt.reason))) await go("choose");
  else if (doubts.length) $("#findings").focus();
  else throw new Error("Open a file, or fill in the people, the things and their values first.");
}));
for (const id of ["#to-doubts", "#skip"]) $(id).addEventListener("click", () => $("#findings").focus());

// The table to type into, with the role of each row and column and a mark on each problem.

import { $, arrange, button, capitalised, element, figure, fill } from "./dom.js";
import { changed, edit, hasTable, state, work } from "./state.js";

const SCREENFUL = { row: Number(document.body.dataset.rows), column: Number(document.body.dataset.columns) };
const MOST_SPREAD = 10_000;
const ROLES = {
  agent: "Person",
  good: "Thing",
  header: "Headings",
  names: "Names",
  value: "Values",
  choice: "Choice",
  entry: "Entry",
  limit: "Terms",
  aside: "Set aside",
};
const ACTIONS = { ignore: ["×", "Set aside"], keep: ["+", "Keep"] };

export const corner = { row: 0, column: 0 }; // how many lines lie before the screenful
let parts = new Map(); // the rows and cells on the screen, kept so that a redraw spares typing
let shown, actions;

// A cell is named as in a spreadsheet. Rows count from 1, and columns from 0.
const letters = (j) => (j < 26 ? "" : letters(Math.floor(j / 26) - 1)) + String.fromCharCode(65 + (j % 26));
const nameOf = (i, j) => letters(j) + i;
function placeOf(cell) {
  const [, column, row] = cell.match(/([A-Z]+)(\d+)/);
  return [Number(row), [...column].reduce((sum, letter) => sum * 26 + letter.charCodeAt() - 64, 0) - 1];
}

const fieldAt = (cell) => parts.get(cell)?.firstChild;
const textAt = (i, j) => work().edits[nameOf(i, j)]?.text ?? shown.cells[i]?.[j] ?? "";
const cornerOf = (index, line) => index - (index % SCREENFUL[line]);

export function drawTable(review, given = actions) {
  [shown, actions] = [review, given];
  const before = parts;
  parts = new Map();
  const part = (key, make) => parts.set(key, before.get(key) ?? make()).get(key);
  const size = extent();
  const rows = lines("row", size.row, review.rows, 1);
  const columns = lines("column", size.column, review.columns, 0);
  const marks = marksOf(review);
  const head = (scope, role, place) =>
    drawRole(part(place, () => element("th", { scope })), role, place, marks.get(place));
  const cell = (i, j) => drawCell(part(nameOf(i, j), () => newCell(i, j)), i, j, marks.get(nameOf(i, j)));
  arrange($("#grid thead tr"), [
    part("corner", () => element("td")),
    ...columns.map((j) => head("col", review.columns[j], `column ${letters(j)}`)),
  ]);
  arrange($("#grid tbody"), rows.map((i) =>
    arrange(part(i, () => element("tr")), [head("row", review.rows[i], `row ${i}`), ...columns.map((j) => cell(i, j))])));
  fill($("#pagers"), pager("row", size.row), pager("column", size.column));
}

// There is always an empty row and column to add to.
function extent() {
  const size = { row: Math.max(shown.height + 1, 4), column: Math.max(shown.width + 1, 4) };
  for (const [i, j] of Object.keys(work().edits).map(placeOf)) {
    size.row = Math.max(size.row, i + 1);
    size.column = Math.max(size.column, j + 2);
  }
  return size;
}

function lines(line, count, roles, first) {
  const length = Math.max(Math.min(SCREENFUL[line], count - corner[line]), 0);
  const screenful = Array.from({ length }, (_, at) => first + corner[line] + at);
  return [...new Set([...Object.keys(roles).map(Number), ...screenful])].sort((a, b) => a - b);
}

function marksOf({ blanks, doubts }) {
  const marks = new Map(blanks.map((cell) => [cell, { kind: "blank", reason: "Blank: not wanted" }]));
  for (const { cells, lines: places, reason, is_error } of [...doubts].reverse()) {
    for (const place of cells.length ? cells : places) marks.set(place, { kind: is_error ? "wrong" : "doubted", reason });
  }
  return marks;
}

function drawRole(th, role, place, mark) {
  const key = JSON.stringify([role, mark]);
  if (th.drawn === key) return th;
  Object.assign(th, { drawn: key, className: mark?.kind ?? "" });
  const label = ROLES[role?.kind] && element("span",
    { class: `role ${role.kind}${role.sure ? "" : " guess"}`, title: role.reason },
    ROLES[role.kind],
    element("span", { class: "unseen" }, `${role.sure ? "" : ", a guess"}. ${role.reason}`));
  const buttons = (role?.answers ?? []).map((answer) => {
    const [sign, verb] = ACTIONS[Object.keys(answer.options)[0]];
    const name = `${verb} ${place}`;
    return button(sign, () => actions.give({ ...answer, label: name }),
      { "aria-label": name, title: name, "data-key": place });
  });
  return fill(th, element("div", {}, element("span", { class: "place" }, place.split(" ")[1]), label, buttons));
}

const newCell = (i, j) =>
  element("td", { "data-cell": nameOf(i, j) },
    element("textarea", { rows: 1, autocomplete: "off", autocapitalize: "off", spellcheck: "false" }));

function drawCell(td, i, j, mark) {
  const [row, column] = [shown.rows[i]?.kind, shown.columns[j]?.kind];
  const [field, cell, text] = [td.firstChild, nameOf(i, j), textAt(i, j)];
  const isTyped = !state.opened && shown.height < 2;
  const isHeading = row === "header" || (isTyped && i === 1);
  const isName = column === "names" || (isTyped && j === 0);
  const tint = ["aside", "limit"].find((kind) => [row, column].includes(kind));
  td.className = [
    isHeading && "heading",
    isName && "name",
    tint ?? (isHeading ? column : isName && row),
    mark?.kind,
    state.opened && work().edits[cell] && "edited",
  ].filter(Boolean).join(" ");
  if (field.value !== text) field.value = text;
  const hint = j ? "a thing" : "a name";
  field.placeholder = !state.opened && (i === 1) !== (j === 0) ? hint : "";
  td.dataset.text = text || field.placeholder; // the style sheet sizes the cell by it
  field.title = mark?.reason ?? "";
  field.setAttribute("aria-invalid", mark?.kind === "wrong");
  const names = [shown.rows[i]?.label, shown.columns[j]?.label].filter(Boolean);
  field.setAttribute("aria-label", [cell, ...names].join(", "));
  return td;
}

function pager(line, count) {
  const size = SCREENFUL[line];
  if (count <= size && !corner[line]) return null;
  const spans = Array.from({ length: Math.ceil(Math.max(count, corner[line] + 1) / size) }, (_, page) => {
    const first = page * size;
    const ends = line === "row" ? [first + 1, first + size].map(figure) : [first, first + size - 1].map(letters);
    return element("option", { value: first, selected: first === corner[line] && "" }, ends.join(" to "));
  });
  const change = ({ target }) => actions.turnTo({ [line]: Number(target.value) });
  const name = capitalised(`${line}s`);
  return element("label", {}, `${name} `, element("select", { change, "aria-label": name, "data-key": name }, spans));
}

export async function goToCell(cell) {
  const [i, j] = placeOf(cell);
  if (!fieldAt(cell)) await actions.turnTo({ row: cornerOf(i - 1, "row"), column: cornerOf(j, "column") });
  fieldAt(cell)?.focus();
  fieldAt(cell)?.select();
}

function type(cells) {
  for (const [i, j, text] of cells) {
    // The text of a cell beyond the screenful is not known here.
    const isKnown = fieldAt(nameOf(i, j)) || i > shown.height || j >= shown.width;
    edit(nameOf(i, j), text, isKnown ? textAt(i, j) : null);
    (shown.cells[i] ??= {})[j] = text;
  }
  changed();
  actions.edited();
}

export function spread(cell, rows) {
  if (rows.flat().length > MOST_SPREAD) {
    const cure = hasTable() ? "Clear it, and paste them again." : "Paste them into its first cell.";
    throw new Error(`These are too many cells to paste into the table. ${cure}`);
  }
  const [top, left] = placeOf(cell);
  type(rows.flatMap((row, i) => row.map((text, j) => [top + i, left + j, text])));
}

function move(event) {
  const field = event.target;
  if (field.tagName !== "TEXTAREA" || event.isComposing || event.altKey) return;
  if (event.key === "Escape") return $("#findings").focus();
  if (event.shiftKey && event.key !== "Enter") return;
  const [down, across] = {
    Enter: [event.shiftKey ? -1 : 1, 0],
    ArrowDown: [1, 0],
    ArrowUp: [-1, 0],
    ArrowLeft: [0, field.selectionEnd === 0 ? -1 : 0],
    ArrowRight: [0, field.selectionStart === field.value.length ? 1 : 0],
  }[event.key] ?? [0, 0];
  if (!down && !across) return;
  event.preventDefault();
  const td = field.parentNode;
  const next = $("#grid").rows[td.parentNode.rowIndex + down]?.cells[td.cellIndex + across];
  if (next?.dataset.cell) goToCell(next.dataset.cell);
}

$("#grid").addEventListener("keydown", move);
$("#grid").addEventListener("input", ({ target }) =>
  type([[...placeOf(target.parentNode.dataset.cell), target.value]]));

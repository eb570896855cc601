// Beside the table: a question for each doubt, what was understood, and what the user has said.

import { $, button, counted, element, fill } from "./dom.js";
import { save, state, work } from "./state.js";

const MOST_NAMES = 12;
const MOST_CELLS = 8;

export function drawFindings(review, actions) {
  const { reading, doubts } = review;
  fill($("#doubts"), doubts.map((doubt) => drawDoubt(doubt, actions)));
  fill($("#answers"), work().answers.map((answer) => drawAnswer(answer, actions)));
  fill($("#understood"), reading && drawReading(reading)).hidden = !reading;
  const ways = otherWays(review, actions);
  fill($("#other-ways div"), ways).parentNode.hidden = !ways.length;
}

function drawDoubt({ question, reason, answers, words, cells, is_error }, { give, goToCell }) {
  // One stray word is a slip to mend, and no scale of words.
  const isSlip = is_error && words.length > 0 && cells.length === 1;
  const title = (!isSlip && question) || (is_error ? "This needs mending" : "Please note");
  const places = cells.slice(0, MOST_CELLS).map((cell) => button(`Go to ${cell}`, () => goToCell(cell)));
  const buttons = answers.map((answer) => button(answer.label, () => give({ ...answer, question })));
  return element("div", { class: `doubt note ${is_error ? "problem" : "warning"}`, role: "group", "aria-label": title },
    element("h2", {}, title),
    element("p", {}, reason),
    words.length && !isSlip && drawWords(words, give),
    element("p", { class: "buttons" }, (!words.length || cells.length <= MOST_CELLS) && places, buttons));
}

function drawWords(words, give) {
  const typed = new Map(state.words);
  const fields = words.map((word) => {
    const input = ({ target }) => {
      state.words = [...typed.set(word, target.value)];
      save();
    };
    return element("label", {}, element("bdi", {}, word),
      element("input", { input, value: typed.get(word) ?? "", required: "", autocomplete: "off", "data-key": `word ${word}` }));
  });
  const submit = (event) => {
    event.preventDefault();
    const pairs = words.map((word) => [word, typed.get(word).trim()]);
    const label = pairs.map((pair) => pair.join(" = ")).join(", ");
    give({ label, options: { words: Object.fromEntries(pairs) } });
  };
  return element("form", { submit },
    element("p", {}, "Give each a number, higher for better. Write “never” for what a person may not get."),
    element("div", { class: "words" }, fields, element("button", { class: "primary" }, "Use these values")));
}

function drawReading({ people, goods, notes, chores }) {
  const cast = (names, kind, ...nouns) =>
    element("div", { class: "cast" },
      element("h2", {}, counted(names.length, ...nouns)),
      element("ul", {},
        names.slice(0, MOST_NAMES).map((name) => element("li", { class: kind }, element("bdi", {}, name))),
        names.length > MOST_NAMES && element("li", {}, `and ${counted(names.length - MOST_NAMES, "more", "more")}`)));
  return [
    cast(people, "agent", "person", "people"),
    cast(goods, "good", chores ? "chore" : "thing"),
    element("p", { class: "quiet" }, notes.join(" ")),
  ];
}

function drawAnswer(answer, { takeBack }) {
  const said = [answer.question, answer.label].filter(Boolean).join(" ");
  return element("li", {}, element("span", {}, said),
    button("Undo", () => takeBack(answer), { class: "link", "aria-label": `Undo: ${said}` }));
}

// Every reading can be chosen, whether or not it was suspected.
function otherWays({ choices, rows, columns }, { give }) {
  const lines = [...Object.values(columns), ...Object.values(rows)].filter((line) => line.terms.length);
  const selects = (lines[0]?.terms ?? []).map(({ label }, term) => {
    const name = label.replace(/^It/, "A row or column that");
    const change = ({ target }) => {
      const line = lines[target.selectedIndex - 1];
      give({ options: line.terms[term].options, label: `${label}: ${line.place}` });
    };
    const options = lines.map((line) => element("option", {}, [line.place, line.label].filter(Boolean).join(": ")));
    return element("label", {}, name, element("select", { change, "aria-label": name }, element("option"), options));
  });
  return [...choices.map((choice) => button(choice.label, () => give(choice))), ...selects];
}

// All that the user has entered. The tab's storage carries it over a reload.

const KEY = "efx-page 2";
const SOURCE_KEY = `${KEY} source`; // apart, as it is large and seldom changes
const EMPTY = { text: "Person\t" }; // what a typed table starts from

export const state = {
  opened: null, // {name, digest} of the file or the pasted cells
  sheet: null, // in a workbook, the sheet that was chosen
  firstSheet: null, // and the one that it opens at
  work: [], // [sheet, what was said of it]
  words: [], // [word, value] as typed, whether or not they were sent
  wishes: {
    prefer: "envy-free",
    capped: false,
    max_goods: "1",
    payments: false,
    weak: false,
    leave_unwanted: false,
    longer: false,
    minutes: "5",
  },
  jobs: [], // [what was asked, the server's key for its result]
  ...stored(KEY),
};

let source = state.opened && stored(SOURCE_KEY); // {name, base64} or {text}
const unstored = new Set();

function stored(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

function store(key, value) {
  try {
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.add(key);
  }
}

export const save = () => store(KEY, state);

export function changed() {
  save();
  dispatchEvent(new Event("efx-change"));
}

// What was said of one table would mean something else in another.
export function setSource(given, opened) {
  if (opened?.digest !== state.opened?.digest || !opened) {
    Object.assign(state, { sheet: null, firstSheet: null, work: [] });
  }
  [source, state.opened] = [given, opened];
  store(SOURCE_KEY, given);
  changed();
}

export function forget() {
  unstored.clear();
  try {
    for (const key of [KEY, SOURCE_KEY]) sessionStorage.removeItem(key);
  } catch {
    // The browser forbids storage, so there is nothing to forget.
  }
}

addEventListener("beforeunload", (event) => {
  if (unstored.size) event.preventDefault();
});

// What was said of the sheet on the screen.
export function work() {
  const key = state.sheet === state.firstSheet ? null : state.sheet;
  if (!new Map(state.work).has(key)) {
    state.work.push([key, {
      edits: {}, // cell → {text, was}
      answers: [], // each {label, options}, in the order given
      terms: { unequal: false, promised: false, placed: false, fill: false, served: false,
        places: "2", shares: [], promises: [], seats: [] }, // the lists hold [name, text]
    }]);
  }
  return new Map(state.work).get(key);
}

// A cell that gets its own text back is no longer edited, so its result is found again.
export function edit(cell, text, shown) {
  const { edits } = work();
  const was = cell in edits ? edits[cell].was : shown;
  if (text === was) delete edits[cell];
  else edits[cell] = { text, was };
}

export const isSourceLost = () => Boolean(state.opened && !source);
export const hasTable = () =>
  state.opened ? Boolean(source) : Object.keys(work().edits).length > 0;

// What was said of the table, as the server takes it.
export function said() {
  const { edits, answers } = work();
  const options = answers.map((answer) => answer.options);
  return {
    edits: Object.fromEntries(Object.keys(edits).sort().map((cell) => [cell, edits[cell].text])),
    answers: state.sheet === null ? options : [{ sheet: state.sheet }, ...options],
  };
}

export const submission = () => ({ source: source ?? EMPTY, ...said() });

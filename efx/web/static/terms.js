// Shares, promises and places. They name people and things, and so belong to their sheet.

import { $, button, element, fill, tell } from "./dom.js";
import { changed, work } from "./state.js";

let people = [];
let goods = [];

// The terms that are ticked, as the server takes them.
export function statedTerms() {
  const { unequal, promised, placed, fill, served, places, shares, promises, seats } = work().terms;
  const give = new Map();
  for (const [good, person] of promises.filter((pair) => pair.every(Boolean))) {
    give.set(good, [...(give.get(good) ?? []), person]);
  }
  const counts = [["*", places], ...seats].filter(([, count]) => count !== "");
  return {
    ...(unequal && { shares: Object.fromEntries(shares.map(([name, share]) => [name, share.trim()])) }),
    ...(promised && give.size && { give: Object.fromEntries(give) }),
    ...(placed && { seats: Object.fromEntries(counts.map(([good, count]) => [good, Number(count)])) }),
    ...(placed && fill && { fill }),
    ...(served && { min_goods: 1 }),
  };
}

export function fitTerms(reading) {
  ({ people, goods } = reading);
  const { terms } = work();
  const [knownPeople, knownGoods] = [people, goods].map((names) => new Set(["", ...names]));
  const kept = (pairs, isTicked, what, applies) =>
    pairs.filter((pair) => {
      if (!applies(...pair) && isTicked) tell(`${what(...pair)} is dropped, as the table no longer has that name.`);
      return applies(...pair);
    });
  const shares = new Map(kept(terms.shares, terms.unequal, (name) => `The share of ${name}`, (name) => knownPeople.has(name)));
  // No share has a default, which would be on another scale than a "50%" beside it.
  terms.shares = people.map((name) => [name, shares.get(name) ?? ""]);
  terms.seats = kept(terms.seats, terms.placed, (good) => `The number of places for ${good}`, (good) => knownGoods.has(good));
  terms.promises = kept(terms.promises, terms.promised, (good, name) => `The promise of ${good} to ${name}`,
    (good, name) => knownGoods.has(good) && knownPeople.has(name));
  for (const [term, isStated] of Object.entries(reading.states)) $(`#stated-${term}`).hidden = !isStated;
}

export function drawTerms() {
  const { unequal, promised, placed, shares, promises } = work().terms;
  if (promised && !promises.length) promises.push(["", ""]);
  fill($("#shares"), unequal && shares.map(drawShare));
  fill($("#promises"), promised && promises.map(drawPromise));
  fill($("#seats"), placed && goods.map(drawSeats));
}

const setter = (pair, at) => ({ target }) => {
  pair[at] = target.value;
  changed();
};

const drawShare = (pair) =>
  element("label", {}, element("bdi", {}, pair[0]),
    element("input", { value: pair[1], input: setter(pair, 1), required: "", "aria-label": `Share of ${pair[0]}` }));

function drawPromise(pair, index) {
  const select = (names, at, label) =>
    element("select", { change: setter(pair, at), required: pair.some(Boolean) || !index ? "" : false, "aria-label": `${label} ${index + 1}` },
      ["", ...names].map((name) => element("option", { value: name, selected: name === pair[at] && "" }, name)));
  const remove = () => {
    work().terms.promises.splice(index, 1);
    changed();
    drawTerms();
    $("#add-promise").focus();
  };
  return element("p", { class: "buttons" }, select(goods, 0, "Promised thing"), "goes to", select(people, 1, "Promised to"),
    button("Remove", remove, { class: "link", "aria-label": `Remove promise ${index + 1}` }));
}

function drawSeats(good) {
  const { terms } = work();
  const input = ({ target }) => {
    const counts = new Map(terms.seats).set(good, target.value);
    terms.seats = goods.filter((each) => counts.get(each)).map((each) => [each, counts.get(each)]);
    changed();
  };
  return element("label", {}, element("bdi", {}, good),
    element("input", { type: "number", min: 1, max: 100_000, input, "aria-label": `Places for ${good}`,
      value: new Map(terms.seats).get(good) ?? "" }));
}

$("#add-promise").addEventListener("click", () => {
  work().terms.promises.push(["", ""]);
  drawTerms();
  $("#promises p:last-child select").focus();
});

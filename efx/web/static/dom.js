// Building the page. Strings only ever become text nodes or attributes, never markup.

export const $ = (selector) => document.querySelector(selector);
export const $$ = (selector) => [...document.querySelectorAll(selector)];

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== false) made.setAttribute(name, value);
  }
  return fill(made, ...children);
}

export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat().filter(Boolean));
  return parent;
}

// As `fill`, but a child that stays is not moved, and so keeps the focus and the caret.
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, at) => {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  });
  return parent;
}

// The second half of a double click would land on whatever has taken the button's place.
export function button(label, act, attributes = {}) {
  const click = (event) => event.detail > 1 || act();
  return element("button", { type: "button", click, ...attributes }, label);
}

export const figure = (number) => number.toLocaleString("en");
export const counted = (count, one, many = `${one}s`) =>
  `${figure(count)} ${count === 1 ? one : many}`;
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function showProblem(message) {
  $("#problem").textContent = message;
}

// Say what the user had entered and the page could not keep. It stays until she dismisses it.
export function tell(message) {
  const note = element("p", { class: "note warning told" }, element("span", {}, message),
    button("OK", () => note.remove()));
  $("#told").append(note);
}

// Wrap a handler so that its failure is shown on the page.
export const reporting = (handler) => async (...given) => {
  try {
    showProblem("");
    await handler(...given);
  } catch (error) {
    showProblem(error.message);
  }
};

// Text only ever goes in as text: the page's policy forbids everything that parses markup.

export const $ = (id) => document.getElementById(id);

/** A new element. Children are elements or strings; those that are empty or false are left out. */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

/** Setting the same text again would make a screen reader say it again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

const filledFrom = new WeakMap();

/** Replaces the children only when `data` has changed, so that they keep their focus and their state. */
export function fill(element, data, makeChildren) {
  const key = JSON.stringify(data);
  if (filledFrom.get(element) === key) return;
  filledFrom.set(element, key);
  element.replaceChildren(...makeChildren());
}

export function dress(banner, tone, shape) {
  banner.dataset.tone = tone;
  banner.querySelector("use").setAttribute("href", `#shape-${shape}`);
}

export const notice = (text, tone) => make("p", { className: `notice ${tone}` }, text);

/** A button that only shows while the station offers its action. */
export function offer(button, state, action, when = true) {
  button.hidden = !(when && state.actions.includes(action));
}

/** Presses the first of these buttons that shows, at a key that was pressed alone and is not held down. */
export function pressOn(event, key, ...buttons) {
  if (event.key !== key || event.ctrlKey || event.altKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (!event.repeat) buttons.find((button) => !button.hidden && button.offsetParent)?.click();
}

/** For this long a new question ignores its buttons, so the second half of a double tap answers nothing. */
export const SETTLE_MS = 250;

// A scanner is a keyboard. Whatever it types goes to the scan field, however slowly it comes and wherever the
// focus was, and so never presses a button.

import { $ } from "./dom.js";
import { answer, refuse, state } from "./link.js";

const field = $("scan");
const byTouch = matchMedia("(pointer: coarse)").matches;
/** The step at the scan's first character. */
let begunAt = null;

export const focus = () => field.focus({ preventScroll: true });

function begin() {
  if (!field.value) begunAt = state.step;
}

function send() {
  const text = field.value;
  field.value = "";
  if (byTouch) field.inputMode = "none";
  if (!text.trim()) return;
  if (begunAt === state.step && state.actions.includes("text")) {
    refuse(null);
    answer("text", { text });
  } else if (state.actions.includes("text")) {
    refuse("That scan began too soon, and was ignored. Scan again.");
  } else {
    refuse(`That scan was ignored: ${state.question ? "answer the question first" : "wait for the verdict"}.`);
  }
}

export function key(event) {
  // GS1 labels end a field with the character GS, which a scanner types as Ctrl-].
  const isSeparator = event.ctrlKey && event.key === "]";
  const isCharacter = event.key.length === 1 && !event.metaKey && (!event.ctrlKey || event.altKey);
  if (isCharacter || isSeparator) {
    focus();
    begin();
  }
  if (isSeparator) {
    event.preventDefault();
    field.value += "\x1d";
  } else if (event.target === field && (event.key === "Enter" || (event.key === "Tab" && field.value))) {
    event.preventDefault();
    send();
  } else if (event.ctrlKey && (event.key === "j" || event.key === "m")) {
    // Some scanners type the end of a line like this, and a browser would open a window.
    event.preventDefault();
    send();
  }
}

export function show() {
  const wanted = state.actions.includes("text");
  field.classList.toggle("wanted", wanted);
  field.placeholder = { serial: "Scan or type the serial", reason: "Type the reason" }[state.question?.kind] ??
    "Scans are ignored now";
}

field.addEventListener("beforeinput", begin);
// A tablet's own keyboard comes up only when the field is tapped.
if (byTouch) field.inputMode = "none";
field.addEventListener("pointerdown", () => (field.inputMode = "text"));
$("inspection").addEventListener("click", () => getSelection().isCollapsed && focus());

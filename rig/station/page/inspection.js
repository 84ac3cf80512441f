// Scan, test, verdict.

import { $, SETTLE_MS, dress, fill, make, notice, offer, pressOn, write } from "./dom.js";
import { drawCamera, drawPattern, legend } from "./glass.js";
import { answer, refuse, state } from "./link.js";
import * as scanner from "./scanner.js";
import { showCounts, tally, unitRow } from "./standing.js";

const VERDICTS = {
  pass: ["PASS", "good", "pass"],
  fail: ["FAIL", "bad", "fail"],
  inconclusive: ["UNSURE", "caution", "warn"],
  error: ["NO VERDICT", "trouble", "warn"],
};
const SUPPLY = {
  off: ["Safe to touch", "The supply is off.", "safe", "off"],
  on: ["Do not touch", "The module is powered.", "caution", "power"],
  in_doubt: ["Wait 5 s", "The fixture did not confirm that the supply is off. It switches off by itself.", "caution", "warn"],
  always_on: ["Switch off first", "This bench has no power switch.", "caution", "power"],
};

let settleTimer = 0;

const isScan = () => state.question?.kind === "serial";
const chosen = () => [...$("choices").querySelectorAll("[aria-pressed=true]")].map((button) => button.value);

function headline() {
  const { question, test } = state;
  if (test?.verdict) return VERDICTS[test.verdict];
  if (isScan()) return ["READY", "plain", "scan"];
  if (question) return [question.kind === "look" || question.kind === "cosmetics" ? "LOOK" : "ANSWER", "busy", "ask"];
  return [state.supply === "on" ? "TESTING" : "WAIT", "busy", "wait"];
}

function showBanner() {
  const { question, test } = state;
  const [word, tone, shape] = headline();
  dress($("banner"), tone, shape);
  $("banner").classList.toggle("compact", question ? !isScan() : !test?.verdict && !state.camera);
  write($("word"), word);
  write($("serial"), test?.serial ?? "");
  const uncounted = test?.verdict === "error" ? "This does not count. Test the unit again. Cause: " : "";
  write($("cause"), uncounted + (test?.reason ?? ""));
  $("progress").hidden = state.supply !== "on";
  if (test) $("progress").value = test.done / test.total;

  const [advice, why, supplyTone, supplyShape] = SUPPLY[state.supply];
  dress($("supply"), supplyTone, supplyShape);
  write($("supply").querySelector("strong"), advice);
  write($("supply").querySelector("span"), why);
}

function showRecordButton() {
  const count = chosen().length;
  write($("record").firstElementChild, count ? `Record ${count} defect${count === 1 ? "" : "s"}` : "No defects");
}

function choiceButton(cosmetic) {
  const button = make("button", { value: cosmetic.name, ariaPressed: "false" },
    cosmetic.name, make("small", {}, cosmetic.class));
  button.onclick = (event) => {
    button.ariaPressed = String(button.ariaPressed !== "true");
    showRecordButton();
    // Someone who came here with Tab keeps their place.
    if (event.detail === 0) event.stopPropagation();
  };
  return button;
}

function beginStep() {
  const { question } = state;
  $("prompt").dataset.step = state.step;
  $("answers").classList.add("settling");
  clearTimeout(settleTimer);
  settleTimer = setTimeout(() => $("answers").classList.remove("settling"), SETTLE_MS);
  $("choices").replaceChildren(...(question?.choices ?? []).map(choiceButton));
  showRecordButton();
  $("pattern-frame").hidden = !question?.pattern.length;
  if (question?.pattern.length) drawPattern($("pattern"), question.pattern);
  scanner.focus();
}

function showQuestion() {
  const { question } = state;
  write($("question"), question?.text ?? (state.supply === "on" ? "Leave the module in the socket." : "One moment."));
  $("no-glass").hidden = !(question?.kind === "look" && state.practice.length);
  offer($("yes"), state, "yes");
  offer($("no"), state, "no");
  offer($("record"), state, "cosmetics");
  offer($("back"), state, "back");
  offer($("amend"), state, "amend");
  write($("amend").firstElementChild, `Cosmetic defect on ${question?.can_amend}`);
  offer($("look-over"), state, "look_over");
  write($("look-over").firstElementChild, isScan() ? "Look over the next unit, lit" : "Cosmetic defect");
  $("look-over").ariaPressed = String(state.look_over);
  offer($("abandon"), state, "stop", question?.kind === "reason" || state.supply === "on");
  write($("abandon"), state.supply === "on" ? "Switch off, without a verdict" : "Do not test it again");
  scanner.show();
}

function showCamera() {
  const { camera } = state;
  // A good unit's last picture may be from between two patterns, and would look like a fault.
  $("camera-frame").hidden = !camera?.frame || state.test?.verdict === "pass";
  if (!camera) return;
  const what = [
    `${state.simulated ? "Simulated camera" : "Camera"}, ${state.supply === "on" ? "live" : "during the test"}`,
    ...(camera.glass ? legend(camera.glass) : []),
  ];
  write($("camera-caption"), what.join(" · "));
  drawCamera($("camera"), camera);
}

function outlook(lot) {
  const lines = lot.damaged.map((file) => notice(file, "bad"));
  if (lot.certain === "reject") lines.push(notice("The lot is certain to be rejected. You may stop.", "bad"));
  else if (lot.decision === "accept") lines.push(notice("The lot can be accepted.", "good"));
  return lines;
}

function practiceButton({ label, fault }) {
  const scan = () => answer("text", { text: `SIM-${String(state.lot.inspected + 1).padStart(4, "0")}`, fault });
  return make("button", { onclick: scan }, label);
}

function showStanding() {
  const { lot } = state;
  write($("tally"), tally(lot));
  $("sample").value = lot.inspected / lot.sample;
  showCounts($("counts"), lot);
  fill($("outlook"), [lot.damaged, lot.certain, lot.decision], () => outlook(lot));
  const decided = lot.decision !== "incomplete";
  fill($("finish"), decided, () => [decided ? "Decide and sign off " : "Put the lot aside ", make("kbd", {}, "F9")]);
  $("finish").classList.toggle("primary", decided);
  $("finish").disabled = !isScan();
  $("practice").hidden = !state.practice.length;
  fill($("practice-units"), state.practice, () => state.practice.map(practiceButton));
  for (const button of $("practice-units").children) button.disabled = !isScan();
  $("recent-card").hidden = !lot.recent.length;
  fill($("recent"), lot.recent, () => lot.recent.map((unit) => unitRow(unit)));
}

export function show(entered) {
  if (entered || String(state.step) !== $("prompt").dataset.step) beginStep();
  showBanner();
  showQuestion();
  showCamera();
  showStanding();
}

/** Answers are on keys that are no part of any label. */
export function key(event) {
  scanner.key(event);
  pressOn(event, "F2", $("yes"), $("record"));
  pressOn(event, "F4", $("no"), $("amend"));
  pressOn(event, "F7", $("look-over"));
  pressOn(event, "Escape", $("back"));
  // Some scanners send F9 inside a label.
  if (!$("scan").value) pressOn(event, "F9", $("finish"));
}

function reply(action, fields) {
  if ($("answers").classList.contains("settling")) return;
  refuse(null);
  answer(action, fields);
}

$("yes").onclick = () => reply("yes");
$("no").onclick = () => reply("no");
$("back").onclick = () => reply("back");
$("record").onclick = () => reply("cosmetics", { cosmetics: chosen() });
$("abandon").onclick = () => {
  $("scan").value = "";
  reply("stop");
};
$("amend").onclick = () => answer("amend");
$("look-over").onclick = () => answer("look_over");
$("finish").onclick = () => answer("stop");

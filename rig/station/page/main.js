import * as decision from "./decision.js";
import { $, fill, notice, write } from "./dom.js";
import * as inspection from "./inspection.js";
import { follow, state } from "./link.js";
import * as lots from "./lots.js";

const REFUSAL_MS = 6000;
const stages = { lots, inspection, decision };
let shownStage = null;
let refusal = null;
let refusalTimer = 0;

function showNotices() {
  if (!state) return;
  const notices = refusal ? [...state.notices, { text: refusal, tone: "caution" }] : state.notices;
  fill($(state.stage).querySelector(".notices"), notices, () => notices.map((it) => notice(it.text, it.tone)));
}

function show() {
  const { lot, stage } = state;
  const entered = stage !== shownStage;
  if (entered) refusal = null;
  shownStage = stage;
  $("lost").hidden = true;
  $("simulated").hidden = !state.simulated;
  for (const name of Object.keys(stages)) $(name).hidden = name !== stage;
  write($("where"), lot ? `Lot ${lot.id} · ${lot.model} · ${lot.supplier}` : "");
  write($("who"), lot ? state.inspector : "");
  decision.dropStaleDialog();
  showNotices();
  stages[stage].show(entered);
}

/** Nothing of the old state stays in view, least of all that the socket is safe. */
function lost(why) {
  shownStage = null;
  for (const name of Object.keys(stages)) $(name).hidden = true;
  decision.dropStaleDialog();
  write($("lost-why"), why);
  $("lost").hidden = false;
}

function refused(why) {
  refusal = why;
  clearTimeout(refusalTimer);
  if (why) refusalTimer = setTimeout(() => refused(null), REFUSAL_MS);
  showNotices();
}

document.addEventListener("keydown", (event) => stages[shownStage]?.key?.(event), true);
// The token is in a cookie by now, and need not stay on the screen.
history.replaceState(null, "", location.pathname);
follow({ state: show, lost, refused });

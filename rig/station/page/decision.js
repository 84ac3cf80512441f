// The lot's decision, its waivers and its sign-off.

import { $, SETTLE_MS, dress, fill, make, notice, offer, pressOn, write } from "./dom.js";
import { answer, state } from "./link.js";
import { showCounts, tally, unitRow } from "./standing.js";

const DECISIONS = { accept: ["good", "pass"], reject: ["bad", "fail"], incomplete: ["caution", "wait"] };
const dialog = $("dialog");
let dialogStep = null;

/** Enter confirms nothing here, as a stray scan ends with it. */
function confirmFirst(action, { title, text, verb, needsReason, fields }) {
  const opened = performance.now();
  dialogStep = state.step;
  write($("dialog-title"), title);
  write($("dialog-text"), text);
  write($("dialog-yes").firstElementChild, verb);
  $("dialog-why").hidden = !needsReason;
  $("dialog-reason").value = "";
  $("dialog-by").value = state.inspector;
  $("dialog-yes").onclick = () => {
    if (performance.now() - opened < SETTLE_MS) return;
    if ((needsReason && !$("dialog-reason").reportValidity()) || !$("dialog-by").reportValidity()) return;
    dialog.close();
    answer(action, { ...fields, text: $("dialog-reason").value, by: $("dialog-by").value }, dialogStep);
  };
  dialog.showModal();
}

export function dropStaleDialog() {
  if (state?.step !== dialogStep) dialog.close();
}

function waiveButton({ serial }) {
  const waive = () => confirmFirst("waive", {
    title: `Waive ${serial}`,
    text: "It failed, and then passed a retest. Say why the failure was not the unit's. The decision will show that.",
    verb: "Waive",
    needsReason: true,
    fields: { serial },
  });
  return make("button", { onclick: waive }, "Waive");
}

function showLines(id, lines) {
  $(`${id}-card`).hidden = !lines.length;
  fill($(id), lines, () => lines.map((line) => make("li", {}, line)));
}

export function show(entered) {
  const { lot } = state;
  dress($("outcome"), ...DECISIONS[lot.decision]);
  write($("outcome-word"), lot.decision.toUpperCase());
  write($("outcome-state"), lot.closed ? "Signed off and closed" : "Not signed off");
  write($("outcome-reason"), lot.reason);
  offer($("sign-off"), state, "sign_off");
  offer($("go-on"), state, "inspect");
  write($("go-on"), lot.inspected < lot.sample ? "Go on inspecting" : "Retest a unit");
  offer($("reopen"), state, "reopen");
  offer($("to-lots"), state, "list");
  $("report").href = lot.report;
  $("table").href = lot.table;
  write($("final-tally"), tally(lot));
  showCounts($("final-counts"), lot);
  fill($("damaged"), lot.damaged, () => lot.damaged.map((file) => notice(file, "bad")));
  $("failed-card").hidden = !lot.failed.length;
  fill($("failed"), [lot.failed, lot.closed], () =>
    lot.failed.map((unit) => unitRow(unit, unit.can_waive && !lot.closed && waiveButton(unit))));
  showLines("notes", lot.notes);
  showLines("history", lot.history);
  if (entered) document.activeElement.blur();
}

export function key(event) {
  pressOn(event, "F2", $("dialog-yes"), $("sign-off"));
}

$("sign-off").onclick = () => confirmFirst("sign_off", {
  title: `Sign off lot ${state.lot.id} as ${state.lot.decision.toUpperCase()}`,
  text: "This closes the lot. Reopening it needs a reason.",
  verb: "Sign off",
});
$("reopen").onclick = () => confirmFirst("reopen", {
  title: `Reopen lot ${state.lot.id}`,
  text: "The sign-off stays in the lot's history, with this reason.",
  verb: "Reopen",
  needsReason: true,
});
$("go-on").onclick = () => answer("inspect");
$("to-lots").onclick = () => answer("list");
$("dialog-no").onclick = () => dialog.close();

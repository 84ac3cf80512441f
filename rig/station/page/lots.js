// Opening a lot, or resuming one.

import { $, fill, make } from "./dom.js";
import { answer, state } from "./link.js";

const form = $("open");
const field = (name) => form.querySelector(`[name=${name}]`);

function asInspector(action, fields) {
  if ($("by").reportValidity()) answer(action, { ...fields, by: $("by").value });
}

function open(changes) {
  if (form.reportValidity()) asInspector("open", { ...Object.fromEntries(new FormData(form)), ...changes });
}

function showBacklights() {
  const variants = state.models.find((model) => model.name === field("model").value)?.backlights ?? [];
  fill(field("backlight"), variants, () => [
    make("option", { value: "" }, variants.length === 1 ? "Measured if the bench suits it" : "Not measured"),
    ...variants.map((variant) => make("option", {}, variant)),
  ]);
}

function startAfresh() {
  form.reset();
  $("by").value = state.inspector;
  if (state.practice.length) {
    let number = 1;
    while (state.lots.some((lot) => lot.id === `PRACTICE-${number}`)) ++number;
    field("model").value = "MI1602K";
    field("size").value = "5";
    field("supplier").value = "Practice";
    field("order").value = `PRACTICE-${number}`;
  }
  // No field has the focus, so a stray scan fills none.
  document.activeElement.blur();
}

function lotRow(lot) {
  const standing = lot.decision === "incomplete" ? `${lot.inspected} of ${lot.sample}` : lot.decision;
  return make("li", {},
    make("div", {},
      make("b", {}, lot.id),
      make("small", {}, [lot.model, lot.supplier, lot.opened.slice(0, 10), lot.closed && "signed off"].filter(Boolean).join(" · "))),
    standing && make("span", { className: `badge ${lot.decision}` }, standing),
    make("button", { onclick: () => asInspector("resume", { id: lot.id }) }, lot.closed ? "View" : "Resume"));
}

function supplierChoices() {
  const choice = (label, changes) => make("button", { type: "button", onclick: () => open(changes) }, label);
  return [
    ...state.suppliers_alike.map((supplier) => choice(supplier, { supplier })),
    choice("A new supplier", { new_supplier: true }),
  ];
}

export function show(entered) {
  fill(field("model"), state.models, () => [
    make("option", { value: "" }, "Choose"),
    ...state.models.map((model) => make("option", { value: model.name, title: model.description }, model.name)),
  ]);
  if (entered) startAfresh();
  showBacklights();
  fill($("suppliers"), state.suppliers, () => state.suppliers.map((value) => make("option", { value })));
  fill($("alike-choices"), state.suppliers_alike, supplierChoices);
  $("alike").hidden = !state.suppliers_alike.length;
  $("no-lots").hidden = state.lots.length > 0;
  fill($("lot-list"), state.lots, () => state.lots.map(lotRow));
}

/** A scanner ends each field with Enter, which moves on. Only the button opens the lot. */
export function key(event) {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const stops = [$("by"), ...form.querySelectorAll("input, select, #open-lot")].filter(
    (stop) => !stop.closest("details:not([open])"));
  stops[stops.indexOf(event.target) + 1].focus();
}

form.onsubmit = (event) => {
  event.preventDefault();
  open({});
};
field("model").onchange = showBacklights;
$("refresh").onclick = () => answer("list");

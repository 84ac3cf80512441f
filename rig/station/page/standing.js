// A lot's counts and units, as the inspection and the decision both show them.

import { fill, make } from "./dom.js";

export const tally = (lot) => `${lot.inspected} of ${lot.sample} inspected`;

export function showCounts(table, lot) {
  const row = (cell, texts, className = "") =>
    make("tr", { className }, ...texts.map((text) => make(cell, {}, String(text))));
  fill(table, [lot.counts, lot.severity], () => [
    make("caption", {}, `Plan for ${lot.severity} inspection`),
    row("th", ["Class", "Sample", "Defective", "Rejects at"]),
    ...lot.counts.map((count) =>
      row("td", [count.class, `${count.inspected} of ${count.plan.n}`, count.defective, count.plan.re], count.decision)),
  ]);
}

export function unitRow(unit, ...more) {
  const good = unit.result === "pass" || unit.result === "waived";
  const serial = unit.report ? make("a", { href: unit.report, target: "_blank" }, unit.serial) : unit.serial;
  return make("li", {},
    make("div", {}, make("b", {}, serial), unit.reason && make("small", {}, unit.reason)),
    make("span", { className: `badge ${good ? unit.result : "fail"}` }, good ? unit.result : `fail, ${unit.result}`),
    ...more);
}

#include "reports/records/bench_record.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"

namespace lcdrig {

std::string BenchRecord::text() const {
  std::string title = name == lcdrig::name(kind) ? name : fmt::format("{} ({})", name, lcdrig::name(kind));
  if (firmware.empty()) return title;
  if (on_jumpers() && !board.empty())
    title += fmt::format(", {}{} with jumper wires", upper(board.substr(0, 1)), board.substr(1));
  return fmt::format("{}, firmware {}, {}", title, firmware,
                     sample_rate ? fmt::format("{} at {}", analyzer.empty() ? "analyzer" : analyzer,
                                               format_rate(*sample_rate))
                                 : "no analyzer");
}

void describe(Json& json, BenchRecord& bench) {
  json.field("kind", bench.kind, "virtual means that nothing was measured on a real module");
  json.field("name", bench.name);
  json.field("firmware", bench.firmware, "its version; empty if the fixture never answered");
  json.unless_empty("board", bench.board);
  json.unless_empty("circuit", bench.circuit);
  json.unless_empty("unproved", bench.unproved, "what a pass on this bench says nothing of");
  json.unless_empty("analyzer", bench.analyzer);
  json.field("samplerate_hz", bench.sample_rate);
  json.field("power_switch", bench.power_switch);
  json.field("switched_off", bench.switched_off, "whether the fixture confirmed that at the end");
  json.field("time_s", bench.time, "on the fixture's clock, link transfers included");
  json.field("floor_s", bench.floor, "the part that the module's busy periods and datasheet waits force");
  json.field("round_trips", bench.round_trips, "request and reply pairs");
  json.field("retries", bench.retries, "requests sent again after a damaged or lost frame");
  if (json.has_group("glitches", bench.glitches > 0))
    json.defaulted("glitches", bench.glitches,
                   "on E, seen only by the analyzer; the cases that had one were run again");
  json.unless_empty("reference_checked", bench.reference_checked,
                    "when it last passed a check against a reference module, in UTC");
  if (json.has_group("reference_due", bench.reference_due))
    json.defaulted("reference_due", bench.reference_due, "such a check was overdue, or the last one failed");
  json.unless_empty("file", bench.file, "the text of the bench file, without the camera's login");
  json.unless_empty("simulation", bench.simulation, "the options that made the virtual part and bench");
}

}  // namespace lcdrig

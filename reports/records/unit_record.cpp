#include "reports/records/unit_record.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/records/report_name.hpp"

namespace lcdrig {

std::string Diagnosis::in_one_line() const {
  std::string line;
  for (std::size_t count = 0; const std::string_view part : split(text, '\n'))
    line += fmt::format("{}{}", spelled("", ": ", "; ").at(std::min<std::size_t>(count++, 2)), part);
  return line;
}

std::string UnitRecord::resemblance() const {
  if (!resembles) return {};
  return resembles->empty() ? "none of the known controllers" : "the " + join(*resembles, " or the ");
}

std::string UnitRecord::reason() const {
  if (!error.empty()) return error;
  if (!diagnosis.empty()) return diagnosis.front().in_one_line();
  const auto worst = std::ranges::max_element(checks, {}, &Check::outcome);
  if (verdict == Verdict::pass || worst == checks.end()) return {};
  return fmt::format("{}: {}", worst->id, worst->message);
}

static void describe(Json& json, Diagnosis& diagnosis) {
  json.field("text", diagnosis.text, "a plain first line, and perhaps more with the evidence");
  json.unless_empty("cause", diagnosis.cause, "the check or group of checks that it goes by");
  json.field("signals", diagnosis.signals);
  json.field("pins", diagnosis.pins, "this model's connector pin numbers");
  json.unless_empty("board_pins", diagnosis.board_pins,
                    "on jumper wires: the board's pins for those signals");
}

void describe(Json& json, ProfileVersion& profile) {
  json.field("name", profile.name);
  json.field("revision", profile.revision);
}

void describe(Json& json, LotEntry& entry) {
  json.field("id", entry.id);
  json.field("supplier", entry.supplier);
  json.field("order", entry.order);
  json.unless_empty("retest_reason", entry.retest_reason);
  json.field("sequence", entry.sequence, "rises in the order in which the lot's reports were stored");
  json.unless_empty("inspector", entry.inspector);
  json.unless_empty("date_code", entry.date_code, "from the unit's own label, or else the delivery's");
  json.unless_empty("batch", entry.batch, "from the unit's own label, or else the delivery's");
}

void describe(Json& json, UnitRecord& record) {
  json.field("verdict", record.verdict);
  json.field("model", record.model);
  json.field("serial", record.serial);
  json.unless_empty("error", record.error, "with the verdict error: what to check on the bench");
  Tally tally = Tally::of(record.checks);
  json.field("summary", tally, "how many checks had each outcome");
  json.field("tool", record.tool);
  json.field("model_profile", record.model_profile);
  json.field("controller_profile", record.controller_profile);
  json.field("started", record.started, "in UTC");
  json.field("wall_time_s", record.wall_time);
  json.field("bench", record.bench);
  json.unless_empty("filter", record.filter, "if present, only some cases were run");
  json.field("strict", record.strict);
  json.defaulted("thorough", record.thorough, "whether the cases ran in their longer form");
  json.field("looked", record.looked, "whether an operator or a camera judged the glass");
  json.field("lot", record.lot);
  json.unless_empty("soak", record.soak, "for a run of `--repeat`: when the first of the runs started");
  json.field("oscillator_khz", record.oscillator, "estimated from busy times");
  json.field("execution_us", record.execution);
  json.field("flag_delay", record.flag_delay, "from E falling until BF rises; absent if no delay was seen");
  json.field(
      "resembles", record.resembles,
      "the known controllers that it fits; only if its own is unknown, or if it fails that one's timing");
  json.field("vdd_v", record.vdd);
  json.field("idd_ma", record.idd);
  json.field("backlight_ma", record.backlight);
  json.field("readback", record.readback, "the row and column pattern as read back from DDRAM");
  json.field("glass", record.glass, "what a camera found, if there was one and it found the dots");
  json.field("diagnosis", record.diagnosis, "likely causes, best first");
  json.unless_empty("cosmetics", record.cosmetics, "defects that the inspector recorded");
  json.unless_empty("capture", record.capture, "the sigrok session beside this file");
  json.field("checks", record.checks);
}

std::string report_stem(const UnitRecord& record, int attempt) {
  std::string time = record.started.substr(0, 19);
  std::erase_if(time, [](char c) { return c == '-' || c == ':'; });
  return fmt::format("{}_{}Z{}", record.serial.empty() ? "unit" : file_name_for(record.serial), time,
                     attempt == 1 ? "" : fmt::format("-{}", attempt));
}

void store_capture(UnitRecord& record, const std::filesystem::path& folder,
                   const std::optional<std::string>& capture) {
  try {
    if (capture) write_file(folder / record.capture, *capture);
  } catch (const BenchError&) {
    record.capture.clear();
  }
}

std::filesystem::path store(UnitRecord& record, const std::filesystem::path& folder,
                            const std::optional<std::string>& capture) {
  for (int attempt = 1;; ++attempt) {
    const std::string stem = report_stem(record, attempt);
    std::error_code ignored;
    if (exists(folder / (stem + ".sr"), ignored)) continue;
    // The record goes first, so that on a disk with room for only one of them it is the record that is kept.
    record.capture = capture ? stem + ".sr" : "";
    const auto file = folder / (stem + ".json");
    if (!create_file(file, to_json(record))) continue;
    store_capture(record, folder, capture);
    return file;
  }
}

}  // namespace lcdrig

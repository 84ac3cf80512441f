#include "decoders/hd44780/check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/json.hpp"

namespace lcdrig {
namespace {

constexpr std::array<Seconds, 3> kTimeUnits{1ns, 1us, 1ms};

}  // namespace

Measurement Measurement::of(Seconds measured, Seconds uncertainty, Bound bound, Seconds limit,
                            std::string source) {
  const Unit unit = limit < 2us ? Unit::ns : Unit::us;
  const Seconds one = kTimeUnits[index_of(unit)];
  return {measured / one, uncertainty / one, limit / one, bound, unit, std::move(source)};
}

double Measurement::margin() const {
  return (bound == Bound::min ? measured - limit : limit - measured) / (limit > 0 ? limit : 1);
}

std::string Measurement::text(double number) const {
  if (index_of(unit) < kTimeUnits.size()) return format_duration(number * kTimeUnits[index_of(unit)]);
  return fmt::format("{:.{}f} {}", number, number < 20 ? 2 : 0, name(unit));
}

std::string Measurement::text() const {
  return fmt::format("{} ± {}, at {} {}", text(measured), text(uncertainty),
                     bound == Bound::min ? "least" : "most", text(limit));
}

void Check::merge(const Check& other) {
  checked += other.checked;
  const bool closer =
      other.measurement && (!measurement || other.measurement->margin() < measurement->margin());
  if (other.outcome > outcome) count = 0;
  if (other.outcome > outcome || (other.outcome == outcome && closer)) {
    outcome = other.outcome;
    measurement = other.measurement;
    message = other.message;
    settling_rate = other.settling_rate;
  }
  if (other.outcome == outcome) count += other.count;
  occurrences.insert(occurrences.end(), other.occurrences.begin(), other.occurrences.end());
  std::ranges::stable_sort(occurrences, std::greater{}, &Occurrence::outcome);
  // One example of what the analyzer could not resolve says all that there is to say.
  const auto unresolved = std::ranges::find(occurrences, Outcome::unresolved, &Occurrence::outcome);
  if (unresolved != occurrences.end()) {
    for (auto later = unresolved + 1; later != occurrences.end(); ++later) unresolved->count += later->count;
    occurrences.erase(unresolved + 1, occurrences.end());
  }
  if (occurrences.size() > kMostOccurrences) occurrences.resize(kMostOccurrences);
}

void Check::soften() {
  outcome = std::min(outcome, Outcome::warn);
  for (Occurrence& occurrence : occurrences) occurrence.outcome = std::min(occurrence.outcome, Outcome::warn);
}

static void describe(Json& json, Waveform& waveform) {
  json.field("lines", waveform.lines, "the probed lines: bits 0-7 are DB0-7, then RS, R/W and E");
  json.field("times_ns", waveform.times, "from time_s");
  json.field("levels", waveform.levels, "from each time on, with the bits of `lines`");
  json.field("resumes_at", waveform.resumes_at, "if not 0, edges before this index were left out");
  json.require(waveform.times.size() == waveform.levels.size(), "levels", "must be as long as times_ns");
}

static void describe(Json& json, Occurrence& occurrence) {
  json.field("outcome", occurrence.outcome);
  json.field("count", occurrence.count, "findings like this one");
  json.field("time_s", occurrence.start, "the start of the interval, in the capture's time");
  json.field("end_s", occurrence.end);
  json.field("text", occurrence.text);
  json.unless_empty("symptom", occurrence.symptom);
  json.unless_empty("cure", occurrence.cure);
  json.unless_empty("case", occurrence.test_case, "the case that caused it");
  json.field("waveform", occurrence.waveform);
}

void describe(Json& json, Check& check) {
  json.field("id", check.id);
  json.field("outcome", check.outcome, "the worst that occurred");
  json.field("count", check.count, "how often that outcome occurred");
  json.field("checked", check.checked, "how often the check was made");
  if (json.has_group("measured", check.measurement.has_value())) {
    Measurement& worst = check.measurement ? *check.measurement : check.measurement.emplace();
    json.defaulted("measured", worst.measured, "the worst measurement");
    json.defaulted("uncertainty", worst.uncertainty, "either way");
    json.defaulted("limit", worst.limit);
    json.defaulted("bound", worst.bound, "whether the limit is a minimum or a maximum");
    json.defaulted("unit", worst.unit, "of measured, uncertainty and limit");
    json.defaulted("source", worst.source, "of the limit");
  }
  json.unless_empty("message", check.message, "why it was skipped, or what went wrong");
  json.unless_empty("counts_as", check.counts_as,
                    "the cause that this failure follows from, which decides its class of defect");
  json.field("settling_rate_hz", check.settling_rate,
             "the sample rate that would settle an unresolved check");
  json.unless_empty("occurrences", check.occurrences, "the first of each kind of finding, worst first");
}

}  // namespace lcdrig

#include "reports/records/reference_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lcdrig {
namespace {

using Gauge = ReferenceRecord::Gauge;

/// Of the mean. No datasheet gives these: they leave room for a workshop's swings of temperature.
constexpr Each<Gauge, double> kMostChange{{0.05, 0.02, 0.10, 0.10}};

std::optional<double> value_of(const UnitRecord& run, Gauge gauge) {
  const auto plain = [](const auto& value) { return value ? std::optional{value->value} : std::nullopt; };
  return Each<Gauge, std::optional<double>>{
      {plain(run.oscillator), plain(run.vdd), plain(run.idd), plain(run.backlight)}}[gauge];
}

std::optional<ReferenceRecord::Reading> reading_of(const std::vector<UnitRecord>& runs, Gauge gauge) {
  std::vector<double> values;
  for (const UnitRecord& run : runs) {
    if (const auto value = value_of(run, gauge)) values.push_back(*value);
  }
  if (values.empty()) return std::nullopt;
  const auto [least, most] = std::ranges::minmax(values);
  return {{std::reduce(values.begin(), values.end()) / static_cast<double>(values.size()), most - least, {}}};
}

}  // namespace

ReferenceRecord judge_reference(const std::vector<UnitRecord>& runs,
                                const std::vector<ReferenceRecord>& earlier) {
  const UnitRecord& worst = *std::ranges::max_element(runs, {}, [](const UnitRecord& run) {
    return std::pair{run.verdict == Verdict::error, run.verdict != Verdict::pass};
  });
  ReferenceRecord record{worst.verdict,        worst.reason(),    worst.model, worst.serial,
                         runs.front().started, runs.back().bench, runs.size(), {}};
  const auto first = std::ranges::find_if(earlier, [&](const ReferenceRecord& each) {
    return each.verdict == Verdict::pass && each.bench.kind == record.bench.kind &&
           each.model == record.model && each.serial == record.serial;
  });
  for (const Gauge gauge : all<Gauge>()) {
    auto reading = reading_of(runs, gauge);
    if (!reading) continue;
    if (first != earlier.end() && first->readings.contains(gauge))
      reading->drift = reading->mean - first->readings.at(gauge).mean;
    record.readings[gauge] = *reading;
    const double most = kMostChange[gauge] * reading->mean;
    const bool drifts = std::abs(reading->drift.value_or(0)) > most;
    if (record.verdict != Verdict::pass || (!drifts && reading->spread <= most)) continue;
    record.verdict = Verdict::fail;
    record.reason =
        fmt::format("{} {} by more than {:g} %: the bench or the reference module has changed", name(gauge),
                    drifts ? "has drifted since the first check" : "varies between the repeats",
                    100 * kMostChange[gauge]);
  }
  return record;
}

static void describe(Json& json, ReferenceRecord::Reading& reading) {
  json.field("mean", reading.mean);
  json.field("spread", reading.spread, "from the least of the repeats to the greatest");
  json.field("drift", reading.drift, "from this module's first check on this bench");
}

void describe(Json& json, ReferenceRecord& record) {
  json.field("verdict", record.verdict);
  json.unless_empty("reason", record.reason);
  json.field("model", record.model);
  json.field("serial", record.serial);
  json.field("started", record.started, "in UTC");
  json.field("bench", record.bench);
  json.field("repeats", record.repeats);
  json.field("readings", record.readings);
}

}  // namespace lcdrig

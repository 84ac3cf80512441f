#include "decoders/hd44780/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace lcdrig {
namespace {

/// No logic analyzer that a lab is likely to have goes faster.
constexpr Hertz kFastestAnalyzer{4e9};

/// The lowest round rate whose period fits between the measurement and the limit, if sampling is what hides
/// it.
std::optional<Hertz> settling_rate(const Reading& reading) {
  const Picos otherwise = reading.uncertainty - reading.sample_period;
  Picos room = std::chrono::abs(reading.measured - reading.limit) - otherwise;
  if (room <= 0s && otherwise > 0s) return std::nullopt;
  // What was seen for one sample or none may be of any shortness, so the limit itself must be resolved.
  if (reading.measured == 0s) room = reading.limit / 2;
  if (reading.measured <= reading.sample_period) room = std::min(room, reading.limit / 2);
  // Right on the limit, only a much finer grid can tell.
  if (room <= 0s) room = std::max(reading.sample_period / 10, Picos{1});
  const double needed =
      std::max(rate_of(room).value, 1.01 * rate_of(std::max(reading.sample_period, Picos{1})).value);
  if (needed > kFastestAnalyzer.value) return std::nullopt;
  const double decade = std::pow(10.0, std::floor(std::log10(needed)));
  for (const double step : {1.0, 2.0, 2.5, 4.0, 5.0}) {
    if (step * decade >= needed) return Hertz{step * decade};
  }
  return Hertz{10 * decade};
}

}  // namespace

bool Findings::is_new_kind(const Observation& observation) {
  auto& kinds = entries_[observation.id].kinds;
  const auto found = kinds.find({observation.outcome, observation.kind});
  if (found != kinds.end()) ++found->second.count;
  return found == kinds.end();
}

void Findings::keep(const Observation& observation, Explanation explanation) {
  Occurrence occurrence{observation.outcome,
                        1,
                        observation.span.start,
                        observation.span.end,
                        std::move(explanation.text),
                        std::move(explanation.symptom),
                        std::move(explanation.cure),
                        {},
                        {}};
  if (observation.outcome == Outcome::unresolved) {
    const auto rate = observation.reading ? settling_rate(*observation.reading) : std::nullopt;
    occurrence.symptom.clear();
    if (rate) {
      occurrence.cure = fmt::format("sample at {} or faster to settle it", format_rate(*rate));
    } else if (observation.id == CheckId::execution_time) {
      occurrence.cure = "only status reads that come closer together can settle it";
    } else {
      occurrence.cure = "it lies too near its limit for any analyzer to settle: leave more room";
    }
  } else if (history_ != nullptr) {
    occurrence.waveform = history_->around(observation.span);
  }
  entries_[observation.id].kinds.emplace(std::pair{observation.outcome, observation.kind},
                                         std::move(occurrence));
}

Check Findings::check(CheckId id) const {
  const Entry& entry = entries_[id];
  Check found{std::string{name(id)}, entry.outcome, entry.count, entry.checked, {}, {}, {}, {}};
  if (const auto& worst = entry.worst) {
    found.measurement = Measurement::of(worst->measured, worst->uncertainty, worst->bound, worst->limit,
                                        worst->source->citation());
    if (entry.outcome == Outcome::unresolved) found.settling_rate = settling_rate(*worst);
  }
  for (const auto& [kind, occurrence] : entry.kinds) found.occurrences.push_back(occurrence);
  std::ranges::sort(found.occurrences, {}, &Occurrence::start);

  Check result{found.id, Outcome::skipped, 0, 0, {}, std::string{info(id).idle}, {}, {}};
  result.merge(found);
  if (!result.occurrences.empty()) result.message = result.occurrences.front().text;
  return result;
}

std::vector<Check> Findings::checks() const {
  std::vector<Check> result;
  for (const CheckId id : all<CheckId>()) result.push_back(check(id));
  return result;
}

}  // namespace lcdrig

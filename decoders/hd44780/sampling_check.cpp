#include "decoders/hd44780/sampling_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {

Check too_slow(std::string_view line, Picos sample_period, Picos shortest_pulse) {
  Hertz rate{1e6};
  // Rates that common analyzers offer, until the shortest pulse gets two samples.
  for (const double megahertz : {2, 4, 8, 12, 16, 24, 50, 100}) {
    if (2 * period_of(rate) > std::min(shortest_pulse, sample_period)) rate = {megahertz * 1e6};
  }
  return {.id = std::string{name(CheckId::sample_rate)},
          .outcome = Outcome::unresolved,
          .count = 1,
          .checked = 1,
          .message = fmt::format(
              "at {}, pulses of {} last a single sample, so some may be missing: capture again at "
              "{} or faster",
              format_rate(rate_of(sample_period)), line, format_rate(rate)),
          .settling_rate = rate};
}

Check SamplingCheck::check() const {
  if (std::ranges::any_of(lengths_, &Lengths::some_may_be_missing)) return too_slow("E", period_, shortest_);
  return {.id = std::string{name(CheckId::sample_rate)}, .outcome = Outcome::pass, .count = 1, .checked = 1};
}

}  // namespace lcdrig

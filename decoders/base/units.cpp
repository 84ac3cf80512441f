#include "decoders/base/units.hpp"

#include <fmt/core.h>

#include <cmath>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"

namespace lcdrig {
namespace {

std::string three_digits(double value, std::string_view unit) {
  // A tie must round the same way before and after a trip through JSON.
  value *= 1 + 1e-10;
  const double size = std::abs(value);
  if (size >= 99.95 || size == 0) return fmt::format("{:.0f} {}", value, unit);
  return fmt::format("{:.{}f} {}", value, size >= 9.995 ? 1 : 2, unit);
}

}  // namespace

Picos period_of(Hertz rate) { return Picos{std::llround(std::ceil((1e12 / rate.value) - 1e-3))}; }

Hertz rate_of(Picos period) { return {1e12 / static_cast<double>(period.count())}; }

std::string format_duration(Seconds time) {
  const auto size = std::chrono::abs(time);
  if (size > 0s && size < Nanos{0.00995}) return fmt::format("{:.0f} ps", Nanos{time}.count() * 1000);
  if (size < Nanos{999.5}) return three_digits(Nanos{time}.count(), "ns");
  if (size < Micros{999.5}) return three_digits(Micros{time}.count(), "µs");
  if (size < Millis{999.5}) return three_digits(Millis{time}.count(), "ms");
  return three_digits(time.count(), "s");
}

std::string format_instant(Seconds time) { return fmt::format("{:.6f} ms", Millis{time}.count()); }

std::string format_rate(Hertz rate) {
  if (rate.value >= 1e9) return fmt::format("{:.5g} GHz", rate.value / 1e9);
  if (rate.value >= 1e6) return fmt::format("{:.5g} MHz", rate.value / 1e6);
  if (rate.value >= 1e3) return fmt::format("{:.5g} kHz", rate.value / 1e3);
  return fmt::format("{:.5g} Hz", rate.value);
}

Hertz parse_rate(std::string_view text) {
  std::string hertz = lower(trim_typed(text));
  // Analyzers' makers write 24 MS/s, 24 MSa/s or 24 Msps.
  for (const std::string_view samples : {"sa/s", "s/s", "sps"}) {
    if (hertz.ends_with(samples)) hertz.erase(hertz.size() - samples.size());
  }
  const auto rate = typed_quantity(
      hertz,
      {{"", 1}, {"hz", 1}, {"k", 1e3}, {"khz", 1e3}, {"m", 1e6}, {"mhz", 1e6}, {"g", 1e9}, {"ghz", 1e9}});
  if (!rate || *rate < 1 || *rate > 1e12) {
    throw InputError(
        fmt::format("{} is no sample rate: give 1 Hz to 1000 GHz, such as 24M or 500k", quote(text)));
  }
  return {*rate};
}

Picos parse_duration(std::string_view text) {
  const auto seconds = typed_quantity(text, {{"", 1},
                                             {"s", 1},
                                             {"sec", 1},
                                             {"secs", 1},
                                             {"second", 1},
                                             {"seconds", 1},
                                             {"ms", 1e-3},
                                             {"msec", 1e-3},
                                             {"us", 1e-6},
                                             {"µs", 1e-6},
                                             {"ns", 1e-9},
                                             {"min", 60},
                                             {"mins", 60},
                                             {"minute", 60},
                                             {"minutes", 60},
                                             {"h", 3600},
                                             {"hour", 3600},
                                             {"hours", 3600}});
  if (!seconds || *seconds < 0 || *seconds > 86400) {
    throw InputError(fmt::format("{} is no duration: give up to 24 hours, such as 500ms or 2s", quote(text)));
  }
  return picos(Seconds{*seconds});
}

}  // namespace lcdrig

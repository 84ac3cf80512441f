// The result of one check, as the decoder and the suites both give it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/enums.hpp"
#include "decoders/base/units.hpp"
#include "decoders/profiles/signal.hpp"

namespace lcdrig {

class Json;

/// From best to worst.
enum class Outcome : std::uint8_t { skipped, pass, unresolved, warn, fail };
constexpr auto names(Outcome) { return spelled("skipped", "pass", "unresolved", "warn", "fail"); }

enum class Bound : std::uint8_t { min, max };
constexpr auto names(Bound) { return spelled("min", "max"); }

enum class Unit : std::uint8_t { ns, us, ms, volts, milliamps };
constexpr auto names(Unit) { return spelled("ns", "us", "ms", "V", "mA"); }

/// It passes when the whole range that the uncertainty allows meets the limit, and fails when none of it
/// does.
template <class T>
constexpr Outcome judge(T measured, T uncertainty, Bound bound, T limit) {
  const T margin = bound == Bound::min ? measured - limit : limit - measured;
  if (margin >= uncertainty) return Outcome::pass;
  return margin + uncertainty < T{} ? Outcome::fail : Outcome::unresolved;
}

/// Three numbers in one unit.
struct Measurement {
  double measured = 0, uncertainty = 0, limit = 0;
  Bound bound = Bound::min;
  Unit unit = Unit::ns;
  std::string source;

  static Measurement of(Seconds measured, Seconds uncertainty, Bound bound, Seconds limit,
                        std::string source);
  [[nodiscard]] Outcome outcome() const { return judge(measured, uncertainty, bound, limit); }
  /// How much room is left, as a share of the limit. Negative past it.
  [[nodiscard]] double margin() const;
  /// One of the numbers with its unit.
  [[nodiscard]] std::string text(double number) const;
  /// "1.25 µs ± 10 ns, at least 1.20 µs".
  [[nodiscard]] std::string text() const;
};

/// The bus around a finding.
struct Waveform {
  /// The lines that were probed.
  Lines lines = 0;
  /// From the start of the finding, with the levels from then on.
  std::vector<Nanos> times;
  std::vector<Lines> levels;
  /// Edges before this one were left out, if it is not zero.
  std::size_t resumes_at = 0;
};

/// The first of a kind of finding, with the number like it.
struct Occurrence {
  Outcome outcome = Outcome::fail;
  std::uint64_t count = 1;
  Seconds start{}, end{};
  std::string text, symptom, cure;
  std::string test_case;
  std::optional<Waveform> waveform;
};

struct Check {
  std::string id;
  /// The worst that occurred.
  Outcome outcome = Outcome::skipped;
  /// How often that outcome occurred, and how often the check was made.
  std::uint64_t count = 0, checked = 0;
  /// The worst among those with that outcome.
  std::optional<Measurement> measurement;
  /// Why it was skipped, or what went wrong.
  std::string message;
  std::optional<Hertz> settling_rate;
  std::vector<Occurrence> occurrences;
  /// Where a failure follows from a cause that goes by another name: that name. It decides the defect's
  /// class.
  std::string counts_as{};

  static constexpr std::size_t kMostOccurrences = 8;

  /// Adds what another stretch of the same run found for the same check.
  void merge(const Check& other);
  /// Turns failures into warnings.
  void soften();
};

void describe(Json& json, Check& check);

}  // namespace lcdrig

#pragma once

#include <array>

#include "decoders/hd44780/findings.hpp"
#include "decoders/hd44780/strobe.hpp"

namespace lcdrig {

/// Counts how long one kind of pulse or pause was seen for. One that is shorter than a sample is either seen
/// for exactly one, or missed. One that is longer is often seen for two.
class Lengths {
 public:
  void add(Picos length, Picos sample_period) {
    if (2 * length < 5 * sample_period) ++(2 * length < 3 * sample_period ? one_sample_ : two_samples_);
  }
  [[nodiscard]] bool some_may_be_missing() const {
    return one_sample_ >= 3 && one_sample_ > 9 * two_samples_;
  }

 private:
  std::uint64_t one_sample_ = 0, two_samples_ = 0;
};

/// The check `capture.sample_rate`, for a capture that is too slow to hold every pulse of `line`.
Check too_slow(std::string_view line, Picos sample_period, Picos shortest_pulse);

/// Finds out whether pulses of E can have fallen between two samples.
class SamplingCheck {
 public:
  /// `shortest_pulse` is the least that a host may use.
  SamplingCheck(Picos sample_period, Picos shortest_pulse)
      : period_(sample_period), shortest_(shortest_pulse) {}

  void add(const Strobe& strobe) {
    if (period_ <= shortest_ || !strobe.rise_seen) return;
    lengths_[strobe.read() ? 1 : 0].add(strobe.width(), period_);
    if (strobe.previous_fall != kNever) lengths_[2].add(strobe.rise - strobe.previous_fall, period_);
  }
  [[nodiscard]] Check check() const;

 private:
  Picos period_, shortest_;
  /// Of writes, of reads and of the pauses between pulses.
  std::array<Lengths, 3> lengths_{};
};

}  // namespace lcdrig

// A check of a bench against a module that is kept for the purpose.
#pragma once

#include "reports/records/unit_record.hpp"

namespace lcdrig {

struct ReferenceRecord {
  static constexpr Format kFormat{"reference", 1};

  enum class Gauge : std::uint8_t { oscillator, vdd, idd, backlight };
  /// In the unit that the gauge's name ends in.
  struct Reading {
    double mean = 0;
    /// From the least of the repeats to the greatest.
    double spread = 0;
    /// From the mean of this module's first check on this bench.
    std::optional<double> drift;
  };

  Verdict verdict = Verdict::error;
  /// Why it did not pass.
  std::string reason;
  std::string model, serial, started;
  BenchRecord bench;
  std::uint64_t repeats = 0;
  std::map<Gauge, Reading> readings;
};
constexpr auto names(ReferenceRecord::Gauge) {
  return spelled("oscillator_khz", "vdd_v", "idd_ma", "backlight_ma");
}

/// `runs` is not empty. `earlier` is the bench's checks, oldest first.
ReferenceRecord judge_reference(const std::vector<UnitRecord>& runs,
                                const std::vector<ReferenceRecord>& earlier);

void describe(Json& json, ReferenceRecord& record);

}  // namespace lcdrig

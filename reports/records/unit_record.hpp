// The record of one run. Every other output about a unit only formats this.
#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "decoders/glass/glass_record.hpp"
#include "decoders/hd44780/screen.hpp"
#include "reports/records/bench_record.hpp"
#include "reports/records/duration.hpp"
#include "reports/records/verdict.hpp"

namespace lcdrig {

struct Diagnosis {
  /// Its first line is plain. Any others give the evidence.
  std::string text;
  std::vector<Signal> signals;
  /// This model's connector pins.
  std::vector<int> pins;
  /// On jumper wires: those at the other ends.
  std::vector<std::string> board_pins{};
  /// The check or the group of checks that it goes by, in a profile's classes of defect and in summaries.
  std::string cause{};

  [[nodiscard]] std::string in_one_line() const;
};

/// A cosmetic defect is a failed check whose id starts with this.
inline constexpr std::string_view kCosmeticCheck = "cosmetic.";

struct ProfileVersion {
  std::string name;
  int revision = 0;
};

/// Where a unit stands in a lot.
struct LotEntry {
  std::string id, supplier, order;
  /// What the operator gave as the reason for testing a serial again.
  std::string retest_reason;
  /// Counts the lot's reports as they are stored. Benches that share a lot share neither pace nor clock.
  std::uint64_t sequence = 0;
  std::string inspector;
  /// From the unit's own label, or else the delivery's.
  std::string date_code, batch;
};

struct UnitRecord {
  static constexpr Format kFormat{"unit", 1};

  Verdict verdict = Verdict::error;
  std::string model, serial;
  /// With the verdict `error`: what to check.
  std::string error;
  Tool tool;
  ProfileVersion model_profile, controller_profile;
  std::string started;
  Seconds wall_time{};
  BenchRecord bench;
  std::string filter;
  bool strict = false, thorough = false;
  /// Whether an operator or a camera judged the glass.
  bool looked = false;
  std::optional<LotEntry> lot;
  /// What the runs of one soak have in common: when its first run started.
  std::string soak;

  std::optional<Kilohertz> oscillator;
  std::map<Operation, Micros> execution;
  /// From E falling until BF rises, if any delay was seen.
  std::optional<Duration> flag_delay;
  /// The known controllers that its timing and behaviour fit, if that was looked into.
  std::optional<std::vector<std::string>> resembles;
  std::optional<Volts> vdd;
  std::optional<Milliamps> idd, backlight;
  /// What DDRAM held when it was read back with the row and column pattern in it.
  std::optional<Screen> readback;
  /// If a camera found the dots.
  std::optional<GlassRecord> glass;
  std::vector<Diagnosis> diagnosis;
  std::vector<Cosmetic> cosmetics;
  std::vector<Check> checks;
  /// The name of the capture beside the report.
  std::string capture;

  /// "the ST7066U", or nothing if it was not looked into.
  [[nodiscard]] std::string resemblance() const;
  /// In one line: why it did not pass.
  [[nodiscard]] std::string reason() const;
};

void describe(Json& json, ProfileVersion& profile);
void describe(Json& json, LotEntry& entry);
void describe(Json& json, UnitRecord& record);

/// Writes the record, and the capture if there is one, into `folder` under a name that nothing has yet.
/// Returns the record's file. Throws BenchError if the record cannot be written; a capture that cannot is
/// left out.
std::filesystem::path store(UnitRecord& record, const std::filesystem::path& folder,
                            const std::optional<std::string>& capture);

}  // namespace lcdrig

#pragma once

#include "reports/records/unit_record.hpp"

namespace lcdrig {

/// What lots and summaries keep of a report, so that thousands fit in memory.
struct UnitDigest {
  std::string file, model, serial, started, bench, reason;
  Verdict verdict = Verdict::error;
  BenchKind kind = BenchKind::simulated;
  bool looked = false, partial = false;
  std::optional<LotEntry> lot;
  std::vector<std::string> failed_checks;
  std::vector<Cosmetic> cosmetics;
  /// Those of the likeliest cause.
  std::vector<Signal> signals;
  std::vector<int> pins;
  std::optional<Kilohertz> oscillator;
  std::optional<Milliamps> idd;
  std::map<Duty, Micros> execution;
  std::string soak;
  bool power_switch = true, backlight_measured = false;
  /// What the failed checks count as, the likeliest cause first.
  std::vector<std::string> causes{};
  /// Each unresolved check, with what it found.
  std::vector<std::pair<std::string, std::string>> unresolved{};
  std::optional<Volts> vdd{};
  std::optional<Milliamps> backlight{};
  bool reference_due = false;

  [[nodiscard]] std::uint64_t sequence() const { return lot ? lot->sequence : 0; }
};

/// Throws InputError if the record contradicts itself.
UnitDigest digest_of(std::string file, const UnitRecord& record);

struct DamagedFile {
  std::string file, problem;
};

struct Digests {
  /// In the order in which they were tested.
  std::vector<UnitDigest> units;
  std::vector<DamagedFile> damaged;
};

enum class OtherKinds : std::uint8_t { pass_over, are_damage };

/// Reads every report in and below `folder`, on all cores. File names are relative to it.
Digests read_digests(const std::filesystem::path& folder, OtherKinds others);

void describe(Json& json, UnitDigest& digest);
void describe(Json& json, DamagedFile& damaged);

}  // namespace lcdrig

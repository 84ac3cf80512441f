#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/base/json.hpp"

namespace lcdrig {

enum class BenchKind : std::uint8_t { simulated, hardware };
constexpr auto names(BenchKind) { return spelled("virtual", "hardware"); }

/// What every screen and page made from a virtual bench's results says.
inline constexpr std::string_view kSimulatedNotice =
    "SIMULATED on the virtual bench: no real module was measured";

/// The bench that a result comes from.
struct BenchRecord {
  BenchKind kind = BenchKind::simulated;
  std::string name, firmware, analyzer;
  /// As the options spell them. Empty in records from before release 1.2.
  std::string board, circuit;
  /// What a pass on this bench says nothing of.
  std::vector<std::string> unproved;
  std::optional<Hertz> sample_rate;
  bool power_switch = true;
  /// Whether the fixture confirmed at the end that it had switched the module off.
  bool switched_off = false;
  Seconds time{}, floor{};
  std::uint64_t round_trips = 0, retries = 0, glitches = 0;
  /// The text of its bench file, without the camera's login.
  std::string file;
  /// The options that made the virtual part and bench.
  std::vector<std::string> simulation;
  /// When it last passed a check against a reference module, and whether another was due.
  std::string reference_checked{};
  bool reference_due = false;

  [[nodiscard]] bool simulated() const { return kind == BenchKind::simulated; }
  [[nodiscard]] bool on_jumpers() const { return circuit == "jumpers"; }
  /// One line for people.
  [[nodiscard]] std::string text() const;
};

void describe(Json& json, BenchRecord& bench);

}  // namespace lcdrig

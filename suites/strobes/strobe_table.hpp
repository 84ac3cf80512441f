// Which stresses apply to which kind of strobe, and how hard each is applied.
#pragma once

#include <string>
#include <vector>

#include "fixtures/bench/strobe_limits.hpp"

namespace lcdrig {

struct StressRow {
  enum class Kinds : std::uint8_t { all, writes, reads, all_but_status };

  Stress stress = Stress::enable_high;
  /// Completes "a data write fails when ...", with {} for the length.
  std::string_view clause;
  /// The limit that it is held to.
  std::optional<Interval> interval;
  Kinds kinds = Kinds::all;
  bool four_bit_only = false;
  /// It is about the data lines, so each is tried at both levels.
  bool both_levels = false;
  /// It is about the time between two pulses, and not about each nibble.
  bool between_pulses = false;
  bool low_time = false;
  /// It has no limit to go by, and must be given a length or an idle time.
  bool takes_long = false;

  [[nodiscard]] bool applies_to(StrobeKind kind) const;
  [[nodiscard]] bool applies_to(StrobeKind kind, Width width) const {
    return applies_to(kind) && (!four_bit_only || width == Width::four_bit);
  }
};
/// The stresses that are about one thing each.
std::span<const StressRow> stress_table();
const StressRow& row_of(Stress stress);

enum class Strobes : std::uint8_t { stressed, ordinary };
constexpr auto names(Strobes) { return spelled("stressed", "ordinary"); }

/// "E is high for 188 ns, though the datasheet allows 140 ns".
std::string clause_of(const StressedTransfer& transfer, const StrobeLimits& limits);

/// The transfer, with its length raised to the shortest that is sure to be legal. Nothing if the datasheet
/// has no such limit, or BF may not be read so soon.
std::optional<StressedTransfer> made_legal(StressedTransfer transfer, const StrobeLimits& limits);

}  // namespace lcdrig

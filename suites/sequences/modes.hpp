// Sets of modes, chosen so that a few of them hold every combination of any few bits.
#pragma once

#include "suites/sequences/act.hpp"

namespace lcdrig::sequences {

/// The mode bits DL, N, F, I/D, S, D, C and B, the RAM that is selected, and what the cells hold.
struct Mode {
  static constexpr int kBits = 10;

  Function function;
  Direction direction = Direction::increment;
  Shift shift = Shift::none;
  Visible visible{.display = true};
  Memory memory = Memory::ddram;
  /// Inverts the data, and the addresses of work that could be done anywhere. A bit that a fault forces is
  /// seen only where it has the other value.
  bool inverted = false;

  /// Each bit that is set turns one setting from its usual value: DL, N, I/D, S and the RAM first.
  static Mode of(unsigned bits);
  /// With F, I/D, S, D, C and B turned.
  [[nodiscard]] Mode opposite() const;
  [[nodiscard]] Mode in(Memory selected) const;
};

/// How a visit tries the 256 bytes.
enum class Bytes : std::uint8_t {
  not_at_all,
  /// In runs, where the next write covers up what a byte did to the cell under the cursor.
  in_runs,
  /// Each by itself, which takes twice as long. Every address set and the slowest strobes are then tried too.
  singly,
};

/// One filling of the RAMs, and what is tried on it.
struct Visit {
  Mode mode;
  Bytes bytes = Bytes::not_at_all;
  /// For the bytes and the slow strobes. It agrees with `mode` in DL, N and the data, which take long to
  /// change.
  Mode other{};
  /// Adds the passes that show what a step of the address does to any cell. March C- makes such passes on an
  /// 8-bit bus with the usual font.
  bool deep = false;
};

/// Visits that agree in DL and N, and so need only one initialisation.
using Tour = std::vector<Visit>;

/// Twelve visits. Under either N, each value of each mode bit meets both kinds of data in DDRAM, and each
/// value of DL, I/D and the RAM.
std::vector<Tour> every_pair_of_bits();
/// Twenty-four visits, in whose modes any four bits take all sixteen combinations.
std::vector<Tour> every_four_bits();

}  // namespace lcdrig::sequences

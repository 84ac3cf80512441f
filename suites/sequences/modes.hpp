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
  /// Inverts the data, so that a bit which a fault forces is seen to change.
  bool inverted = false;
  /// Does the same for the bytes and the addresses that a tour chooses as it goes.
  bool mirrored = false;
  /// The first of 16 addresses of that RAM, among which work is done that could be done anywhere. A bit of
  /// the address that a fault forces, too, is seen only where it has the other value.
  int window = 0;

  /// Each bit that is set turns one setting from its usual value: DL, N, I/D, S and the RAM first.
  static Mode of(unsigned bits, int window = 0);
};

/// The modes of one tour. They agree in DL, N and the data, which take long to change.
struct TourModes {
  Mode main, second;
};

/// Six tours. In their main modes, any two bits take all four pairs of values. No five do.
std::vector<TourModes> every_pair_of_bits();
/// Twenty-four tours, in whose main modes any four bits take all sixteen combinations.
std::vector<TourModes> every_four_bits();

}  // namespace lcdrig::sequences

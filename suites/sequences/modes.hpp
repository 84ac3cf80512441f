// The modes in which the trials are made.
#pragma once

#include "suites/sequences/specification.hpp"

namespace lcdrig::sequences {

/// The mode bits DL, N, F, I/D, S, D, C and B, the RAM that is selected, and what the cells hold.
struct Mode {
  Function function;
  Direction direction = Direction::increment;
  Shift shift = Shift::none;
  Visible visible{.display = true};
  Memory memory = Memory::ddram;
  /// Inverts the data, and the addresses of work that could be done anywhere. A bit that a fault forces is
  /// seen only where it has the other value.
  bool inverted = false;

  /// What a data transfer adds to the address, and the same as a side.
  [[nodiscard]] int step() const { return direction == Direction::increment ? 1 : -1; }
  [[nodiscard]] Side ahead() const { return step() > 0 ? Side::right : Side::left; }
  [[nodiscard]] Side behind() const { return step() > 0 ? Side::left : Side::right; }

  /// The cell on which most exercises leave the cursor. They write to the cells before it, so that a stray
  /// write to this one shows.
  [[nodiscard]] Place base() const { return base_in(memory); }
  [[nodiscard]] Place base_in(Memory selected) const;
  /// The cell from which so many data transfers lead to the base.
  [[nodiscard]] Place before_base(int transfers) const {
    return {memory, base().address - (transfers * step())};
  }
  /// The byte, inverted if the mode is.
  [[nodiscard]] int data(int byte) const { return (inverted ? ~byte : byte) & 0xFF; }
  /// What the cell is filled with. It differs from the cells on both sides, which differ from each other, and
  /// from the same address of the other RAM, all within the five bits that CGRAM must keep.
  [[nodiscard]] int filling(Place cell) const;
};

/// A covering array: 24 modes in which any four of the ten settings take all sixteen combinations, and the
/// first twelve any three. The first few are those that cover the most by themselves.
const std::vector<Mode>& covering_modes();

}  // namespace lcdrig::sequences

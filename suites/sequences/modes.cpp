#include "suites/sequences/modes.hpp"

namespace lcdrig::sequences {

Mode Mode::of(unsigned bits, int window) {
  const auto turned = [&](int bit) { return ((bits >> bit) & 1U) != 0; };
  return {.function = {.width = turned(0) ? Width::four_bit : Width::eight_bit,
                       .lines = turned(1) ? LineMode::one_line : LineMode::two_lines,
                       .font = turned(5) ? Font::dots_5x11 : Font::dots_5x8},
          .direction = turned(2) ? Direction::decrement : Direction::increment,
          .shift = turned(3) ? Shift::display : Shift::none,
          .visible = {.display = !turned(6), .cursor = turned(7), .blink = turned(8)},
          .memory = turned(4) ? Memory::cgram : Memory::ddram,
          .inverted = turned(9),
          .mirrored = turned(9) != turned(10),
          .window = window};
}

/// The main modes are Kleitman and Spencer's construction: the first turns nothing, and each bit is turned in
/// its own three of the other five. The second modes and the windows come from a search for the table in
/// which most combinations of three occur, with each bit of the address at both levels beside each mode bit.
std::vector<TourModes> every_pair_of_bits() {
  return {{Mode::of(0x000, 0x50), Mode::of(0x594, 0x30)}, {Mode::of(0x275, 0x20), Mode::of(0x789, 0x50)},
          {Mode::of(0x15B, 0x10), Mode::of(0x0A7, 0x40)}, {Mode::of(0x1EC, 0x50), Mode::of(0x4E8, 0x00)},
          {Mode::of(0x3A3, 0x20), Mode::of(0x34F, 0x20)}, {Mode::of(0x29E, 0x20), Mode::of(0x772, 0x30)}};
}

/// The rows of Paley's Hadamard matrix of order 12, and their complements.
std::vector<TourModes> every_four_bits() {
  constexpr unsigned kAll = (1U << Mode::kBits) - 1;
  constexpr unsigned kZeroAndSquaresModulo11 = 0b010'0011'1011;
  constexpr unsigned kQuickToChange = 0b101'1111'1100;
  std::vector<unsigned> rows{0, kAll};
  for (unsigned turn = 0; turn < 11; ++turn) {
    const unsigned row =
        ((kZeroAndSquaresModulo11 << turn) | (kZeroAndSquaresModulo11 >> (11 - turn))) & kAll;
    rows.insert(rows.end(), {row, row ^ kAll});
  }
  std::vector<TourModes> tours;
  const auto in_next_window = [&](unsigned bits) {
    Mode mode = Mode::of(bits);
    const bool two_lines = mode.memory == Memory::ddram && mode.function.lines == LineMode::two_lines;
    const int turn =
        static_cast<int>(tours.size() / 2) % (mode.memory == Memory::ddram && !two_lines ? 5 : 4);
    mode.window = (0x10 * turn) + (two_lines && turn >= 2 ? 0x20 : 0);
    return mode;
  };
  for (const unsigned row : rows)
    tours.push_back({in_next_window(row), in_next_window(row ^ kQuickToChange)});
  return tours;
}

}  // namespace lcdrig::sequences

#include "suites/sequences/modes.hpp"

namespace lcdrig::sequences {
namespace {

Visit visit(unsigned bits, Bytes bytes, unsigned other) {
  const Mode mode = Mode::of(bits);
  return {mode, bytes, Mode::of(other),
          mode.function.width == Width::four_bit && mode.memory == Memory::ddram};
}

}  // namespace

Mode Mode::of(unsigned bits) {
  const auto turned = [&](int bit) { return ((bits >> bit) & 1U) != 0; };
  return {.function = {.width = turned(0) ? Width::four_bit : Width::eight_bit,
                       .lines = turned(1) ? LineMode::one_line : LineMode::two_lines,
                       .font = turned(5) ? Font::dots_5x11 : Font::dots_5x8},
          .direction = turned(2) ? Direction::decrement : Direction::increment,
          .shift = turned(3) ? Shift::display : Shift::none,
          .visible = {.display = !turned(6), .cursor = turned(7), .blink = turned(8)},
          .memory = turned(4) ? Memory::cgram : Memory::ddram,
          .inverted = turned(9)};
}

Mode Mode::opposite() const {
  Mode turned = *this;
  turned.function.font = function.font == Font::dots_5x8 ? Font::dots_5x11 : Font::dots_5x8;
  turned.direction = direction == Direction::increment ? Direction::decrement : Direction::increment;
  turned.shift = shift == Shift::none ? Shift::display : Shift::none;
  turned.visible = {.display = !visible.display, .cursor = !visible.cursor, .blink = !visible.blink};
  return turned;
}

Mode Mode::in(Memory selected) const {
  Mode moved = *this;
  moved.memory = selected;
  return moved;
}

/// Of the tables with the properties that the tests of `Modes` state, this is the best that a random search
/// found, by how many combinations of three bits it has. Each tour begins with its visit to CGRAM.
std::vector<Tour> every_pair_of_bits() {
  using enum Bytes;
  return {{visit(0x0F4, singly, 0x080), visit(0x380, singly, 0x37C), visit(0x10C, not_at_all, 0x124)},
          {visit(0x2BA, singly, 0x36A), visit(0x142, not_at_all, 0x0CA), visit(0x20E, in_runs, 0x232)},
          {visit(0x319, not_at_all, 0x3F1), visit(0x26D, singly, 0x285), visit(0x0E1, in_runs, 0x1DD)},
          {visit(0x157, singly, 0x16F), visit(0x0AF, singly, 0x093), visit(0x3E3, not_at_all, 0x313)}};
}

/// The rows of Paley's Hadamard matrix of order 12, and their complements.
std::vector<Tour> every_four_bits() {
  constexpr unsigned kAll = (1U << Mode::kBits) - 1;
  constexpr unsigned kZeroAndSquaresModulo11 = 0b010'0011'1011;
  std::vector<unsigned> rows{0, kAll};
  for (unsigned turn = 0; turn < 11; ++turn) {
    const unsigned row =
        ((kZeroAndSquaresModulo11 << turn) | (kZeroAndSquaresModulo11 >> (11 - turn))) & kAll;
    rows.insert(rows.end(), {row, row ^ kAll});
  }
  // A tour for each: what ends a tour is tried in every mode too.
  std::vector<Tour> tours;
  tours.reserve(rows.size());
  for (const unsigned row : rows) tours.push_back({{Mode::of(row), Bytes::singly, Mode::of(row), true}});
  return tours;
}

}  // namespace lcdrig::sequences

#include "suites/sequences/modes.hpp"

#include <algorithm>
#include <bit>

namespace lcdrig::sequences {
namespace {

/// A mode as bits, each of which turns one setting from its usual value.
using Bits = unsigned;
constexpr Bits kFourBit = 0x001, kOneLine = 0x002, kDecrement = 0x004, kShifts = 0x008, kCgram = 0x010,
               kTallFont = 0x020, kDisplayOff = 0x040, kCursor = 0x080, kBlink = 0x100, kInverted = 0x200;
constexpr Bits kEverySetting = 0x3FF;

Mode mode_of(Bits bits) {
  const auto has = [&](Bits setting) { return (bits & setting) != 0; };
  return {.function = {.width = has(kFourBit) ? Width::four_bit : Width::eight_bit,
                       .lines = has(kOneLine) ? LineMode::one_line : LineMode::two_lines,
                       .font = has(kTallFont) ? Font::dots_5x11 : Font::dots_5x8},
          .direction = has(kDecrement) ? Direction::decrement : Direction::increment,
          .shift = has(kShifts) ? Shift::display : Shift::none,
          .visible = {.display = !has(kDisplayOff), .cursor = has(kCursor), .blink = has(kBlink)},
          .memory = has(kCgram) ? Memory::cgram : Memory::ddram,
          .inverted = has(kInverted)};
}

/// The rows of Paley's Hadamard matrix of order 12. With their complements they cover any four columns.
std::vector<Bits> paley_rows() {
  constexpr Bits kZeroAndSquaresModulo11 = 0b010'0011'1011;
  std::vector<Bits> rows{0};
  for (unsigned turn = 0; turn < 11; ++turn)
    rows.push_back(((kZeroAndSquaresModulo11 << turn) | (kZeroAndSquaresModulo11 >> (11 - turn))) &
                   kEverySetting);
  return rows;
}

/// The modes in which some fault shows: those in which these settings have these values.
struct Need {
  Bits settings = 0, values = 0;

  [[nodiscard]] bool met_by(Bits mode) const { return (mode & settings) == values; }
};

/// For faults with no condition, with one and with two. A fault that forces DL, N, I/D, the RAM or a bit of
/// the data shows only where that had the other value, and only DDRAM keeps bits 7-5.
std::array<std::vector<Need>, 3> needs_by_conditions() {
  std::array<std::vector<Need>, 3> needs;
  for (const Bits forced : {kFourBit, kOneLine, kDecrement, kCgram, kInverted})
    needs[0].insert(needs[0].end(), {{forced, 0}, {forced, forced}});
  needs[0].insert(needs[0].end(), {{kInverted | kCgram, 0}, {kInverted | kCgram, kInverted}});
  for (std::size_t conditions = 1; conditions < needs.size(); ++conditions) {
    for (const Need& fewer : needs.at(conditions - 1)) {
      for (Bits more = 1; more < kInverted; more <<= 1) {
        if ((fewer.settings & more) != 0) continue;
        for (const Bits value : {Bits{0}, more})
          needs.at(conditions).push_back({fewer.settings | more, fewer.values | value});
      }
    }
  }
  return needs;
}

/// Each next row is the one that meets the most of the needs that are left, those of simpler faults first.
std::vector<Bits> best_first(std::vector<Bits> rows) {
  auto needs = needs_by_conditions();
  for (auto next = rows.begin(); next != rows.end(); ++next) {
    const auto gain = [&](Bits row) {
      const auto met = [&](const Need& need) { return need.met_by(row); };
      return std::array{std::ranges::count_if(needs[0], met), std::ranges::count_if(needs[1], met),
                        std::ranges::count_if(needs[2], met)};
    };
    std::iter_swap(next, std::ranges::max_element(next, rows.end(), {}, gain));
    for (auto& left : needs) std::erase_if(left, [&](const Need& need) { return need.met_by(*next); });
  }
  return rows;
}

}  // namespace

Place Mode::base_in(Memory selected) const {
  // At least three cells from the end of a line, also when inverted: room for the reads that follow an
  // exercise.
  if (selected == Memory::cgram) return {selected, inverted ? 0x24 : 0x1B};
  const int address = function.lines == LineMode::two_lines ? 0x1B : 0x3B;
  return {selected, inverted ? kAddressBits - address : address};
}

int Mode::filling(Place cell) const {
  constexpr int kEven = 0x5A, kOdd = 0xA5, kAtDdramBase = 0x3C, kAtCgramBase = 0x2D;
  // Inverting the base's address changes its parity, so both bases get a byte of their own.
  Mode other = *this;
  other.inverted = !inverted;
  if (cell == base_in(cell.memory) || cell == other.base_in(cell.memory))
    return data(cell.memory == Memory::ddram ? kAtDdramBase : kAtCgramBase);
  // Parity tells neighbours apart, and is swapped in CGRAM to tell the RAMs apart. Bit 1 of the address tells
  // the cell before from the cell after.
  const bool odd = (cell.address % 2 != 0) != (cell.memory == Memory::cgram);
  return data((odd ? kOdd : kEven) ^ (cell.address & 2));
}

const std::vector<Mode>& covering_modes() {
  static const std::vector<Mode> modes = [] {
    const std::vector<Bits> rows = best_first(paley_rows());
    std::vector<Mode> list;
    for (const Bits turned : {Bits{0}, kEverySetting}) {
      for (const Bits row : rows) list.push_back(mode_of(row ^ turned));
    }
    return list;
  }();
  return modes;
}

}  // namespace lcdrig::sequences

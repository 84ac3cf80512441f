#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "decoders/base/text.hpp"
#include "suites/lcd/patterns.hpp"
#include "suites/runner/case.hpp"

namespace lcdrig {
namespace {

struct Cell {
  Memory memory{};
  int address = 0;

  auto operator<=>(const Cell&) const = default;
};
using Content = std::function<int(Cell)>;

/// DDRAM and CGRAM as one array, since they may be one on the die.
std::vector<Cell> all_cells() {
  std::vector<Cell> cells;
  for (int address = 0; address < 0x68; ++address) {
    if ((address & 0x3F) < 40) cells.push_back({Memory::ddram, address});
  }
  for (int address = 0; address < 0x40; ++address) cells.push_back({Memory::cgram, address});
  return cells;
}

class Ram : public Case {
 protected:
  void TearDown() override {
    if (!HasFatalFailure()) judge();
    Case::TearDown();
  }

  void expect(Cell cell, int value) { reads_.push_back({cell, value & 0xFF, lcd.read_later()}); }
  void select(Cell cell) { lcd.send(set_address(cell.memory, cell.address)); }

  /// Goes up through every cell with as few address sets as the datasheets allow.
  void sweep(const std::function<void(Cell)>& visit) {
    for (const Cell cell : cells) {
      if ((cell.address & 0x3F) == 0) select(cell);
      visit(cell);
    }
  }
  void fill(const Content& content) {
    sweep([&](Cell cell) { lcd.write(static_cast<std::uint8_t>(content(cell))); });
  }
  void verify(const Content& content) {
    sweep([&](Cell cell) { expect(cell, content(cell)); });
  }

  const std::vector<Cell> cells = all_cells();

 private:
  struct Read {
    Cell cell;
    int expected = 0;
    Lcd::Ticket ticket{};
  };

  void judge() {
    std::set<Cell> wrong_cells;
    int wrong_bits = 0;
    std::string first;
    for (const auto& [cell, expected, ticket] : reads_) {
      const int mask = cell.memory == Memory::cgram ? kCgramBits : 0xFF;
      const int wrong = (lcd.value(ticket) ^ expected) & mask;
      if (wrong == 0) continue;
      if (first.empty()) {
        first = fmt::format("{} 0x{:02X} reads 0x{:02X} where 0x{:02X} was written", name(cell.memory),
                            cell.address, lcd.value(ticket) & mask, expected & mask);
      }
      wrong_cells.insert(cell);
      wrong_bits |= wrong;
    }
    if (wrong_cells.empty()) return;
    const auto bits = static_cast<Lines>(wrong_bits);
    blame({fmt::format("the RAM is faulty in {}{}: {}", plural(wrong_cells.size(), "cell"),
                       std::has_single_bit(bits) ? fmt::format(", at bit {}", std::countr_zero(bits)) : "",
                       first)});
  }

  std::vector<Read> reads_;
};

class March : public Ram, public testing::WithParamInterface<int> {
 protected:
  /// A read needs its address set, and moves the counter off the cell that is to be written next.
  void element(const std::vector<Cell>& order, int expected, int written) {
    for (const Cell cell : order) {
      select(cell);
      expect(cell, expected);
      select(cell);
      lcd.write(static_cast<std::uint8_t>(written));
    }
  }

  void fill_and_verify(int value) {
    fill([&](Cell) { return value; });
    verify([&](Cell) { return value; });
  }
};

// Any two bits of a byte differ in one of these.
INSTANTIATE_TEST_SUITE_P(, March, testing::Values(0x00, 0x55, 0x33, 0x0F),
                         [](const auto& each) { return fmt::format("background_{:02X}", each.param); });

/// March C-: (w0) up(r0,w1) up(r1,w0) down(r0,w1) down(r1,w0) (r0), with the background as 0 and its inverse
/// as 1. On one background that finds every coupling between two cells. The others are there for couplings
/// within a cell, which need no order: they are marched only with --thorough.
TEST_P(March, CMinusOverDdramAndCgram) {
  const int zero = GetParam();
  if (zero != 0x00 && !session.plan().thorough) {
    for (const int value : {zero, ~zero, zero}) fill_and_verify(value);
    return;
  }
  const std::vector<Cell> down{cells.rbegin(), cells.rend()};
  fill([&](Cell) { return zero; });
  for (const auto* order : {&cells, &down}) {
    element(*order, zero, ~zero);
    element(*order, ~zero, zero);
  }
  verify([&](Cell) { return zero; });
}

TEST_F(Ram, EveryAddressHasItsOwnCell) {
  // CGRAM's five bits cannot hold an address, so it goes in two halves.
  for (const int shift : {0, 3}) {
    const auto own = [&](Cell cell) {
      return (cell.address | (cell.memory == Memory::cgram ? 0x80 : 0)) >> shift;
    };
    fill(own);
    verify(own);
  }
}

TEST_F(Ram, KeepsDataThroughReadsHomeAndDisplayOff) {
  constexpr Picos kRetention = 100ms;
  for (const int pattern : {0x55, 0xAA}) {
    const auto checkered = [&](Cell cell) { return cell.address % 2 == 0 ? pattern : ~pattern; };
    fill(checkered);
    verify(checkered);
    lcd.send(return_home());
    lcd.send(display_control({.display = false}));
    lcd.wait(kRetention);
    lcd.send(display_control({.display = true}));
    verify(checkered);
  }
}

LCDRIG_IN_BOTH_WIDTHS(DdramMap);

TEST_P(DdramMap, HoldsEveryRowOfTheModel) {
  const Screen written = identity_pattern(model.geometry);
  show(lcd, model.geometry, written);
  Screen found{.rows = std::vector<Codes>(written.rows.size())};
  for (const Geometry::Stretch& cells : model.geometry.stretches()) {
    for (const char code : lcd.read_at(Memory::ddram, cells.address, cells.length))
      found.rows[cells.row].emplace_back(code);
  }
  if (!session.readback) session.readback = found;
  for (std::size_t row = 0; row < found.rows.size(); ++row) EXPECT_EQ(found.text()[row], written.text()[row]);
}

}  // namespace
}  // namespace lcdrig

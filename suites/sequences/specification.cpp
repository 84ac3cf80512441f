#include "suites/sequences/specification.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig::sequences {

using enum Standing;

std::span<const Run> runs_of(Memory memory, LineMode lines) {
  static constexpr std::array<Run, 1> kCgram{{{0x00, 0x3F}}};
  static constexpr std::array<Run, 1> kOneLine{{{0x00, 0x4F}}};
  static constexpr std::array<Run, 2> kTwoLines{{{0x00, 0x27}, {0x40, 0x67}}};
  if (memory == Memory::cgram) return kCgram;
  if (lines == LineMode::one_line) return kOneLine;
  return kTwoLines;
}

bool on_map(Memory memory, LineMode lines, int address) {
  return std::ranges::any_of(runs_of(memory, lines),
                             [&](Run run) { return address >= run.first && address <= run.last; });
}

Expected Specification::apply(Act act) {
  Expected expected;
  asked_.reset();
  if (act.kind != Act::Kind::status && act.operation() != Operation::function_set) state_.starting = false;
  switch (act.kind) {
    case Act::Kind::instruction: execute(act.operation(), act.value); break;
    case Act::Kind::write: write(act.value); break;
    case Act::Kind::read: expected.data = read(); break;
    case Act::Kind::status: break;
  }
  if (act.kind == Act::Kind::instruction || act.kind == Act::Kind::status) {
    expected.address = {{static_cast<std::uint8_t>(state_.address.value), state_.address.standing},
                        state_.memory.value == Memory::cgram ? std::uint8_t{0x3F} : kAddressBits};
  }
  expected.asks = asked_;
  return expected;
}

void Specification::execute(Operation operation, std::uint8_t code) {
  const auto set = [&](int mask) { return (code & mask) != 0; };
  state_.loaded = false;
  switch (operation) {
    case Operation::clear_display: clear(); break;
    case Operation::return_home:
      set_address(Memory::ddram, 0);
      state_.loaded = false;
      state_.display_shift = 0;
      break;
    case Operation::entry_mode:
      state_.direction = {set(2) ? Direction::increment : Direction::decrement, required};
      state_.shift_on_write = set(1) ? Shift::display : Shift::none;
      break;
    case Operation::display_control: state_.visible = {set(4), set(2), set(1)}; break;
    case Operation::shift:
      if (set(8)) {
        state_.display_shift += set(4) ? -1 : 1;
      } else {
        shift_cursor(set(4) ? Side::right : Side::left);
      }
      break;
    case Operation::function_set: set_function(Function::of(code)); break;
    case Operation::cgram_address: set_address(Memory::cgram, code & 0x3F); break;
    case Operation::ddram_address: set_address(Memory::ddram, code & kAddressBits); break;
    default: break;
  }
}

void Specification::clear() {
  state_.cells[Memory::ddram].fill({' ', required});
  state_.direction = {Direction::increment, required};
  state_.display_shift = 0;
  set_address(Memory::ddram, 0);
  state_.loaded = false;
  if (!clear_sets_address_) state_.address.standing = state_.memory.standing = undefined;
}

void Specification::set_function(Function function) {
  if (function.lines != state_.function.lines && !state_.starting) {
    // A part may take the change or ignore it, and nothing says how one map's cells appear in the other. A
    // clear display is clear in both: hosts that rely on the reset choose two lines after it, with no Clear.
    state_.lines_known = false;
    const auto blank = [](const Fact<std::uint8_t>& cell) { return cell.known() && cell.value == ' '; };
    if (!std::ranges::all_of(state_.cells[Memory::ddram], blank)) forget(Memory::ddram);
    if (state_.memory.value == Memory::ddram && state_.address.value > 0x27)
      state_.address.standing = undefined;
  }
  state_.function = function;
}

void Specification::set_address(Memory memory, int address) {
  const bool defined = state_.lines_known || memory == Memory::cgram
                           ? on_map(memory, state_.function.lines, address)
                           : address <= 0x27;
  if (!defined && state_.lines_known) asked_ = Quirk::address_off_map;
  state_.memory = {memory, required};
  state_.address = {address, defined ? required : undefined};
  state_.loaded = true;
}

void Specification::shift_cursor(Side side) {
  count({side == Side::right ? Direction::increment : Direction::decrement, required}, required);
  state_.loaded = state_.memory.value == Memory::ddram;
  // The datasheets describe the cursor only in DDRAM.
  if (!state_.loaded) state_.address.standing = std::min(state_.address.standing, agreed);
}

void Specification::write(std::uint8_t value) {
  const Memory memory = state_.memory.value;
  // A write to an address that is in doubt may land anywhere.
  for (const Memory each : all<Memory>()) {
    if (state_.placed()) break;
    for (auto& cell : state_.cells[each]) cell.standing = std::min(cell.standing, state_.address.standing);
  }
  if (state_.address.known())
    state_.cells[memory][index_of(state_.address.value)] = {value, state_.address.standing};
  if (memory == Memory::ddram && state_.shift_on_write == Shift::display)
    state_.display_shift += state_.direction.value == Direction::increment ? 1 : -1;
  state_.loaded = false;
  count(state_.direction, agreed);
}

Due Specification::read() {
  const Memory memory = state_.memory.value;
  Due due{state_.cell(memory, state_.address.value),
          memory == Memory::cgram ? kCgramBits : std::uint8_t{0xFF}};
  due.standing = std::min(due.standing, state_.address.standing);
  if (due.known() && memory == Memory::cgram) asked_ = Quirk::cgram_upper_bits;
  if (!std::exchange(state_.loaded, true)) {
    if (due.known()) asked_ = Quirk::read_without_address;
    due.standing = undefined;
  }
  count(state_.direction, agreed);
  return due;
}

/// `at_digit_40` is the standing of the step from the end of the first line to the second.
void Specification::count(Fact<Direction> direction, Standing at_digit_40) {
  Fact<int>& address = state_.address;
  address.standing = std::min(address.standing, direction.standing);
  if (!address.known()) return;
  const Memory memory = state_.memory.value;
  const auto runs = runs_of(memory, state_.lines_known ? state_.function.lines : LineMode::two_lines);
  const bool up = direction.value == Direction::increment;
  const auto ends = std::ranges::find(runs, address.value, up ? &Run::last : &Run::first);
  if (ends == runs.end()) {
    address.value += up ? 1 : -1;
  } else if (memory == Memory::cgram || !state_.lines_known) {
    address.standing = undefined;
  } else {
    const Run& next = ends == runs.begin() ? runs.back() : runs.front();
    address = {up ? next.first : next.last,
               std::min(address.standing, up && address.value == 0x27 ? at_digit_40 : agreed)};
  }
}

void Specification::forget(Memory memory) { state_.cells[memory].fill({}); }

}  // namespace lcdrig::sequences

#include "suites/sequences/composer.hpp"

#include <algorithm>

namespace lcdrig::sequences {
namespace {

/// Numbers the cells from 0 to 127, so that under both values of N a cell has the same number, and so has an
/// address. For that, the last 16 cells of DDRAM share their numbers with the first 16 of the second line.
int place_of(Memory memory, LineMode lines, int address) {
  if (memory == Memory::cgram) return 64 + address;
  const int cell = lines == LineMode::two_lines && address >= 0x40 ? address - 24 : address;
  return cell < 64 ? cell : cell - 24;
}

}  // namespace

Composer::Composer(const Dialect& dialect, Function function)
    : dialect_(dialect), specification_(dialect, function), chapter_{function, {}} {
  // Clear comes last, so that it finds the same state every time.
  point_at(Memory::ddram, 0);
  send(entry_mode(Direction::increment));
  send(display_control({.display = true}));
  send(clear_display());
  if (!state().placed()) point_at(Memory::ddram, 0);
}

void Composer::add(Act act) {
  if (act.kind == Act::Kind::instruction && std::ranges::count(dialect_.own_codes, act.value) > 0) return;
  specification_.apply(act);
  chapter_.acts.push_back(act);
}

void Composer::add(std::span<const Act> acts) {
  for (const Act act : acts) add(act);
}

void Composer::enter(Direction direction, Shift shift, Visible visible) {
  if (state().direction.value != direction || state().shift_on_write != shift)
    send(entry_mode(direction, shift));
  if (display_control(state().visible).code != display_control(visible).code) send(display_control(visible));
}

Side Composer::ahead() const {
  return state().direction.value == Direction::increment ? Side::right : Side::left;
}

void Composer::along(Memory memory, Run run, const std::function<void(int)>& step) {
  const bool up = ahead() == Side::right;
  point_at(memory, up ? run.first : run.last);
  for (int i = 0; i <= run.last - run.first; ++i) step(up ? run.first + i : run.last - i);
}

std::vector<std::pair<Memory, Run>> Composer::runs_in_turn(Side side) const {
  std::vector<std::pair<Memory, Run>> list;
  for (const Memory memory : all<Memory>()) {
    for (const Run run : runs(memory)) list.emplace_back(memory, run);
  }
  if (side == Side::left) std::ranges::reverse(list);
  return list;
}

Act Composer::telling(Memory memory, int address, bool inverted) const {
  const int cell = place_of(memory, state().function.lines, address);
  // A Gray code, so that a cell's two neighbours differ in one bit: a step meets nearly the same either way.
  int byte = (((cell >> 1) ^ (cell >> 2)) & 0x3F) ^ (cell % 2 == 0 ? 0x4B : 0xF2);
  for (const LineMode lines : {LineMode::one_line, LineMode::two_lines}) {
    for (const bool upper : {false, true}) {
      if (cell == place_of(memory, lines, home_cell(memory, lines, upper)))
        byte = memory == Memory::ddram ? 0xA5 : 0x5A;
    }
  }
  return Act::write(inverted ? ~byte : byte);
}

// The RAMs come in the opposite order to a look's. Each has the addresses below 0x40, so a fault that flips a
// cell at one of them acts twice, and it takes both orders to have every cell written between the two.
void Composer::fill(bool inverted) {
  auto list = runs_in_turn(ahead());
  std::ranges::stable_partition(list,
                                [&, last = list.back().first](const auto& run) { return run.first == last; });
  for (const auto& [memory, run] : list) {
    along(memory, run, [&, in = memory](int address) { add(telling(in, address, inverted)); });
    identify_pointer();
  }
}

void Composer::identify_address() { send(display_control(state().visible)); }

void Composer::identify_pointer() {
  if (!state().address.known()) return;
  // The poll after an instruction gives the address. After data it may be the old one.
  if (chapter_.acts.back().kind == Act::Kind::write || chapter_.acts.back().kind == Act::Kind::read)
    identify_address();
  // Past the end of a line, reads are only agreed on.
  const auto room = [&] {
    const int ahead = state().address.value + (state().direction.value == Direction::increment ? 2 : -2);
    return on_map(Memory::ddram, state().lines_known ? state().function.lines : LineMode::two_lines, ahead);
  };
  for (int i = 0; i < 2 && state().placed() && state().memory.value == Memory::ddram && !room(); ++i)
    send(shift_cursor(state().direction.value == Direction::increment ? Side::left : Side::right));
  add(Act::read());
  add(Act::read());
  // The second read shows the way that the counter went, unless the cells on both sides are alike.
  const State& now = state();
  const int before = now.address.value + (now.direction.value == Direction::increment ? -1 : 1);
  const int wrong_way = before + (now.direction.value == Direction::increment ? -2 : 2);
  const auto known = [&](int address) {
    return on_map(now.memory.value, now.function.lines, address) &&
           now.cell(now.memory.value, address).known();
  };
  const bool shown =
      now.placed() && known(before) && known(wrong_way) &&
      ((now.cell(now.memory.value, before).value ^ now.cell(now.memory.value, wrong_way).value) &
       kCgramBits) != 0;
  if (!shown && now.address.known()) identify_address();
}

void Composer::identify_lines() {
  if (!state().lines_known) return;
  const std::array look{Act::send(ddram_address(0x27)), Act::send(shift_cursor(Side::right))};
  if (!std::ranges::equal(std::span{chapter_.acts}.last(look.size()), look)) add(look);
}

void Composer::identify_run(Memory memory, Run run) {
  // Only this much of DDRAM is the same under both values of N.
  if (memory == Memory::ddram && !state().lines_known) run.last = std::min(run.last, 0x27);
  while (run.first <= run.last && !state().cell(memory, run.first).known()) ++run.first;
  while (run.first <= run.last && !state().cell(memory, run.last).known()) --run.last;
  if (run.first > run.last) return;
  along(memory, run, [&](int) { add(Act::read()); });
  identify_pointer();
}

void Composer::identify_cells(Memory memory) {
  for (const auto& [in, run] : runs_in_turn(ahead())) {
    if (in == memory) identify_run(memory, run);
  }
}

void Composer::identify_all() {
  identify_lines();
  for (const auto& [memory, run] : runs_in_turn(ahead())) identify_run(memory, run);
}

int home_cell(Memory memory, LineMode lines, bool inverted) {
  if (memory == Memory::cgram) return inverted ? 0x24 : 0x1B;
  const int address = lines == LineMode::two_lines ? 0x1B : 0x3B;
  return inverted ? kAddressBits - address : address;
}

}  // namespace lcdrig::sequences

#include "suites/sequences/composer.hpp"

#include <algorithm>

namespace lcdrig::sequences {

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

void Composer::along(Memory memory, Run run, const std::function<void(int)>& step) {
  const bool up = state().direction.value == Direction::increment;
  point_at(memory, up ? run.first : run.last);
  for (int i = 0; i <= run.last - run.first; ++i) step(up ? run.first + i : run.last - i);
}

void Composer::fill(bool inverted) {
  for (const Memory memory : all<Memory>()) {
    for (const Run run : runs(memory)) {
      along(memory, run, [&](int address) { add(Act::write(telling_byte(memory, address, inverted))); });
      identify_pointer();
    }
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
  point_at(Memory::ddram, 0x27);
  send(shift_cursor(Side::right));
}

void Composer::identify_cells(Memory memory) {
  if (memory == Memory::ddram && !state().lines_known) return;
  for (Run run : runs(memory)) {
    while (run.first <= run.last && !state().cell(memory, run.first).known()) ++run.first;
    while (run.first <= run.last && !state().cell(memory, run.last).known()) --run.last;
    if (run.first > run.last) continue;
    along(memory, run, [&](int) { add(Act::read()); });
    identify_pointer();
  }
}

void Composer::identify_all() {
  identify_lines();
  for (const Memory memory : all<Memory>()) identify_cells(memory);
}

int telling_byte(Memory memory, int address, bool inverted) {
  // A Gray code, so that a cell's two neighbours differ in one bit: a step meets nearly the same either way.
  const int byte = (address >> 1) ^ (address >> 2) ^ (address % 2 == 0 ? 0x4B : 0xB2);
  return (inverted != (memory == Memory::cgram) ? ~byte : byte) & 0xFF;
}

}  // namespace lcdrig::sequences

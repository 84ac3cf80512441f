#include "suites/sequences/composer.hpp"

#include <algorithm>

namespace lcdrig::sequences {

Composer::Composer(const Dialect& dialect, Function function)
    : dialect_(dialect), specification_(dialect, function), chapter_{function, {}} {
  // Clear comes last, so that it finds the same state every time.
  point_at({});
  send(entry_mode(Direction::increment));
  send(display_control({.display = true}));
  send(clear_display());
  if (!state().placed()) point_at({});
}

Composer::Composer(const Dialect& dialect, const Mode& mode)
    : dialect_(dialect), specification_(dialect, mode.function), chapter_{mode.function, {}} {
  send(entry_mode(mode.direction, mode.shift));
  send(display_control(mode.visible));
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
  point_at({memory, up ? run.first : run.last});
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

void Composer::enter(const Mode& mode) {
  if (state().function != mode.function) send(mode.function.instruction());
  enter(mode.direction, mode.shift, mode.visible);
}

void Composer::fill(const Mode& mode) {
  for (const auto& [memory, run] : runs_in_turn(ahead())) {
    along(memory, run, [&, in = memory](int address) { add(Act::write(mode.filling({in, address}))); });
    identify_pointer();
    // Past the end of the run the address is at best agreed on, so a write that went astray must show here.
    read_back({memory, mode.step() > 0 ? run.last : run.first});
  }
}

void Composer::fill(const Mode& mode, Memory memory, int address, int reach) {
  along(memory, {address - reach, address + reach}, [&](int each) {
    add(Act::write(mode.filling({memory, each})));
  });
}

void Composer::fill_backwards(const Mode& mode) {
  auto in_turn = runs_in_turn(mode.behind());
  // What a write does to some other cell must outlast the fill of that cell's RAM in some of the modes.
  std::ranges::stable_partition(in_turn, [&](const auto& each) { return each.first != mode.memory; });
  for (const auto& [memory, run] : in_turn) {
    for (int i = 0; i <= run.last - run.first; ++i) {
      const Place cell{memory, mode.step() > 0 ? run.last - i : run.first + i};
      point_at(cell);
      add(Act::write(mode.filling(cell)));
    }
  }
}

void Composer::read_back(Place cell) {
  point_at(cell);
  add(Act::read());
}

void Composer::identify_address() { send(display_control(state().visible)); }

void Composer::identify_pointer() {
  if (!state().address.known()) return;
  // The poll after an instruction gives the address. After data it may be the old one.
  if (chapter_.acts.back().kind == Act::Kind::write || chapter_.acts.back().kind == Act::Kind::read)
    identify_address();
  // Past the end of a line, reads are at best agreed on.
  const auto room = [&] {
    const int ahead = state().address.value + (state().direction.value == Direction::increment ? 2 : -2);
    return on_map(state().memory.value, state().lines_known ? state().function.lines : LineMode::two_lines,
                  ahead);
  };
  for (int i = 0; i < 2 && state().address.known() && !room(); ++i)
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

}  // namespace lcdrig::sequences

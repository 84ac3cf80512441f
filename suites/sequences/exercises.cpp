// The exercises with ordinary strobes.
#include "suites/sequences/exercises.hpp"

#include <algorithm>

namespace lcdrig::sequences {
namespace {

constexpr int kFirstFunctionSet = 0x20, kFirstAddressSet = 0x40, kBytes = 0x100;

Act code(int value) { return Act::send(instruction(value)); }
Act point_at(Place place) { return Act::send(set_address(place.memory, place.address)); }

/// Those that the mode's tour may send: one on an 8-bit bus never leaves it.
Acts codes(const Mode& mode, int first, int end) {
  Acts list;
  for (int value = first; value < end; ++value) {
    const bool to_four_bit = code(value).operation() == Operation::function_set &&
                             Function::of(code(value).value).width == Width::four_bit;
    if (!to_four_bit || mode.function.width == Width::four_bit) list.push_back(code(value));
  }
  return list;
}

/// One of each kind of transfer. Clear sets I/D, and it, Return Home and the address sets select a RAM. The
/// rest keep the mode.
Acts one_of_each_kind(const Mode& mode) {
  return {Act::send(clear_display()), Act::send(return_home()),
          Act::send(entry_mode(mode.direction, mode.shift)), Act::send(display_control(mode.visible)),
          Act::send(shift_cursor(mode.ahead())), Act::send(shift_display(mode.ahead())),
          Act::send(mode.function.instruction()), point_at(mode.base_in(Memory::cgram)),
          point_at(mode.base_in(Memory::ddram)),
          // After Clear or Return Home it lands on DDRAM 0, so it is that cell's filling.
          Act::write(mode.filling({Memory::ddram, 0})), Act::read()};
}

/// It starts from wherever it takes to end at the base.
Exercise ending_at_base(const Mode& mode, Acts acts) {
  int address = mode.base().address;
  for (const Act act : acts) {
    if (act.kind == Act::Kind::write || act.kind == Act::Kind::read) address -= mode.step();
    // Codes 0x10-0x13 move the cursor left, 0x14-0x17 right, and 0x18-0x1F only the display.
    const bool shifts_cursor =
        act.operation() == Operation::shift && act.value < shift_display(Side::left).code;
    if (shifts_cursor) address += act.value < shift_cursor(Side::right).code ? 1 : -1;
  }
  return {{mode.memory, address}, std::move(acts)};
}

Exercises each_alone(const Mode& mode, const Acts& acts) {
  Exercises list;
  for (const Act act : acts) list.push_back(ending_at_base(mode, {act}));
  return list;
}

Exercises each_after_every_kind(const Mode& mode, const Acts& acts) {
  Exercises list;
  for (Act first : one_of_each_kind(mode)) {
    for (const Act second : acts) {
      // So that a write after an address set goes to the cell before the base.
      if (second.kind == Act::Kind::write && first.value >= kFirstAddressSet &&
          first.kind == Act::Kind::instruction)
        list.push_back({mode.base(), {code(first.value - mode.step()), second}});
      else
        list.push_back(ending_at_base(mode, {first, second}));
    }
  }
  return list;
}

bool takes_long(const Exercise& exercise) {
  return std::ranges::any_of(exercise.acts, [](Act act) {
    return act.operation() == Operation::clear_display || act.operation() == Operation::return_home;
  });
}

Exercises without_reading_ddram(Exercises list) {
  for (Exercise& exercise : list) exercise.then_read_ddram = false;
  return list;
}

/// Each byte is written and read with the cursor left at the base, where nothing covers up what it did. An
/// address set would hide which RAM it left selected, so the cursor goes back by a shift.
Exercise in_one_cell(const Mode& mode, const Acts& writes) {
  const Act back = Act::send(shift_cursor(mode.behind()));
  Exercise exercise{mode.before_base(1), {}};
  for (const Act write : writes) exercise.acts.insert(exercise.acts.end(), {write, back, Act::read(), back});
  return exercise;
}

/// For CGRAM, in which no datasheet defines a cursor shift. One more write shows where the last one left off.
Exercise in_a_run(const Mode& mode, Acts acts) {
  const Place first = mode.before_base(static_cast<int>(acts.size()) + 1);
  // It depends on the last byte, so that what an earlier exercise left there cannot pass for it.
  acts.push_back(Act::write(~mode.filling(mode.before_base(1)) ^ acts.back().value));
  const std::size_t written = acts.size();
  acts.push_back(point_at(first));
  acts.insert(acts.end(), written, Act::read());
  return {first, std::move(acts)};
}

Exercises every_step(const Mode& mode, Side side) {
  Exercises list;
  for (const Memory memory : all<Memory>()) {
    if (memory == Memory::cgram && mode.memory != memory) continue;
    for (const Run run : runs_of(memory, mode.function.lines)) {
      const auto [first, last] =
          side == Side::right ? std::pair{run.first, run.last} : std::pair{run.last, run.first};
      // The step off the end leaves less that can be identified, so it goes by itself.
      list.push_back({{memory, first}, Acts(index_of(run.last - run.first), Act::send(shift_cursor(side)))});
      list.push_back({{memory, last}, {Act::send(shift_cursor(side))}});
    }
  }
  const std::size_t whole_turn = mode.function.lines == LineMode::two_lines ? 40 : 80;
  // Only with the cursor in DDRAM can all eight bits of its cell be seen.
  const Acts turn(whole_turn, Act::send(shift_display(side)));
  list.push_back({mode.base_in(Memory::ddram), turn});
  if (mode.memory == Memory::cgram) list.push_back({mode.base(), turn});
  return list;
}

}  // namespace

Exercises every_short_code(const Mode& mode) { return each_alone(mode, codes(mode, 1, kFirstFunctionSet)); }

Exercises every_function_set(const Mode& mode) {
  return each_alone(mode, codes(mode, kFirstFunctionSet, kFirstAddressSet));
}

Exercises every_way_from_8_to_4_bits(const Mode& mode) {
  const Act to_8_bits = Act::send(function_set(Width::eight_bit, mode.function.lines, mode.function.font));
  Exercises list;
  for (const Act set : codes(mode, kFirstFunctionSet, kFirstAddressSet)) {
    if (Function::of(set.value).width == Width::four_bit) list.push_back({mode.base(), {to_8_bits, set}});
  }
  return list;
}

Exercises every_address_set(const Mode& mode) {
  return each_alone(mode, codes(mode, kFirstAddressSet, kBytes));
}

Exercises address_sets_in_a_row(const Mode& mode) {
  constexpr std::size_t kInOneExercise = 64;
  Exercises list;
  for (std::size_t count = 0; const Act set : codes(mode, kFirstAddressSet, kBytes)) {
    if (count++ % kInOneExercise == 0) list.push_back({mode.base(), {}});
    list.back().acts.push_back(set);
    const bool leaves_the_ram =
        (set.operation() == Operation::cgram_address) != (mode.memory == Memory::cgram);
    if (leaves_the_ram) list.back().acts.push_back(point_at(mode.base()));
  }
  return list;
}

Exercises every_byte(const Mode& mode) {
  constexpr int kInOneExercise = 16;
  Exercises list;
  for (int first = 0; first < kBytes / 2; first += kInOneExercise / 2) {
    Acts writes;
    for (int byte = first; byte < first + (kInOneExercise / 2); ++byte)
      writes.insert(writes.end(), {Act::write(byte), Act::write(~byte)});
    list.push_back(mode.memory == Memory::ddram ? in_one_cell(mode, writes) : in_a_run(mode, writes));
  }
  return list;
}

Exercises every_step_ahead(const Mode& mode) { return every_step(mode, mode.ahead()); }
Exercises every_step_behind(const Mode& mode) { return every_step(mode, mode.behind()); }

Exercises pairs_of_quick_kinds(const Mode& mode) {
  Exercises list = each_after_every_kind(mode, one_of_each_kind(mode));
  std::erase_if(list, takes_long);
  return list;
}

Exercises pairs_with_clear_or_home(const Mode& mode) {
  Exercises list = each_after_every_kind(mode, one_of_each_kind(mode));
  std::erase_if(list, std::not_fn(takes_long));
  // Reading all of DDRAM after each Clear is slow, so only the modes with plain data do it.
  return mode.inverted ? without_reading_ddram(list) : list;
}

Exercises every_short_code_after_every_kind(const Mode& mode) {
  return each_after_every_kind(mode, codes(mode, 1, kFirstAddressSet));
}

Exercises every_address_set_after_every_kind(const Mode& mode) {
  return without_reading_ddram(each_after_every_kind(mode, codes(mode, kFirstAddressSet, kBytes)));
}

Exercises every_byte_after_every_kind(const Mode& mode) {
  Acts writes;
  for (int byte = 0; byte < kBytes; ++byte) writes.push_back(Act::write(byte));
  Exercises list = without_reading_ddram(each_after_every_kind(mode, writes));
  // What a read gives is defined only after an address set, a cursor shift and another read.
  const Place cell = mode.before_base(1);
  const Act before_it = point_at(mode.before_base(2));
  for (const Act write : writes) {
    list.push_back({cell, {write, point_at(cell), Act::read()}});
    list.push_back({cell, {write, before_it, Act::read(), Act::read()}});
    list.push_back({cell, {write, before_it, Act::send(shift_cursor(mode.ahead())), Act::read()}});
  }
  return list;
}

Exercises worst_transitions(const Mode& mode) {
  // Every line switches, with its neighbours or against them. Or all but one do, which stays or goes the
  // other way.
  std::vector<std::pair<int, int>> pairs{{0x00, 0xFF}, {0x55, 0xAA}, {0x33, 0xCC}, {0x0F, 0xF0}};
  for (int line = 1; line < kBytes; line <<= 1) pairs.insert(pairs.end(), {{0x00, ~line}, {line, ~line}});
  Exercises list;
  const Place cell = mode.before_base(2);
  for (const auto& [from, to] : pairs) {
    for (const Acts& writes :
         {Acts{Act::write(from), Act::write(to)}, Acts{Act::write(~from), Act::write(~to)}}) {
      list.push_back({cell, writes});
      list.push_back({cell, {writes[0], writes[1], point_at(cell), Act::read(), Act::read()}});
    }
  }
  // Between two bytes the bus carries the status, which is all low only at address 0.
  list.push_back({{mode.memory, 0}, {Act::write(0xFF), point_at({mode.memory, 0}), Act::read()}});
  return list;
}

}  // namespace lcdrig::sequences

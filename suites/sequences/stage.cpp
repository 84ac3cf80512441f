#include "suites/sequences/stage.hpp"

#include <utility>

namespace lcdrig::sequences {
namespace {

constexpr int kFirstFunctionSet = 0x20, kEightBit = 0x10, kTwoLines = 0x08;

/// Every byte once, in an order that moves every line. The first 80 are followed by their inverses, so that
/// writes which shift the display bring it to each place with both levels of each bit.
int byte_in_turn(int turn) {
  const int block = turn < 160 ? 80 : 48;
  const int start = turn < 160 ? 0 : 160;
  const int pair = (start / 2) + ((turn - start) % block);
  const bool inverse = (turn - start >= block) != (pair % 2 != 0);
  return ((0x27 * pair) & 0x7F) ^ (inverse ? 0xFF : 0x00);
}

}  // namespace

Stage& Stage::enter() {
  if (out_.state().function != mode_.function) out_.identify_lines();
  enter_function();
  out_.enter(mode_);
  return *this;
}

void Stage::fill_backwards() {
  for (const auto& [memory, run] : out_.runs_in_turn(behind())) {
    for (int i = 0; i <= run.last - run.first; ++i) {
      const int address = step() > 0 ? run.last - i : run.first + i;
      out_.point_at(memory, address);
      out_.add(out_.telling(memory, address, mode_.inverted));
    }
    out_.identify_pointer();
  }
}

// All in one cell, so that the rest of both RAMs keeps whatever a byte does to it.
void Stage::every_byte_singly() {
  const int cell = home() - step();
  // An address set hides which RAM a byte left selected, but in CGRAM a cursor shift is only agreed on.
  const Instruction back = mode_.memory == Memory::ddram ? shift_cursor(behind()) : cgram_address(cell);
  out_.point_at(mode_.memory, cell);
  for (int turn = 0; turn < 0x100; ++turn)
    out_.add(Acts{Act::write(byte_in_turn(turn)), Act::send(back), Act::read(), Act::send(back)});
  out_.identify_pointer();
  restore(cell, 1);
  out_.identify_lines();
}

void Stage::every_byte_in_runs() {
  constexpr int kRun = 16;
  const bool mirrored = mode_.inverted && mode_.memory == Memory::cgram;
  const int first = (mirrored ? 0x2D : 0x03) + (step() > 0 ? 0 : kRun - 1);
  for (int done = 0; done < 0x100; done += kRun) {
    out_.point_at(mode_.memory, first);
    // A byte meets the same address whichever way the counter goes, and its inverse when mirrored.
    for (int i = 0; i < kRun; ++i)
      out_.add(Act::write(byte_in_turn(done + (mirrored == (step() > 0) ? kRun - 1 - i : i))));
    // This shows where the last byte left the pointer.
    out_.add(out_.telling(mode_.memory, first + (kRun * step()), mode_.inverted));
    out_.point_at(mode_.memory, first);
    out_.add(Acts(kRun + 2, Act::read()));
  }
  restore(first, kRun);
  out_.identify_lines();
}

// The poll gives the address. What else an address set disturbs stays so, except for the RAM selected.
void Stage::every_address_set() {
  point();
  for (int code = 0xFF; code >= cgram_address(0).code; --code) out_.send(instruction(code));
  point();
  out_.identify_pointer();
  out_.identify_lines();
}

void Stage::address_sets(Run run) {
  for (int address = run.first; address <= run.last; ++address) out_.point_at(Memory::ddram, address);
  out_.identify_pointer();
}

void Stage::every_change_of_ram(Run identified) {
  point_in(Memory::cgram);
  for (int address = 0; address < 0x80; ++address) {
    for (const Memory memory : {Memory::ddram, Memory::cgram}) {
      const bool exists = memory == Memory::ddram || address < 0x40;
      out_.point_at(memory, exists ? address : home_in(memory));
      if (exists && out_.state().placed() && address >= identified.first && address <= identified.last)
        out_.identify_pointer();
    }
  }
  out_.identify_pointer();
  out_.identify_lines();
}

// Codes that set neither the address, nor the RAM, nor I/D can share one look.
void Stage::every_short_code() {
  for (int code = entry_mode(Direction::decrement).code; code < display_control({}).code; ++code) {
    try_act(Act::send(instruction(code)));
    out_.enter(mode_);
  }
  point();
  for (int code = display_control({}).code; code < shift_cursor(Side::left).code; ++code) {
    out_.send(instruction(code));
    out_.enter(mode_);
  }
  for (int code = shift_display(Side::left).code; code < kFirstFunctionSet; ++code)
    out_.send(instruction(code));
  out_.identify_pointer();
  for (int code = shift_cursor(Side::left).code; code < shift_display(Side::left).code; ++code) {
    out_.point_at(mode_.memory, home() + ((code & 4) != 0 ? -1 : 1));
    out_.send(instruction(code));
    out_.identify_pointer();
  }
}

void Stage::try_act(Act act) {
  point();
  out_.add(act);
  out_.identify_pointer();
}

void Stage::function_sets(Width to, LineCount lines) {
  for (int rest = 0; rest < 8; ++rest) {
    enter_function();
    // Once N has been changed, only the start of the first line is defined.
    out_.point_at(mode_.memory, lines == LineCount::kept ? home() : home_in(Memory::cgram));
    out_.add(function_set_of(to, lines, rest));
    out_.identify_pointer();
    out_.identify_lines();
  }
  enter_function();
  // So that their number is not even in every visit.
  if (mode_.inverted && lines == LineCount::kept) out_.send(mode_.function.instruction());
}

void Stage::width_changes() {
  Mode wide = mode_.opposite();
  wide.function.width = Width::eight_bit;
  Stage away{out_, wide};
  for (int rest = 0; rest < 8; ++rest) {
    for (const auto& [from, to] : {std::pair{this, Width::eight_bit}, {&away, Width::four_bit}}) {
      from->enter_function();
      out_.enter(from->mode_);
      Act act = function_set_of(to, LineCount::kept, rest);
      // Only this can show that DB0-3, which are low in it, keep the width from changing.
      if (from == this && rest == 0) act.stress = Stress::short_pulse_and_setups;
      from->try_act(act);
      out_.identify_lines();
    }
  }
  enter_function();
  out_.enter(mode_);
}

void Stage::every_cursor_step(Memory memory, Side side) {
  for (const Run run : out_.runs(memory)) cursor_steps(memory, run, side);
}

void Stage::cursor_steps(Memory memory, Run run, Side side) {
  out_.point_at(memory, side == Side::right ? run.first : run.last);
  for (int left = run.last - run.first; left > 0; --left) {
    // At the end of CGRAM there is no room for the two reads that show which RAM is selected.
    if (memory == Memory::cgram && left == 2) {
      const int reached = out_.state().address.value;
      out_.identify_pointer();
      out_.point_at(memory, reached);
    }
    out_.send(shift_cursor(side));
  }
  out_.identify_pointer();
  // The step off the end leaves less that can be identified.
  out_.point_at(memory, side == Side::right ? run.last : run.first);
  out_.send(shift_cursor(side));
  out_.identify_pointer();
}

void Stage::every_display_shift(Side side) {
  point();
  // A fault that flips a bit at every shift shows only after an odd number. So it is one more than a whole
  // turn, and not always by the same code, which `every_short_code` has sent once too.
  const Act shift = Act::send(instruction(shift_display(side).code + (mode_.inverted ? 1 : 0)));
  out_.add(Acts(index_of(out_.state().shift_period() + 1), shift));
  out_.identify_pointer();
}

void Stage::every_strobe(std::span<const Stress> on_writes, std::span<const Stress> on_reads) {
  const int before = home() - step();
  // Each byte differs from the one before, so that a write which is lost shows.
  int byte = mode_.inverted ? 0x69 : 0x96;
  const auto write = [&](std::optional<Stress> stress) {
    out_.point_at(mode_.memory, before);
    out_.add(Act::write(std::exchange(byte, byte ^ 0x0C)).under(stress));
  };
  for (const Stress stress : on_writes) {
    if (out_.state().memory.value != mode_.memory) point();
    out_.add(Act::send(set_address(mode_.memory, home())).under(stress));
    out_.identify_pointer();
    write(stress);
    out_.identify_pointer();
    out_.point_at(mode_.memory, before);
    out_.add(Act::read());
  }
  byte = mode_.inverted ? 0x69 : 0x96;
  write(std::nullopt);
  for (const Stress stress : on_reads) {
    out_.point_at(mode_.memory, before);
    out_.add(Act::read().under(stress));
    out_.identify_address();
    out_.add(Act::status().under(stress));
    out_.identify_pointer();
  }
  restore(before, 1);
  out_.identify_lines();
}

void Stage::change_of_direction(Stress stress) {
  try_act(Act::send(entry_mode(mode_.opposite().direction, mode_.shift)).under(stress));
  out_.enter(mode_);
}

void Stage::every_change_of_mode(std::span<const Stress> stresses) {
  const Memory other = other_than(mode_.memory);
  for (const Stress stress : stresses) {
    change_of_direction(stress);
    for (const Memory memory : {other, mode_.memory}) {
      out_.add(Act::send(set_address(memory, home_in(memory))).under(stress));
      out_.identify_pointer();
    }
  }
  out_.identify_lines();
}

int Stage::home_in(Memory memory) const {
  return home_cell(out_.state().lines_known ? memory : Memory::cgram, mode_.function.lines, mode_.inverted);
}

void Stage::restore(int first, int count) {
  out_.point_at(mode_.memory, first);
  for (int i = 0; i < count; ++i) out_.add(out_.telling(mode_.memory, first + (i * step()), mode_.inverted));
}

void Stage::enter_function() {
  if (out_.state().function != mode_.function) out_.send(mode_.function.instruction());
}

/// `rest` is F and the two bits that do not matter.
Act Stage::function_set_of(Width to, LineCount lines, int rest) const {
  const bool two_lines = (mode_.function.lines == LineMode::two_lines) == (lines == LineCount::kept);
  return Act::send(instruction(kFirstFunctionSet | (to == Width::eight_bit ? kEightBit : 0) |
                               (two_lines ? kTwoLines : 0) | rest));
}

}  // namespace lcdrig::sequences

#include "suites/sequences/tour.hpp"

#include "suites/sequences/stage.hpp"

namespace lcdrig::sequences {
namespace {

using enum Stress;

// Only a write has an R/W set-up of its own, and only a read needs DB0-3 low apart from the rest.
constexpr std::array kTightWrites{short_pulse_and_setups, short_holds, cycle_after_status, rw_setup};
constexpr std::array kTightReads{short_pulse_and_setups, short_holds, cycle_after_status, unused_low};
constexpr std::array kUnusedLow{unused_low};
constexpr std::array kSlowest{slow_low_and_high};
constexpr std::array kSlow{backpack_pace};

/// The DDRAM addresses that the other value of N does not have, so that only half of the visits can try them.
Run only_in(LineMode lines) { return lines == LineMode::two_lines ? Run{0x50, 0x67} : Run{0x28, 0x3F}; }

/// The first or the second of Return Home's two codes. Which is which depends on N.
Act home_for(const Mode& mode, int turn) {
  return Act::send(instruction(return_home().code + (turn ^ static_cast<int>(mode.function.lines))));
}

/// Only half of the visits have a 4-bit bus, so what needs one is tried in further modes.
void try_on_four_bits(Composer& out, const Visit& visit) {
  const Mode& mode = visit.mode;
  Stage{out, mode}.width_changes();
  Stage opposite{out, mode.opposite()};
  opposite.enter().every_strobe(kUnusedLow, kUnusedLow);
  opposite.change_of_direction(unused_low);
  // With no look between these and the same in the visit's own mode, this makes their number odd.
  if (!visit.deep) opposite.every_strobe(kUnusedLow, kUnusedLow);
  // The tour's visit to CGRAM has the other data.
  if (visit.deep && mode.inverted == (mode.function.lines == LineMode::one_line))
    Stage{out, mode.in(other_than(mode.memory))}.enter().function_sets(Width::four_bit, LineCount::kept);
}

void try_bytes_and_slow_strobes(Composer& out, const Visit& visit) {
  Stage stage{out, visit.other};
  stage.enter();
  if (visit.bytes != Bytes::singly) {
    if (visit.bytes == Bytes::in_runs) stage.every_byte_in_runs();
    stage.every_strobe(kSlow, kSlow);
    return;
  }
  stage.every_byte_singly();
  stage.every_strobe(kSlowest, kSlowest);
  if (visit.other.memory == Memory::ddram) {
    stage.every_address_set();
    return;
  }
  stage.every_change_of_ram(visit.other.inverted ? only_in(visit.other.function.lines) : Run{0x00, 0x7F});
  stage.every_change_of_mode(kTightWrites);
  stage.every_change_of_mode(kSlow);
}

void try_instructions(Composer& out, const Mode& mode) {
  const bool two_lines = mode.function.lines == LineMode::two_lines;
  Stage stage{out, mode};
  stage.enter().every_short_code();
  stage.every_display_shift(stage.ahead());
  out.identify_lines();
  // Visits to DDRAM all go one way, so that a step meets the same cell with both kinds of data.
  if (mode.memory == Memory::cgram) {
    stage.every_cursor_step(Memory::ddram, Side::left);
    out.identify_lines();
    stage.every_cursor_step(Memory::cgram, two_lines ? Side::right : Side::left);
  } else {
    stage.address_sets(only_in(mode.function.lines));
    // The start of the line is left to the other value of N.
    two_lines ? stage.every_cursor_step(Memory::ddram, Side::right)
              : stage.cursor_steps(Memory::ddram, {0x27, 0x4F}, Side::right);
  }
  out.identify_lines();
  stage.try_act(home_for(mode, 0));
  out.identify_lines();
  stage.function_sets(mode.function.width, LineCount::kept);
}

/// It ends with a Clear. Writes come early, as they cover up what a fault did to their cells. A fault that
/// flips a bit twice leaves it right, so what is tried twice mostly lies between different looks at the RAMs.
void pay(Composer& out, const Visit& visit) {
  const Mode& mode = visit.mode;
  const bool four_bit = mode.function.width == Width::four_bit;
  Stage stage{out, mode};
  stage.enter();
  visit.deep ? stage.fill_backwards() : out.fill(mode.inverted);
  out.identify_lines();
  if (four_bit) try_on_four_bits(out, visit);
  stage.enter();
  if (visit.deep || mode.memory == Memory::ddram || !mode.inverted) {
    // An awkward poll hides how long it takes, so some are left ordinary.
    Act home = home_for(mode, 1);
    home.polled_awkwardly = visit.deep || !mode.inverted;
    stage.try_act(home);
    out.identify_lines();
  }
  if (visit.deep) out.identify_all();

  stage.every_strobe(kTightWrites, std::span{kTightReads}.first(four_bit ? 4 : 3));
  try_bytes_and_slow_strobes(out, visit);
  try_instructions(out, mode);
  out.identify_cells(Memory::ddram);
  stage.try_act(Act::send(clear_display()));
  out.enter(mode);
}

/// A change of N leaves N undefined, and DDRAM unless it is clear. So these come last in a chapter.
void change_lines(Composer& out, const Mode& mode) {
  Mode mirror = mode.opposite().in(other_than(mode.memory));
  mirror.inverted = !mode.inverted;
  out.identify_lines();
  for (const Mode& each : {mode, mirror, mode.in(mirror.memory)})
    Stage{out, each}.enter().function_sets(mode.function.width, LineCount::changed);
}

}  // namespace

Chapter chapter_of(const Dialect& dialect, const Tour& tour) {
  Composer out{dialect, tour.front().mode.function};
  for (const Visit& visit : tour) {
    pay(out, visit);
    const bool last = &visit == &tour.back();
    if (last) change_lines(out, visit.mode);
    out.identify_lines();
    // Spaces have one level only, so fewer looks at them will do.
    if (last || &visit == &tour.front()) out.identify_cells(Memory::ddram);
    out.identify_cells(Memory::cgram);
  }
  return out.chapter();
}

Chapter address_steps(const Dialect& dialect, const Mode& mode) {
  Composer out{dialect, mode.function};
  Stage stage{out, mode};
  stage.enter();
  for (const Side side : {Side::left, Side::right}) {
    side == Side::left ? out.fill(mode.inverted) : stage.fill_backwards();
    out.identify_all();
    for (const Memory memory : all<Memory>()) stage.every_cursor_step(memory, side);
    out.identify_lines();
    stage.every_display_shift(side);
    out.identify_all();
  }
  return out.chapter();
}

}  // namespace lcdrig::sequences

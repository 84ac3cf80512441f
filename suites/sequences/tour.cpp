#include "suites/sequences/tour.hpp"

#include <algorithm>
#include <random>

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {
namespace {

constexpr int kCellsAroundBase = 2;

bool sends(const Exercise& exercise, Operation operation) {
  return std::ranges::count(exercise.acts, operation, &Act::operation) > 0;
}

bool changes_lines(const Mode& mode, const Exercise& exercise) {
  return std::ranges::any_of(exercise.acts, [&](Act act) {
    return act.operation() == Operation::function_set && Function::of(act.value).lines != mode.function.lines;
  });
}

/// The standard's shuffle differs between libraries, and a tour must be the same everywhere.
void shuffle(Exercises& exercises, std::uint32_t seed) {
  std::mt19937 random{seed};
  for (std::size_t left = exercises.size(); left > 1; --left)
    std::swap(exercises[left - 1], exercises[random() % left]);
}

/// Takes those out of the list.
template <class Test>
Exercises take(Exercises& list, const Test& test) {
  const auto taken = std::ranges::stable_partition(list, std::not_fn(test));
  Exercises those{std::make_move_iterator(taken.begin()), std::make_move_iterator(taken.end())};
  list.erase(taken.begin(), taken.end());
  return those;
}

/// After a change of N, only DDRAM 0x00-0x27 is sure to exist. The address of CGRAM's base lies in that
/// range.
Place valid_for_either_n(const Mode& mode) { return {mode.memory, mode.base_in(Memory::cgram).address}; }

void perform(Composer& out, const Mode& mode, const Exercise& exercise) {
  // A Function Set overwrites whatever an earlier exercise did to N.
  const bool sets_function = sends(exercise, Operation::function_set);
  if (sets_function) out.identify_lines();
  out.point_at(out.state().lines_known ? exercise.from : valid_for_either_n(mode));
  std::optional<Place> written;
  for (const Act act : exercise.acts) {
    // A write to an address that is in doubt would put every cell in doubt.
    if (act.kind == Act::Kind::write && !out.state().placed()) break;
    if (act.kind == Act::Kind::write) written = out.state().place();
    // The exercise reads that cell itself, so it needs no read-back.
    if (act.kind == Act::Kind::read && out.state().loaded && written == out.state().place()) written.reset();
    out.add(act);
  }
  out.identify_pointer();
  if (written) out.read_back(*written);
  // Read DDRAM 0 and the next cell now, as the next exercise with Clear or Return Home may overwrite them.
  if (sends(exercise, Operation::return_home) ||
      (sends(exercise, Operation::clear_display) && !exercise.then_read_ddram)) {
    out.read_back({Memory::ddram, 0});
    out.add(Act::read());
  }
  if (sets_function) out.identify_lines();
  out.enter(mode);
}

}  // namespace

Chapter tour(const Dialect& dialect, const Mode& mode, Exercises exercises, std::uint32_t seed) {
  shuffle(exercises, seed);
  // Those that leave less to be seen come later.
  const Exercises last = take(exercises, [&](const Exercise& each) { return changes_lines(mode, each); });
  const Exercises clearing =
      take(exercises, [](const Exercise& each) { return sends(each, Operation::clear_display); });

  Composer out{dialect, mode};
  // The forward fill checks the address and the RAM selected after writes. The backward fill leaves the
  // cursor on a cell that is filled already, so that damage to that cell is not overwritten.
  out.fill(mode);
  out.fill_backwards(mode);
  // A fault that flips a bit twice between two read-backs cancels itself. So everything is read after each
  // half of the exercises, and the shuffle gives each tour other halves.
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t i = half; i < exercises.size(); i += 2) perform(out, mode, exercises[i]);
    out.identify_all();
  }
  for (const Exercise& exercise : clearing) {
    perform(out, mode, exercise);
    if (exercise.then_read_ddram) out.identify_cells(Memory::ddram);
  }
  // The last chance to check N. Then refill the cells that the last exercises read, which Clear has blanked.
  out.identify_lines();
  out.fill(mode, Memory::ddram, valid_for_either_n(mode).address, kCellsAroundBase);
  for (const Exercise& exercise : last) perform(out, mode, exercise);
  out.identify_all();
  return out.chapter();
}

Chapter errand(const Dialect& dialect, const Mode& mode, const Exercises& exercises) {
  Composer out{dialect, mode};
  // For the reads that identify the state.
  for (const Memory memory : all<Memory>())
    out.fill(mode, memory, mode.base_in(memory).address, kCellsAroundBase);
  for (const Exercise& exercise : exercises) perform(out, mode, exercise);
  out.identify_lines();
  return out.chapter();
}

}  // namespace lcdrig::sequences

#include "suites/sequences/tour.hpp"

#include <algorithm>
#include <random>

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {
namespace {

constexpr int kCellsAroundHome = 2;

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

/// Once N has been changed, only the addresses that both maps have are defined.
Place in_both_maps(const Mode& mode) { return {mode.memory, mode.home_in(Memory::cgram).address}; }

void perform(Composer& out, const Mode& mode, const Exercise& exercise) {
  // A Function Set overwrites whatever an earlier exercise did to N.
  const bool sets_function = sends(exercise, Operation::function_set);
  if (sets_function) out.identify_lines();
  out.point_at(out.state().lines_known ? exercise.from : in_both_maps(mode));
  std::optional<Place> written;
  for (const Act act : exercise.acts) {
    // A write to an address that is in doubt would put every cell in doubt.
    if (act.kind == Act::Kind::write && !out.state().placed()) break;
    if (act.kind == Act::Kind::write) written = out.state().place();
    if (act.kind == Act::Kind::read && out.state().loaded && written == out.state().place()) written.reset();
    out.add(act);
  }
  out.identify_pointer();
  if (written) out.read_back(*written);
  // Clear and Home leave the cursor on cells that the next such exercise overwrites.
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
  // The first fill shows what a write does to the address and the RAM selected, and the second what it does
  // to the cell under the cursor.
  out.fill(mode);
  out.fill_backwards(mode);
  // A fault that flips a bit hides if it acts twice between two looks, so each tour halves its exercises
  // anew.
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t i = half; i < exercises.size(); i += 2) perform(out, mode, exercises[i]);
    out.identify_all();
  }
  for (const Exercise& exercise : clearing) {
    perform(out, mode, exercise);
    if (exercise.then_read_ddram) out.identify_cells(Memory::ddram);
  }
  out.identify_lines();
  out.fill(mode, Memory::ddram, in_both_maps(mode).address, kCellsAroundHome);
  for (const Exercise& exercise : last) perform(out, mode, exercise);
  out.identify_all();
  return out.chapter();
}

Chapter errand(const Dialect& dialect, const Mode& mode, const Exercises& exercises) {
  Composer out{dialect, mode};
  // For the reads that identify the state.
  for (const Memory memory : all<Memory>())
    out.fill(mode, memory, mode.home_in(memory).address, kCellsAroundHome);
  for (const Exercise& exercise : exercises) perform(out, mode, exercise);
  out.identify_lines();
  return out.chapter();
}

}  // namespace lcdrig::sequences

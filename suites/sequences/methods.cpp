#include "suites/sequences/methods.hpp"

#include "suites/sequences/starts.hpp"
#include "suites/sequences/tour.hpp"
#include "suites/sequences/walk.hpp"

namespace lcdrig::sequences {
namespace {

/// A range of `covering_modes`, from `first` up to before `end`. A fault's conditions are the settings that
/// it needs in order to act, such as S = 1. The first three modes show a fault with no condition, nine a
/// fault with one, twelve most faults with two, and all 24 the rest of those and most with three.
struct Modes {
  std::size_t first = 0, end = 0;

  [[nodiscard]] bool has(std::size_t mode) const { return mode >= first && mode < end; }
};

struct Trial {
  Exercises (*exercises)(const Mode&);
  Modes by_default, if_thorough;
  /// The case that has the modes of --thorough.
  Method thorough_case = Method::every_four_mode_bits;
};

constexpr Method kInPairs = Method::every_code_after_every_kind;

// Above each trial stand the faults that it is there to catch.
constexpr auto kTrials = std::to_array<Trial>({
    // An instruction that does too little or too much.
    {every_short_code, {0, 12}, {12, 24}},
    {every_function_set, {0, 12}, {12, 24}},
    {every_way_from_8_to_4_bits, {0, 5}, {12, 24}},
    {every_address_set, {0, 3}, {3, 12}},
    // The quick form of that, for more modes.
    {address_sets_in_a_row, {3, 9}, {12, 24}},
    // A byte that is stored or read wrongly, or upsets the controller.
    {every_byte, {0, 9}, {9, 24}},
    // One step of the cursor or of the display that goes wrong. Every tour makes the steps by data.
    {every_step_ahead, {0, 12}, {12, 24}},
    {every_step_behind, {}, {0, 12}, Method::every_address_step},

    // A transfer that goes wrong only straight after one kind of transfer.
    {pairs_of_quick_kinds, {0, 3}, {3, 24}},
    {pairs_with_clear_or_home, {0, 2}, {2, 24}},
    // The same, and only with one code or byte.
    {every_short_code_after_every_kind, {}, {0, 12}, kInPairs},
    {every_address_set_after_every_kind, {}, {0, 3}, kInPairs},
    {every_byte_after_every_kind, {}, {0, 5}, kInPairs},
    // A data line that its neighbours drag along, or that is too slow for a whole swing.
    {worst_transitions, {0, 3}, {3, 24}},

    // A strobe that needs more than the datasheet's set-up, hold, pulse or cycle.
    {tightest_strobes, {0, 12}, {12, 24}},
    {tightest_changes_of_mode, {0, 3}, {3, 24}},
    {each_tight_interval, {}, {0, 12}, Method::every_interval},
    // A BF that reads low in such a strobe.
    {flag_under_awkward_reads, {0, 9}, {9, 24}},
    // A latch that leaks while E stays high or low.
    {slow_strobes, {0, 9}, {9, 24}},
    // A race inside the controller, which only pulses or gaps of about one length meet.
    {every_pulse_and_gap, {0, 3}, {3, 24}},
    // An input that is slow after the bus has been at rest, also between two nibbles.
    {strobes_after_a_rest, {0, 5}, {5, 24}},
});

bool is_made(const Trial& trial, Method method, std::size_t mode) {
  if (method == Method::every_code_and_byte) return trial.by_default.has(mode);
  return method == trial.thorough_case && trial.if_thorough.has(mode);
}

std::vector<Chapter> tours(Method method, Width width, const Dialect& dialect) {
  std::vector<Chapter> chapters;
  for (std::size_t number = 0; number < covering_modes().size(); ++number) {
    const Mode& mode = covering_modes()[number];
    if (mode.function.width != width) continue;
    Exercises exercises;
    for (const Trial& trial : kTrials) {
      if (is_made(trial, method, number))
        std::ranges::move(trial.exercises(mode), std::back_inserter(exercises));
    }
    if (!exercises.empty())
      chapters.push_back(tour(dialect, mode, std::move(exercises), static_cast<std::uint32_t>(number)));
  }
  return chapters;
}

/// One in each of the first few modes that have this width.
std::vector<Chapter> walks(Width width, const Dialect& dialect, std::size_t count, std::size_t length) {
  std::vector<Chapter> chapters;
  auto seed = static_cast<std::uint32_t>(length);
  for (const Mode& mode : covering_modes()) {
    ++seed;
    if (mode.function.width == width && chapters.size() < count)
      chapters.push_back(random_walk(dialect, mode, seed, length));
  }
  return chapters;
}

}  // namespace

std::vector<Chapter> chapters_of(Method method, Width width, const Dialect& dialect) {
  constexpr std::size_t kShortWalk = 200, kLongWalk = 2400, kLongWalks = 4;
  switch (method) {
    case Method::every_start: return starts(dialect, width);
    case Method::random_walk: return walks(width, dialect, 1, kShortWalk);
    case Method::long_walk: return walks(width, dialect, kLongWalks, kLongWalk);
    default: return tours(method, width, dialect);
  }
}

}  // namespace lcdrig::sequences

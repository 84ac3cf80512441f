// The exercises whose strobes are awkward, though legal.
#include <algorithm>

#include "suites/sequences/exercises.hpp"
#include "suites/strobes/strobe_table.hpp"

namespace lcdrig::sequences {
namespace {

using Time = Awkward::Time;

/// Longer than a host that waits a millisecond keeps E high or low.
constexpr Time kSlowHost = 1050us;

void append(Exercises& list, const Exercises& more) { list.insert(list.end(), more.begin(), more.end()); }

Act set_address_to(Place place) { return Act::send(set_address(place.memory, place.address)); }

/// One of each kind, with bytes and addresses that are inverted if the mode is.
Exercises each_kind(const Mode& mode, const Awkward& awkward) {
  // No nibble is all ones or all zeros, so a bus that nobody drives is never mistaken for it.
  const Act write = Act::write(mode.data(0x96));
  const Place cell = mode.before_base(1);
  return {{cell, {set_address_to(mode.base()).under(awkward)}},
          {cell, {write.under(awkward)}},
          {cell, {write, set_address_to(cell), Act::read().under(awkward)}},
          {mode.base(), {Act::status().under(awkward)}}};
}

/// Only these can show a strobe that keeps the RAM selected, or I/D, from changing.
Exercises changes_of_mode(const Mode& mode, const Awkward& awkward) {
  const Direction other = mode.step() > 0 ? Direction::decrement : Direction::increment;
  return {{mode.base(), {set_address_to(mode.base_in(other_than(mode.memory))).under(awkward)}},
          {mode.base(), {Act::send(entry_mode(other, mode.shift)).under(awkward)}}};
}

Exercises where_it_applies(const Mode& mode, const Awkward& awkward, Exercises list) {
  const StressRow& row = row_of(awkward.stress);
  std::erase_if(list, [&](const Exercise& exercise) {
    return !row.applies_to(exercise.acts.back().strobe_kind(), mode.function.width);
  });
  return list;
}

/// Makes the exercises under five stresses that together put every interval at its limit.
Exercises at_every_limit(const Mode& mode, Exercises (*exercises)(const Mode&, const Awkward&),
                         Time idle = {}) {
  Exercises list;
  // The first two tighten many intervals at once. They leave out the R/W set-up of a write, and DB0-3 held
  // low in a read, which the next two add. The last adds the E cycle.
  for (const Stress stress : {Stress::short_pulse_and_setups, Stress::short_holds, Stress::rw_setup,
                              Stress::unused_low, Stress::cycle_after_status}) {
    // Neither of these has to do with a rest.
    if (idle > 0s && (stress == Stress::unused_low || stress == Stress::cycle_after_status)) continue;
    const Awkward awkward{.stress = stress, .idle = idle};
    for (const Exercise& exercise : where_it_applies(mode, awkward, exercises(mode, awkward))) {
      const bool is_read = reads(exercise.acts.back().strobe_kind());
      const bool covered_by_the_first_two = stress == (is_read ? Stress::rw_setup : Stress::unused_low);
      if (!covered_by_the_first_two) list.push_back(exercise);
    }
  }
  return list;
}

/// The nibble that gets a long pulse. Stretching both would take twice the time.
Nibbles one_nibble(const Mode& mode) { return mode.inverted ? Nibbles::second : Nibbles::first; }

}  // namespace

Exercises every_strobe(const Mode& mode, const Awkward& awkward) {
  Exercises list = each_kind(mode, awkward);
  if (row_of(awkward.stress).both_levels) {
    Mode other = mode;
    other.inverted = !mode.inverted;
    append(list, each_kind(other, awkward));
  }
  return where_it_applies(mode, awkward, list);
}

Exercises tightest_strobes(const Mode& mode) { return at_every_limit(mode, each_kind); }
Exercises tightest_changes_of_mode(const Mode& mode) { return at_every_limit(mode, changes_of_mode); }
Exercises strobes_after_a_rest(const Mode& mode) { return at_every_limit(mode, each_kind, kSlowHost); }

Exercises each_tight_interval(const Mode& mode) {
  Exercises list;
  for (const StressRow& row : stress_table()) {
    if (row.takes_long) continue;
    append(list, every_strobe(mode, {row.stress}));
    append(list, where_it_applies(mode, {row.stress}, changes_of_mode(mode, {row.stress})));
  }
  return list;
}

Exercises slow_strobes(const Mode& mode) {
  return each_kind(mode, {Stress::paced, Nibbles::first, kSlowHost});
}

Exercises flag_under_awkward_reads(const Mode& mode) {
  Act home = Act::send(return_home());
  home.polled_awkwardly = true;
  return {{mode.base(), {home}}};
}

Exercises every_pulse_and_gap(const Mode& mode) {
  // Under two, so that every range from some length to twice that holds one of them.
  constexpr double kRatio = 1.85;
  // From the shortest legal pulse to where `slow_strobes` takes over.
  constexpr Time kShortest = 250ns, kLongest = 800us;
  constexpr Time kOneNibbleFrom = 100us;
  // About the pulse of most drivers. Below it, the pulse and the gap are tried apart; from it on, one strobe
  // has both.
  constexpr Time kUsual = 1100ns;
  std::vector<Time> lengths{kUsual};
  for (Time length = kShortest; length < kLongest; length = std::chrono::round<Time>(length * kRatio))
    lengths.push_back(length);
  Exercises list;
  for (const Time length : lengths) {
    const Nibbles nibbles = length < kOneNibbleFrom ? Nibbles::both : one_nibble(mode);
    for (const Stress stress : length < kUsual ? std::vector{Stress::enable_high, Stress::low_after_status}
                                               : std::vector{Stress::paced})
      append(list, each_kind(mode, {stress, nibbles, length}));
  }
  return list;
}

}  // namespace lcdrig::sequences

// What the trials consist of. methods.cpp says what each is for.
#pragma once

#include "suites/sequences/modes.hpp"

namespace lcdrig::sequences {

/// A few transfers that rely on nothing but the mode. The tour sets the address before them. Afterwards it
/// identifies the state, reads back what they wrote, and returns to the mode.
struct Exercise {
  Place from;
  Acts acts;
  /// For one that clears DDRAM: read it afterwards, before the next wipes out what this one did.
  bool then_read_ddram = true;
};
using Exercises = std::vector<Exercise>;

// One transfer.
Exercises every_short_code(const Mode& mode);
Exercises every_function_set(const Mode& mode);
/// None in an 8-bit mode.
Exercises every_way_from_8_to_4_bits(const Mode& mode);
Exercises every_address_set(const Mode& mode);
/// Far quicker, but it does not show which RAM each one selects.
Exercises address_sets_in_a_row(const Mode& mode);
Exercises every_byte(const Mode& mode);
Exercises every_step_ahead(const Mode& mode);
Exercises every_step_behind(const Mode& mode);

// Two in a row.
Exercises pairs_of_quick_kinds(const Mode& mode);
Exercises pairs_with_clear_or_home(const Mode& mode);
Exercises every_short_code_after_every_kind(const Mode& mode);
Exercises every_address_set_after_every_kind(const Mode& mode);
Exercises every_byte_after_every_kind(const Mode& mode);
Exercises worst_transitions(const Mode& mode);

// Awkward strobes.
/// One for each kind of strobe that the stress applies to. Where it is about the data lines, they take both
/// levels.
Exercises every_strobe(const Mode& mode, const Awkward& awkward);
Exercises tightest_strobes(const Mode& mode);
Exercises tightest_changes_of_mode(const Mode& mode);
Exercises each_tight_interval(const Mode& mode);
Exercises slow_strobes(const Mode& mode);
Exercises flag_under_awkward_reads(const Mode& mode);
Exercises every_pulse_and_gap(const Mode& mode);
Exercises strobes_after_a_rest(const Mode& mode);

}  // namespace lcdrig::sequences

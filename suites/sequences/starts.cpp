#include "suites/sequences/starts.hpp"

#include <algorithm>

namespace lcdrig::sequences {

std::vector<Chapter> starts(const Dialect& dialect, Width width) {
  std::vector<Chapter> chapters;
  const auto add = [&](Width from, Act act) {
    if (std::ranges::count(dialect.own_codes, act.value) > 0) return;
    const bool two_lines = Function::of(act.value).lines == LineMode::two_lines;
    chapters.push_back({.function = {from, two_lines ? LineMode::one_line : LineMode::two_lines},
                        .acts = {act, Act::send(ddram_address(0x27)), Act::send(shift_cursor(Side::right))},
                        .brief = true});
  };
  for (int rest = 0; rest < 0x10; ++rest)
    add(width, Act::send(instruction(function_set(width, LineMode::one_line).code | rest)));
  if (width == Width::eight_bit) return chapters;
  for (const Awkward awkward : {Awkward{Stress::short_pulse_and_setups},
                                {Stress::short_holds},
                                {Stress::rw_setup},
                                {Stress::cycle_after_status},
                                {Stress::paced, Nibbles::first, 1050us}}) {
    add(Width::eight_bit, Act::send(function_set(Width::four_bit, LineMode::one_line)).under(awkward));
    add(Width::four_bit, Act::send(function_set(Width::eight_bit, LineMode::two_lines)).under(awkward));
  }
  // This one has DB0-3 low, which counts only on a 4-bit bus.
  add(Width::four_bit,
      Act::send(function_set(Width::four_bit, LineMode::one_line)).under(Stress::short_pulse_and_setups));
  return chapters;
}

}  // namespace lcdrig::sequences

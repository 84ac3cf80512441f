#include "suites/strobes/strobe_table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

using Kinds = StressRow::Kinds;

constexpr auto kTable = std::to_array<StressRow>({
    {Stress::enable_high, "E is high for {}", Interval::enable_pulse_width},
    {Stress::rs_setup, "RS set-up is {}", Interval::address_setup},
    {Stress::rw_setup, "R/W set-up is {}", Interval::address_setup},
    {Stress::rs_hold, "RS hold is {}", Interval::address_hold},
    {Stress::rw_hold, "R/W hold is {}", Interval::address_hold},
    {.stress = Stress::data_setup,
     .clause = "data set-up is {}",
     .interval = Interval::data_setup,
     .kinds = Kinds::writes,
     .both_levels = true},
    {.stress = Stress::data_hold,
     .clause = "data hold is {}",
     .interval = Interval::data_hold,
     .kinds = Kinds::writes,
     .both_levels = true},
    {.stress = Stress::read_delay,
     .clause = "the read data delay allowed is {}",
     .interval = Interval::read_data_delay,
     .kinds = Kinds::reads,
     .both_levels = true},
    {.stress = Stress::cycle_after_status,
     .clause = "the E cycle from the status read before it is {}",
     .interval = Interval::enable_cycle,
     .between_pulses = true},
    {.stress = Stress::cycle_before_status,
     .clause = "the E cycle to the status read after it is {}",
     .interval = Interval::enable_cycle,
     .kinds = Kinds::all_but_status,
     .between_pulses = true},
    {.stress = Stress::cycle_between_nibbles,
     .clause = "the E cycle between its nibbles is {}",
     .interval = Interval::enable_cycle,
     .four_bit_only = true,
     .between_pulses = true},
    {.stress = Stress::low_after_status,
     .clause = "E is low for {} since the status read before it",
     .interval = Interval::enable_pulse_width,
     .between_pulses = true,
     .low_time = true},
    {.stress = Stress::low_before_status,
     .clause = "E is low for {} until the status read after it",
     .interval = Interval::enable_pulse_width,
     .kinds = Kinds::all_but_status,
     .between_pulses = true,
     .low_time = true},
    {.stress = Stress::low_between_nibbles,
     .clause = "E is low for {} between its nibbles",
     .interval = Interval::enable_pulse_width,
     .four_bit_only = true,
     .between_pulses = true,
     .low_time = true},
    {.stress = Stress::slow_high, .clause = "E is high for as long as {}", .takes_long = true},
    {.stress = Stress::ordinary, .takes_long = true},
    {Stress::shared_bus, "the data lines, RS and R/W move before the next pulse, with E low"},
    {.stress = Stress::early_data, .clause = "the data changes just after E rises", .kinds = Kinds::writes},
    {.stress = Stress::unused_low, .clause = "DB0-3 are low", .four_bit_only = true},
    {.stress = Stress::unused_high,
     .clause = "DB0-3 are high",
     .kinds = Kinds::writes,
     .four_bit_only = true},
    {.stress = Stress::unused_moving, .clause = "DB0-3 move", .kinds = Kinds::writes, .four_bit_only = true},
});

constexpr auto kCombined = std::to_array<StressRow>({
    {Stress::short_pulse_and_setups, "the pulse and the set-up times are all at their limits"},
    {Stress::short_holds, "the hold times are all at their limits"},
    {.stress = Stress::paced, .clause = "E is low, and then high, for about {}", .takes_long = true},
});

}  // namespace

bool StressRow::applies_to(StrobeKind kind) const {
  if (kinds == Kinds::all_but_status) return kind != StrobeKind::status_read;
  return kinds == Kinds::all || reads(kind) == (kinds == Kinds::reads);
}

std::span<const StressRow> stress_table() { return kTable; }

const StressRow& row_of(Stress stress) {
  const auto* single = std::ranges::find(kTable, stress, &StressRow::stress);
  return single != kTable.end() ? *single : *std::ranges::find(kCombined, stress, &StressRow::stress);
}

std::string clause_of(const StressedTransfer& transfer, const StrobeLimits& limits) {
  const StressRow& row = row_of(transfer.stress);
  std::string length = format_duration(transfer.length);
  if (row.interval) {
    length = format_band(row.low_time ? limits.low_time_at_module(transfer.length)
                                      : limits.at_module(*row.interval, transfer.length));
  }
  std::string text = fmt::format(fmt::runtime(row.clause), length);
  if (row.interval)
    text += ", though the datasheet allows " + format_duration(limits.datasheet()[*row.interval].value);
  if (transfer.idle > 0s)
    text = fmt::format("E is low for as long as {} before it{}{}", format_duration(transfer.idle),
                       text.empty() ? "" : ", and ", text);
  return text;
}

std::optional<StressedTransfer> made_legal(StressedTransfer transfer, const StrobeLimits& limits) {
  const StressRow& row = row_of(transfer.stress);
  const bool no_limit = row.low_time && transfer.length == 0s && !limits.datasheet().pulse_width_applies_low;
  if (!row.applies_to(transfer.kind, transfer.width) || no_limit ||
      (status_follows(row.stress) && !limits.polls_at_once()))
    return std::nullopt;
  if (row.interval)
    transfer.length =
        std::max(transfer.length, row.low_time ? limits.applied_low_time() : limits.applied(*row.interval));
  if (row.stress == Stress::enable_high && reads(transfer.kind))
    transfer.length = std::max(transfer.length, limits.margins().shortest_read(transfer.width));
  return transfer;
}

}  // namespace lcdrig

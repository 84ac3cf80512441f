// The cells of a CSV capture: splitting, times and levels.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "decoders/base/units.hpp"

namespace lcdrig {

/// Splits at `separator` outside quotes, strips spaces and quotes, and drops empty cells at the end.
/// A space as separator stands for any run of them.
void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// A time as written: a decimal number, or ISO 8601.
struct WrittenTime {
  /// A date keeps its whole seconds apart, since they would leave no room for the fraction.
  std::int64_t epoch_seconds = 0;
  long double value = 0;
  /// The powers of ten of the first and the last digit written.
  int first_digit = 0, last_digit = 0;
  bool is_date = false;
  /// The cell gave its own unit, and the value is in seconds.
  bool has_unit = false;
};
std::optional<WrittenTime> parse_time(std::string_view cell);

/// The unit that a heading such as "Time [ms]" or "nanoseconds" names.
struct TimeHeading {
  std::optional<Seconds> unit;
  bool counts_samples = false;
};
/// Nothing if the heading is not that of a time column.
std::optional<TimeHeading> parse_time_heading(std::string_view heading);

struct Level {
  std::uint32_t value = 0;
  bool undefined = false;

  bool operator==(const Level&) const = default;
};
/// 0, 1, a bus's value, or X.
std::optional<Level> parse_level(std::string_view cell);
/// Whether the cell is a number with a fraction, as in an analog column.
bool is_analog(std::string_view cell);

}  // namespace lcdrig

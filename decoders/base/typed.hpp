// Names and numbers as people type them. Files that programs write are read with text.hpp.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace lcdrig {

/// Without blanks at its ends, those that come with pasted text too, such as no-break spaces.
std::string_view trim_typed(std::string_view text);

/// What the spellings of one name have in common: "MI-1602K" and "mi1602k", "R/W" and "rw", "D0" and "DB0".
std::string spelling_key(std::string_view name);

/// "1200", "1,200", "1 200" or "0x4b0", or nothing. Throws InputError for "1.200", which has two readings.
std::optional<std::int64_t> typed_integer(std::string_view text);

struct UnitSuffix {
  /// In lower case, and empty for a bare number.
  std::string_view text;
  double scale = 1;
};

/// A number times the scale of its unit, or nothing: "1.5 s", "1,5s", "12 000 kHz". Throws InputError for
/// "1,500", which has two readings.
std::optional<double> typed_quantity(std::string_view text, std::initializer_list<UnitSuffix> units);

}  // namespace lcdrig

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "decoders/base/enums.hpp"

namespace lcdrig {

/// The lines of the bus. The value is the line's bit in `Lines`.
enum class Signal : std::uint8_t { db0, db1, db2, db3, db4, db5, db6, db7, rs, rw, e };
constexpr auto names(Signal) {
  return spelled("db0", "db1", "db2", "db3", "db4", "db5", "db6", "db7", "rs", "rw", "e");
}

/// As datasheets print it.
constexpr std::string_view label(Signal signal) {
  return spelled("DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "RS", "R/W", "E")[index_of(signal)];
}

/// A set of lines, or their levels: one bit a Signal.
using Lines = std::uint32_t;

constexpr Lines bit(Signal signal) { return Lines{1} << index_of(signal); }
constexpr bool has(Lines lines, Signal signal) { return (lines & bit(signal)) != 0; }
constexpr std::uint8_t data_of(Lines lines) { return static_cast<std::uint8_t>(lines); }

inline constexpr Lines kLowNibble = 0x0F;
inline constexpr Lines kHighNibble = 0xF0;
inline constexpr Lines kDataLines = kLowNibble | kHighNibble;
inline constexpr Lines kAddressLines = bit(Signal::rs) | bit(Signal::rw);
inline constexpr Lines kAllLines = kDataLines | kAddressLines | bit(Signal::e);
/// In a capture of a 40x4, the E line of its lower two rows.
inline constexpr Lines kSecondEnable = bit(Signal::e) << 1;

inline std::vector<Signal> signals_in(Lines lines) {
  std::vector<Signal> result;
  for (const Signal signal : all<Signal>()) {
    if (has(lines, signal)) result.push_back(signal);
  }
  return result;
}

/// "DB2, DB3".
inline std::string labels(Lines lines) {
  std::string result;
  for (const Signal signal : signals_in(lines))
    result.append(result.empty() ? "" : ", ").append(label(signal));
  return result;
}

}  // namespace lcdrig

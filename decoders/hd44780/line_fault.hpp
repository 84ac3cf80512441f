// Data lines that are stuck or exchanged, on the way to the module or to the analyzer.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/hd44780/instruction.hpp"
#include "decoders/profiles/signal.hpp"

namespace lcdrig {

/// A byte that the host wrote, as the capture has it.
struct WrittenByte {
  bool rs = false;
  std::uint8_t value = 0;
  /// False for what only repeats earlier traffic, and so is no further evidence.
  bool counts = true;
  /// Its timing is that of the first function set of an initialisation.
  bool like_a_reset = false;
};

struct LineFault {
  Width width = Width::eight_bit;
  /// For each line of the capture, the line of the host that it carries.
  std::array<std::uint8_t, 8> carries{0, 1, 2, 3, 4, 5, 6, 7};
  /// One line or none, and its level.
  Lines stuck = 0;
  bool stuck_high = false;

  /// The levels of DB0-7 with the exchange undone.
  [[nodiscard]] std::uint8_t uncrossed(std::uint8_t levels) const;
  /// The bytes that would be seen as `byte` with this line stuck.
  [[nodiscard]] std::vector<std::uint8_t> origins(std::uint8_t byte) const;
  /// "DB5 and DB6 are exchanged".
  [[nodiscard]] std::string text() const;
};

struct LineVerdict {
  /// In nats: of the bytes as they are, and as the fault explains them if there is one.
  double as_they_are = 0, at_best = 0;
  std::optional<LineFault> fault;
};

/// Tries every order of the data lines, and each line that never moves as a stuck one. A fault is named only
/// if it explains the bytes far better than any style of text does.
LineVerdict judge_lines(std::span<const WrittenByte> bytes, Width width);

}  // namespace lcdrig

#pragma once

#include "decoders/base/enums.hpp"

namespace lcdrig {

/// The ratios do not depend on the oscillator, so they show a changed controller even at the same speed.
enum class Figure : std::uint8_t { oscillator, idd, clear, instruction, data, clear_ratio, data_ratio };
constexpr auto names(Figure) {
  return spelled("oscillator_khz", "idd_ma", "clear_us", "instruction_us", "data_us", "clear_to_instruction",
                 "data_to_instruction");
}
constexpr std::string_view label(Figure figure) {
  return spelled("Oscillator, kHz", "Supply current, mA", "Clear, µs", "Instruction, µs", "Data write, µs",
                 "Clear ÷ instruction", "Data ÷ instruction")[index_of(figure)];
}

}  // namespace lcdrig

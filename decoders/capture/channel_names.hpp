// What people call the lines of the bus.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/profiles/signal.hpp"

namespace lcdrig {

/// The signal for a name such as "EN", "LCD_RS", "R/W", "D4" or "top.lcd_data[7]", in any letter case.
std::optional<Signal> signal_named(std::string_view channel);

/// For "E0", "EN1", "Enable 2" and the like, that number.
std::optional<int> enable_number(std::string_view channel);

/// Whether a name is that of an I²C line, such as "SDA", "i2c_scl" or "SDA1".
bool names_sda(std::string_view channel);
bool names_scl(std::string_view channel);
bool names_a_clock(std::string_view channel);

/// How surely a name means that signal, for choosing between two. Zero if it means none.
int name_rank(std::string_view channel);

/// Whether a name, such as "Data" or "DB[7:0]", may stand for several lines.
bool names_a_bus(std::string_view name);

/// The name of each bit of a vector, least significant first. A range in the name overrules `width`.
std::vector<std::string> bit_names(std::string_view vector, int width);

/// Channels that `bit_names` made of one vector.
struct BitVector {
  std::string stem;
  std::size_t first = 0, width = 0;
};
std::vector<BitVector> vectors_among(const std::vector<std::string>& channels);

}  // namespace lcdrig

#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "decoders/hd44780/screen.hpp"

namespace lcdrig {

/// Eight rows of five dots, the leftmost in bit 4.
using Glyph = std::array<std::uint8_t, 8>;

/// A drawing of the ROM's character, for ASCII, katakana and the full block.
std::optional<Glyph> glyph(std::uint8_t code);
/// The same, or the screen's custom character if all of its rows are known. `cell_row` matters on a 40x4.
std::optional<Glyph> glyph(std::uint8_t code, const Screen& screen, std::size_t cell_row = 0);

}  // namespace lcdrig

// A part's character ROM, as a camera read it from the glass.
#pragma once

#include <string>
#include <vector>

#include "decoders/hd44780/font.hpp"

namespace lcdrig {

/// The codes below this are the custom characters.
inline constexpr int kFirstRomCode = 0x10, kRomCodes = 0x100 - kFirstRomCode;

struct RomGlyph {
  std::uint8_t code = 0;
  Glyph dots{};

  bool operator==(const RomGlyph&) const = default;
};

struct CharacterRom {
  /// In order of code. A code that could not be read is left out.
  std::vector<RomGlyph> glyphs;

  [[nodiscard]] std::optional<Glyph> at(int code) const;
  /// "all 240 characters", or "238 of 240 characters".
  [[nodiscard]] std::string text() const;
};

struct GlyphDifference {
  std::uint8_t code = 0;
  Glyph reference{}, candidate{};
};

void describe(Json& json, CharacterRom& rom);
void describe(Json& json, GlyphDifference& difference);

}  // namespace lcdrig

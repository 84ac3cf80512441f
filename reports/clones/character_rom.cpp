#include "reports/clones/character_rom.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdrig {
namespace {

void glyph_field(Json& json, std::string_view key, Glyph& dots) {
  std::vector<std::uint8_t> rows{dots.begin(), dots.end()};
  json.field(key, rows, "eight rows of five dots from the top, the leftmost dot in bit 4");
  if (!json.reading()) return;
  json.require(rows.size() == dots.size() && std::ranges::max(rows) <= 0x1F, key,
               "must hold eight numbers from 0 to 31");
  std::ranges::copy(rows, dots.begin());
}

}  // namespace

std::optional<Glyph> CharacterRom::at(int code) const {
  const auto found = std::ranges::find(glyphs, code, &RomGlyph::code);
  return found == glyphs.end() ? std::nullopt : std::optional{found->dots};
}

std::string CharacterRom::text() const {
  return glyphs.size() == kRomCodes ? fmt::format("all {} characters", kRomCodes)
                                    : fmt::format("{} of {} characters", glyphs.size(), kRomCodes);
}

static void describe(Json& json, RomGlyph& glyph) {
  json.field("code", glyph.code);
  json.require(glyph.code >= kFirstRomCode, "code", "must be from 16 to 255");
  glyph_field(json, "dots", glyph.dots);
}

void describe(Json& json, CharacterRom& rom) {
  json.field("glyphs", rom.glyphs, "a code that could not be read is left out");
  json.require(
      std::ranges::adjacent_find(rom.glyphs, std::greater_equal{}, &RomGlyph::code) == rom.glyphs.end(),
      "glyphs", "must be in ascending order, with each code once");
}

void describe(Json& json, GlyphDifference& difference) {
  json.field("code", difference.code);
  glyph_field(json, "reference", difference.reference);
  glyph_field(json, "candidate", difference.candidate);
}

}  // namespace lcdrig

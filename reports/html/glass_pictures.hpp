// Pictures of what a camera saw.
#pragma once

#include "decoders/glass/glass_record.hpp"
#include "reports/clones/character_rom.hpp"
#include "reports/html/page.hpp"

namespace lcdrig {

/// The photograph, cropped to the glass and turned upright, with its outline, a mark on each wrong dot and a
/// legend. No picture if the record has no photograph. A page that shows it must allow `img-src data:`.
Svg marked_glass(const GlassRecord& glass, bool simulated);

/// A heading, that picture, and a table of the wrong dots.
void add_glass(Page& page, const GlassRecord& glass, bool simulated);

/// Characters side by side.
Svg glyph_picture(const std::vector<Glyph>& glyphs, std::string_view description);
/// Every code in a table of sixteen columns. One that was not read is grey.
Svg rom_picture(const CharacterRom& rom);

}  // namespace lcdrig

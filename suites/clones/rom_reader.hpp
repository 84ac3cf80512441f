#pragma once

#include <functional>

#include "reports/clones/character_rom.hpp"
#include "suites/glass/viewer.hpp"

namespace lcdrig {

/// Shows a screen, and gives each dot's level as in `View::levels`.
using SeeLevels = std::function<DotMap<float>(const Screen&)>;

/// Reads every code of the character ROM from the glass. A dot of a character counts once it has been clearly
/// seen alike in two cells, on dots that were right in all of `sighting`'s patterns. A code with a dot that
/// is not settled so is left out.
CharacterRom read_rom(const GlassSurvey& sighting, const SeeLevels& see);

}  // namespace lcdrig

// Figures that the datasheets give in light, worked out from grey levels.
#pragma once

#include <optional>

#include "decoders/glass/shading.hpp"

namespace lcdrig {

/// Of each cell, row by row, as a share of that of the typical good cell.
std::vector<double> contrasts_of(const Shading& shading);

/// `blocks` has full and blank cells in turn, from a full one. How strongly the typical blank one shows, as a
/// share of the light of a full one.
double ghost_between_blocks(const DotMap<float>& blocks, const DotMap<float>& all_off,
                            const Shading& shading);
/// The first cell, as row and column, whose first dot column looks like the last of the cell before it.
std::optional<std::pair<int, int>> short_between_blocks(const DotMap<float>& blocks);

}  // namespace lcdrig

// Figures that the datasheets give in light, worked out from grey levels.
#pragma once

#include "decoders/glass/shading.hpp"

namespace lcdrig {

/// Of each cell, row by row, as a share of that of the typical good cell.
std::vector<double> contrasts_of(const Shading& shading);

/// How far a dot's light has gone from off to on, when its grey level has gone `level` of the way.
double share_of_light(const Shading::Cell& cell, double level);

}  // namespace lcdrig

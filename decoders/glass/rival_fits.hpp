// Corners that are a dot off can leave the grid between the dots, where a sound glass looks faulty.
#pragma once

#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

/// Fits the grid again from corners up to a dot away from those given. Returns the best fit, and after it
/// those that suit the picture about as well. If the best lies on the given corners, it has no rivals.
std::vector<DotGrid> rival_fits(const Picture& picture, const Corners& corners, GlassShape shape);

}  // namespace lcdrig

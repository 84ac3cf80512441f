#pragma once

#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

/// A frame for a person to check a camera by: a point on each dot, and an outline around them all. It is
/// enlarged where the dots are too small to show beside their points, and says so if it is simulated.
Picture with_grid_drawn(const Picture& frame, const std::optional<DotGrid>& grid, bool simulated);

}  // namespace lcdrig

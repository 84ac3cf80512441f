#pragma once

#include "decoders/glass/dot_grid.hpp"
#include "suites/glass/frames.hpp"

namespace lcdrig {

struct Located {
  DotGrid grid;
  bool negative = false;
  Shot checkerboard, inverse;
  /// What the glass was left showing.
  DotMap<Dot> shown;
};

/// Finds the dots of the unit in the socket: where they are from two checkerboards, and which is which from a
/// pattern that looks different from every side. `so_far` gets a grid as soon as there is one. Throws
/// BenchError.
Located locate_glass(Lcd& lcd, Frames& frames, const Geometry& geometry, std::optional<DotGrid>& so_far);

}  // namespace lcdrig

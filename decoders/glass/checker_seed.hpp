// The first foothold on a checkerboard: one dot, and the cell round it.
#pragma once

#include "decoders/glass/projection.hpp"
#include "decoders/glass/relief.hpp"

namespace lcdrig {

/// A peak or a pit amid eight others that alternate as a checkerboard does.
struct Seed {
  Pixel at;
  /// To the next dots, `second` clockwise of `first`. Either may be the one along the row.
  Pixel first, second;
  /// The least height among the nine.
  float strength = 0;
};

/// Those with dots 2.5 to 8 pixels apart, strongest first.
std::vector<Seed> find_seeds(const Relief& relief);

/// Lays cell 0, 0 round a seed, by where the alternation breaks for a gap. Its rows run towards `along`, not
/// away.
Projection cell_round(const Relief& relief, const Seed& seed, Pixel along);

}  // namespace lcdrig

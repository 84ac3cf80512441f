// From corners that someone read off a photograph to the middles of its dots.
#pragma once

#include "decoders/glass/cell_reading.hpp"
#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

/// Throws InputError unless the corners go clockwise round enough of the picture to hold the dots.
void check_corners(const Picture& picture, const Corners& corners, GlassShape shape);

struct CornersFitted {
  DotGrid grid;
  /// The logarithm of how much the cells look like characters. It compares fits to one picture.
  double merit = 0;
};

/// Corrects the corners, and finds the gaps and the bend of the lens, by making the cells look most like
/// characters.
CornersFitted fit_corners(const Picture& picture, const Corners& corners, GlassShape shape);

/// For each cell in reading order, the brightness of the glass beside it.
std::vector<float> grounds_of(const Picture& picture, const DotGrid& grid);
/// Whether the dots that stand out from the glass are the lighter.
bool is_negative(const Picture& picture, const DotGrid& grid);
/// The brightness of the dots, negated on a positive display.
DotMap<float> signed_levels(const Picture& picture, const DotGrid& grid, bool negative);

}  // namespace lcdrig

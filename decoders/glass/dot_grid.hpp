// Where each dot lies in a picture.
#pragma once

#include <array>
#include <optional>

#include "decoders/glass/dots.hpp"
#include "decoders/glass/picture.hpp"

namespace lcdrig {

/// The outer corners of the dot area, clockwise from the top left of the upright glass.
using Corners = std::array<Pixel, 4>;

struct DotGrid {
  DotMap<Pixel> centres;
  Corners corners{};
  /// The least distance between two neighbouring dots, in pixels.
  double pitch = 0;
};

/// The brightness at the middle of each dot, from 0 to 255. A dot outside the picture gets that of its edge.
DotMap<float> sample_dots(const Picture& picture, const DotGrid& grid);

/// Finds the dots from two pictures of opposite checkerboards (every cell has rows 0x15, 0x0A, ... in one,
/// and 0x0A, 0x15, ... in the other). The two may differ in exposure, and by a small move of the camera.
///
/// Checkerboards cannot show which way up the glass is, nor where it ends if whole cells do not switch or are
/// out of the picture. So this gives every placement that fits, the most upright first, and nothing if no
/// dots are found. The grids are those of `first`, and may reach outside it.
std::vector<DotGrid> find_grids(const Picture& first, const Picture& second, GlassShape shape);

}  // namespace lcdrig

// What differs between two pictures, at the size of a dot.
#pragma once

#include "decoders/glass/picture.hpp"

namespace lcdrig {

/// Signed values, row by row.
struct Relief {
  Relief(int across, int down)
      : width(across),
        height(down),
        values(static_cast<std::size_t>(across) * static_cast<std::size_t>(down)) {}

  [[nodiscard]] std::size_t index(int x, int y) const {
    return (static_cast<std::size_t>(y) * static_cast<std::size_t>(width)) + static_cast<std::size_t>(x);
  }
  [[nodiscard]] float at(int x, int y) const { return values[index(x, y)]; }

  int width, height;
  std::vector<float> values;
};

/// The mean of each square of `shrink` by `shrink` pixels.
Relief relief_of(const Picture& picture, int shrink);
/// `first` less `second` where they overlap, once their exposures are made equal.
Relief difference(const Relief& first, const Relief& second);
Relief halved(const Relief& relief);
/// Blurred by about one pixel.
Relief smoothed(const Relief& relief);
/// Keeps what is 3 to 8 pixels wide: neither noise nor uneven light.
Relief band_passed(const Relief& relief);

}  // namespace lcdrig

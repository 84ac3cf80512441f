// Arithmetic on the points of a picture, and reading between its pixels.
#pragma once

#include <algorithm>
#include <cmath>

#include "decoders/glass/picture.hpp"

namespace lcdrig {

inline Pixel operator+(Pixel a, Pixel b) { return {a.x + b.x, a.y + b.y}; }
inline Pixel operator-(Pixel a, Pixel b) { return {a.x - b.x, a.y - b.y}; }
inline Pixel operator*(Pixel a, double factor) { return {a.x * factor, a.y * factor}; }
inline double inner(Pixel a, Pixel b) { return (a.x * b.x) + (a.y * b.y); }
/// Positive if `b` points clockwise of `a`, as seen in a picture.
inline double cross(Pixel a, Pixel b) { return (a.x * b.y) - (a.y * b.x); }
inline double length(Pixel a) { return std::sqrt(inner(a, a)); }

/// Interpolates anything that has `width`, `height` and `at(x, y)`. Outside, the edge goes on.
template <class Image>
float value_at(const Image& image, Pixel at) {
  const double x = at.x > 0.5 ? std::min(at.x - 0.5, image.width - 1.0) : 0;
  const double y = at.y > 0.5 ? std::min(at.y - 0.5, image.height - 1.0) : 0;
  const int left = static_cast<int>(x), top = static_cast<int>(y);
  const int right = std::min(left + 1, image.width - 1), bottom = std::min(top + 1, image.height - 1);
  const auto along = [&](int row) {
    const double first = image.at(left, row);
    return first + ((image.at(right, row) - first) * (x - left));
  };
  const double upper = along(top);
  return static_cast<float>(upper + ((along(bottom) - upper) * (y - top)));
}

}  // namespace lcdrig

// The dots of a whole glass, as one matrix without the gaps between its cells.
#pragma once

#include <vector>

#include "decoders/hd44780/screen.hpp"

namespace lcdrig {

inline constexpr int kDotsAcross = 5, kDotsDown = 8;

/// In cells.
struct GlassShape {
  int rows = 0, columns = 0;

  static GlassShape of(const Geometry& geometry) {
    return {static_cast<int>(geometry.row_addresses.size()), geometry.columns};
  }
  [[nodiscard]] int width() const { return columns * kDotsAcross; }
  [[nodiscard]] int height() const { return rows * kDotsDown; }
};

/// One value for each dot. `x` and `y` count dots from the top left of the upright glass.
template <class T>
struct DotMap {
  DotMap() = default;
  explicit DotMap(GlassShape of, T value = {})
      : shape(of), values(index_of(of.width()) * index_of(of.height()), value) {}

  T& operator()(int x, int y) { return values[index_of((y * shape.width()) + x)]; }
  const T& operator()(int x, int y) const { return values[index_of((y * shape.width()) + x)]; }

  GlassShape shape;
  std::vector<T> values;
};

/// Whether a dot should show. A character that lcdrig has no drawing of is unknown.
enum class Dot : std::uint8_t { off, on, unknown };

DotMap<Dot> dots_of(const Screen& screen);

}  // namespace lcdrig

// How bright the dots of each cell are when off and when on, and so what any brightness means.
#pragma once

#include "decoders/glass/dots.hpp"

namespace lcdrig {

/// A brighter pixel may be clipped. Webcams often give the limited range of video, in which white is 235.
inline constexpr float kNearlyWhite = 230;

/// The dots of one frame.
struct Samples {
  /// Their brightness at the exposure, and in the steady light, that all frames are brought to.
  DotMap<float> grey;
  /// Their brightness in the frame itself.
  DotMap<float> raw;

  [[nodiscard]] bool white(int x, int y) const { return raw(x, y) > kNearlyWhite; }
};

/// Whether a dot is lit in the first of the two checkerboards.
constexpr bool on_in_checkerboard(int x, int y) { return ((x % kDotsAcross) + y) % 2 == 0; }

class Shading {
 public:
  struct Cell {
    /// As in `Samples::grey`.
    double off = 0, on = 0;
    /// As a share of that of the good cells. Neither uneven light nor a faint reflection lowers it.
    double contrast = 0;
    /// The share of its dots that are white whether on or off.
    double blinded = 0;
  };

  Shading() = default;
  /// From a frame with every dot off and one with every dot on.
  Shading(const Samples& off, const Samples& on, bool negative);
  /// The same, roughly, from the two checkerboards.
  static Shading of_checkerboards(const Samples& first, const Samples& inverse, bool negative);

  /// About 0 for a dot that is off, and 1 for one that is on.
  [[nodiscard]] DotMap<float> levels(const Samples& samples) const;

  [[nodiscard]] const Cell& cell(int row, int column) const {
    return cells_[index_of((row * shape_.columns) + column)];
  }
  [[nodiscard]] bool switches(int x, int y) const {
    return cell(y / kDotsDown, x / kDotsAcross).contrast > kDeadCell;
  }
  [[nodiscard]] GlassShape shape() const { return shape_; }
  /// How far a good cell switches, in grey levels.
  [[nodiscard]] double span() const { return span_; }

  static constexpr double kDeadCell = 0.25;

 private:
  GlassShape shape_;
  bool negative_ = false;
  double span_ = 0;
  std::vector<Cell> cells_;
};

/// Calls `visit(x, y)` for each dot of a cell, or of the whole glass.
template <class Visit>
void for_each_dot(int row, int column, const Visit& visit) {
  for (int y = row * kDotsDown; y < (row + 1) * kDotsDown; ++y) {
    for (int x = column * kDotsAcross; x < (column + 1) * kDotsAcross; ++x) visit(x, y);
  }
}

template <class Visit>
void for_each_dot(GlassShape shape, const Visit& visit) {
  for (int y = 0; y < shape.height(); ++y) {
    for (int x = 0; x < shape.width(); ++x) visit(x, y);
  }
}

}  // namespace lcdrig

// The cells of a checkerboard that have been found so far.
#pragma once

#include <set>

#include "decoders/glass/projection.hpp"
#include "decoders/glass/relief.hpp"

namespace lcdrig {

class CheckerPatch {
 public:
  /// The first and last rows and columns that have a cell.
  struct Extent {
    int top = 0, bottom = 0, left = 0, right = 0;

    [[nodiscard]] int rows() const { return bottom - top + 1; }
    [[nodiscard]] int columns() const { return right - left + 1; }
  };

  /// Starts at cell 0, 0 of `start`, and takes in every cell that it can reach. `relief` must outlive it.
  CheckerPatch(const Relief& relief, const Projection& start, GlassShape shape);

  /// Takes in a patch that lies beyond dead cells, if one glass can hold both.
  bool join(const CheckerPatch& other);
  /// The projection that fits the same cells in another relief, in which they have moved a little.
  [[nodiscard]] Projection followed_into(const Relief& relief) const;

  [[nodiscard]] const Projection& projection() const { return projection_; }
  [[nodiscard]] const std::vector<Sighting>& sightings() const { return sightings_; }
  [[nodiscard]] Extent extent() const;
  [[nodiscard]] bool covers(Pixel at) const;
  /// Whether it is a believable part of a glass of its shape.
  [[nodiscard]] bool sound() const;
  /// The sum of the dots' heights: the more, the better the fit.
  [[nodiscard]] double score() const { return score_; }
  /// The share of its cells' dots that switch.
  [[nodiscard]] double share_alive() const;

 private:
  using Cell = std::pair<int, int>;

  bool look_at(Cell cell);
  void look_again();
  bool spread();
  void grow();

  const Relief* relief_;
  Projection projection_;
  GlassShape shape_;
  /// That of the first dot of a cell. Its sign says which of the two checkerboards this is.
  double height_ = 0;
  std::set<Cell> cells_;
  std::vector<Sighting> sightings_;
  double score_ = 0;
  int alive_ = 0;
};

}  // namespace lcdrig

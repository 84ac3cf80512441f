// How a flat glass with evenly spaced cells appears through a lens.
#pragma once

#include <span>

#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

/// A place on the glass: a cell, and dot pitches from the middle of its first dot. Cells may be negative.
struct Site {
  int row = 0, column = 0;
  double y = 0, x = 0;
};

/// The space between two cells, beyond that between two dots, in dot pitches.
struct Gaps {
  double across = 1, down = 1;
};

/// Where a site was seen. A weight of 1 is for a place known to about a fifteenth of a dot.
struct Sighting {
  Site site;
  Pixel at;
  double weight = 1;
};

class Projection {
 public:
  /// Without perspective. `across` and `down` lead from one dot to the next. The lens looks at `middle`.
  Projection(Pixel first_dot, Pixel across, Pixel down, Gaps gaps, Pixel middle);
  /// Through a perfect lens. The corners must make a convex shape.
  Projection(const Corners& corners, GlassShape shape, Gaps gaps, Pixel middle);

  [[nodiscard]] Pixel operator()(const Site& site) const;
  /// From one dot to the next, at a site.
  [[nodiscard]] Pixel across(const Site& site) const;
  [[nodiscard]] Pixel down(const Site& site) const;

  /// Moves towards the least squares. What the sightings leave open stays plain: no perspective, no
  /// distortion.
  void fit(std::span<const Sighting> sightings);
  /// What `fit` makes small: the weighted squares of the errors in dots, and a price for an unlikely lens.
  [[nodiscard]] double misfit(std::span<const Sighting> sightings) const;

  /// The glass whose top left cell is `first`, or if `turned` whose bottom right cell is, in pixels times
  /// `scale`.
  [[nodiscard]] DotGrid grid(GlassShape shape, Site first = {}, bool turned = false, double scale = 1) const;

  static constexpr std::size_t kTerms = 14;
  using Terms = std::array<double, kTerms>;

 private:
  Terms terms_{}, likely_{};
  Pixel middle_;
  double per_radius_;
};

}  // namespace lcdrig

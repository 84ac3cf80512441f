// Comparing two frames of a camera that sets its own exposure.
#pragma once

#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

/// The mean square of what is left between two frames once the brighter is scaled to the other, in grey
/// levels.
double difference_energy(const Picture& a, const Picture& b);

struct Brightness {
  double mean = 0, spread = 0;
  /// The share of pixels that are white.
  double clipped = 0;
};
Brightness brightness_of(const Picture& picture);

/// Tells a frame's exposure from what surrounds the dots, which no pattern changes.
class ExposureMeter {
 public:
  ExposureMeter(const Picture& reference, const DotGrid& grid);

  /// How much brighter than the reference.
  [[nodiscard]] double gain_of(const Picture& picture) const;

 private:
  struct Patch {
    int x = 0, y = 0;
    double brightness = 0;
  };
  std::vector<Patch> patches_;
};

/// The value below which that share of `values` lies, or 0 if there are none.
double quantile(std::vector<double> values, double share = 0.5);

}  // namespace lcdrig

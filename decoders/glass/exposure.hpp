// Comparing two frames of a camera that sets its own exposure, in light that may flicker.
#pragma once

#include "decoders/glass/dot_grid.hpp"
#include "decoders/glass/shading.hpp"

namespace lcdrig {

/// The mean square, in grey levels, of what is left of `a` once each row of `b` is fitted to it.
double difference_energy(const Picture& a, const Picture& b);

struct Brightness {
  double mean = 0, spread = 0;
  /// The share of pixels that are white.
  double clipped = 0;
};
Brightness brightness_of(const Picture& picture);

/// A camera's black is 0, or 16 in the limited range of video (ITU-R BT.601). A JPEG does not say which.
inline constexpr std::array kCameraBlacks{0.0, 16.0};

/// Tells how bright a frame is from what surrounds the dots, which no pattern changes. A webcam exposes one
/// row of pixels after another, so flicker gives each row a brightness of its own.
class ExposureMeter {
 public:
  /// `reference` must be free of bands.
  ExposureMeter(const Picture& reference, DotGrid grid);

  /// The grey level of no light at all, which no change of exposure scales. It starts as 0.
  void assume_black(double grey) { black_ = grey; }
  /// The dots of a picture of the reference's size, as they would be in the reference.
  [[nodiscard]] Samples sample(const Picture& picture) const;

 private:
  struct Spot {
    int x = 0, y = 0;
    double brightness = 0;
  };

  /// How much brighter than the reference the picture is: as a whole, and in each row.
  [[nodiscard]] double gain_of(const Picture& picture) const;
  [[nodiscard]] std::vector<double> row_gains_of(const Picture& picture) const;

  double black_ = 0;
  DotGrid grid_;
  /// Squares all over the picture, and the pixels of the glass and the bezel just round the dots.
  std::vector<Spot> patches_, rim_;
};

/// The value below which that share of `values` lies, or 0 if there are none.
double quantile(std::vector<double> values, double share = 0.5);

}  // namespace lcdrig

#include "decoders/glass/dot_grid.hpp"

#include "decoders/glass/plane.hpp"

namespace lcdrig {

DotMap<float> sample_dots(const Picture& picture, const DotGrid& grid) {
  // Nine points, far enough apart to average noise out and near enough to keep off the neighbours.
  const double step = 0.17 * grid.pitch;
  DotMap<float> samples(grid.centres.shape);
  for (std::size_t i = 0; i < samples.values.size(); ++i) {
    for (const double y : {-step, 0.0, step}) {
      for (const double x : {-step, 0.0, step}) {
        samples.values[i] += value_at(picture, grid.centres.values[i] + Pixel{x, y}) / 9;
      }
    }
  }
  return samples;
}

}  // namespace lcdrig

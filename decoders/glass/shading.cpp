#include "decoders/glass/shading.hpp"

#include <algorithm>
#include <cmath>

#include "decoders/glass/exposure.hpp"

namespace lcdrig {

Shading::Shading(const Samples& off, const Samples& on, bool negative)
    : shape_(off.grey.shape), negative_(negative) {
  const double sign = negative ? 1 : -1;
  std::vector<double> spans;
  std::vector<double> ratios;
  for (int i = 0; i < shape_.rows * shape_.columns; ++i) {
    std::vector<double> offs;
    std::vector<double> swings;
    double blinded = 0;
    for_each_dot(i / shape_.columns, i % shape_.columns, [&](int x, int y) {
      offs.push_back(off.grey(x, y));
      swings.push_back(sign * (on.grey(x, y) - off.grey(x, y)));
      blinded += off.white(x, y) && on.white(x, y) ? 1.0 / (kDotsAcross * kDotsDown) : 0;
    });
    const double ground = quantile(offs);
    const double span = std::max(0.0, quantile(swings, 0.6));
    cells_.push_back({.off = ground, .on = ground + (sign * span), .blinded = blinded});
    spans.push_back(span);
    ratios.push_back(span / std::max({ground, cells_.back().on, 1.0}));
  }
  // As few as a fifth of the cells may work.
  const auto of_good_cells = [](std::vector<double> values) {
    const double best = quantile(values, 0.9);
    std::erase_if(values, [&](double value) { return value < best / 3; });
    return std::max(quantile(values, 0.7), 1e-6);
  };
  span_ = of_good_cells(spans);
  const double ratio = of_good_cells(ratios);
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    Cell& own = cells_[i];
    own.contrast = std::max(spans[i] / span_, ratios[i] / ratio);
    if (own.contrast <= kDeadCell) own.on = own.off + (sign * span_);
  }
}

Shading Shading::of_checkerboards(const Samples& first, const Samples& inverse, bool negative) {
  Samples off = first, on = first;
  for_each_dot(first.grey.shape, [&](int x, int y) {
    const bool lit = on_in_checkerboard(x, y);
    on.grey(x, y) = (lit ? first : inverse).grey(x, y);
    off.grey(x, y) = (lit ? inverse : first).grey(x, y);
  });
  return {off, on, negative};
}

DotMap<float> Shading::levels(const Samples& samples) const {
  DotMap<float> all{shape_};
  for_each_dot(shape_, [&](int x, int y) {
    const Cell& own = cell(y / kDotsDown, x / kDotsAcross);
    double level = (samples.grey(x, y) - own.off) / (own.on - own.off);
    // A longer exposure makes the brighter of the two states white.
    if (samples.white(x, y)) level = negative_ ? std::max(level, 1.0) : std::min(level, 0.0);
    all(x, y) = static_cast<float>(level);
  });
  return all;
}

}  // namespace lcdrig

#include "decoders/glass/exposure.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

constexpr int kPatch = 6;
/// A darker patch is mostly noise.
constexpr double kBlack = 12;
/// Keeps a black frame from being divided by zero.
constexpr double kLeastGain = 0.05;
/// In dots from their edge. The rim begins beyond blur and shadows.
constexpr double kRimStart = 1.5, kRimEnd = 6;
/// A row's gain is fitted to so many rows on either side too. A band of flicker is ten times as high.
constexpr int kRowsBeside = 2;
/// It is drawn towards the whole picture's as by 20 more pixels of grey 20, which counts where the rim is
/// black.
constexpr double kPullOfTheWhole = 20 * 20 * 20;

double patch_at(const Picture& picture, int left, int top) {
  int sum = 0;
  for (int y = top; y < top + kPatch; ++y) {
    for (int x = left; x < left + kPatch; ++x) sum += picture.at(x, y);
  }
  return static_cast<double>(sum) / (kPatch * kPatch);
}

/// In pixels from the edge that it is furthest beyond. Negative inside.
double distance_outside(const Corners& corners, Pixel point) {
  double distance = std::numeric_limits<double>::lowest();
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Pixel edge = corners[(i + 1) % corners.size()] - corners[i];
    distance = std::max(distance, cross(point - corners[i], edge) / length(edge));
  }
  return distance;
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

double difference_energy(const Picture& a, const Picture& b) {
  // Every third row is plenty.
  constexpr int kStride = 3;
  // Flicker of 20 % either way changes a row by no more. Without a bound, the fit would explain a pattern
  // away.
  constexpr double kMostGain = 1.5;
  const int width = std::min(a.width, b.width);
  double energy = 0, pixels = 1;
  for (int y = 0; y < std::min(a.height, b.height); y += kStride, pixels += width) {
    std::int64_t sum_a = 0, sum_b = 0, aa = 0, ab = 0, bb = 0;
    for (int x = 0; x < width; ++x) {
      const std::int64_t first = a.at(x, y), second = b.at(x, y);
      sum_a += first;
      sum_b += second;
      aa += first * first;
      ab += first * second;
      bb += second * second;
    }
    const auto about_the_mean = [&](std::int64_t products, std::int64_t one, std::int64_t other) {
      return static_cast<double>(products) - (static_cast<double>(one * other) / width);
    };
    const double shared = about_the_mean(ab, sum_a, sum_b), own = 1 + about_the_mean(bb, sum_b, sum_b);
    const double gain = std::clamp(shared / own, 1 / kMostGain, kMostGain);
    energy += about_the_mean(aa, sum_a, sum_a) - (2 * gain * shared) + (gain * gain * own);
  }
  return energy / pixels;
}

Brightness brightness_of(const Picture& picture) {
  Brightness sums;
  for (const double grey : picture.grey) {
    sums.mean += grey;
    sums.spread += grey * grey;
    sums.clipped += grey > kNearlyWhite ? 1 : 0;
  }
  const auto count = static_cast<double>(std::max<std::size_t>(picture.grey.size(), 1));
  const double mean = sums.mean / count;
  return {mean, std::sqrt(std::max(0.0, (sums.spread / count) - (mean * mean))), sums.clipped / count};
}

ExposureMeter::ExposureMeter(const Picture& reference, DotGrid grid) : grid_(std::move(grid)) {
  const int step =
      std::max(kPatch, static_cast<int>(std::sqrt(static_cast<double>(reference.grey.size()) / 2000)));
  for (int y = 0; y + kPatch <= reference.height; y += step) {
    for (int x = 0; x + kPatch <= reference.width; x += step) {
      if (distance_outside(grid_.corners, {x + (kPatch / 2.0), y + (kPatch / 2.0)}) <
          (3 * grid_.pitch) + kPatch)
        continue;
      const double brightness = patch_at(reference, x, y);
      if (brightness > kBlack && brightness < kNearlyWhite) patches_.push_back({x, y, brightness});
    }
  }
  const auto [top, bottom] = std::ranges::minmax(grid_.corners, {}, &Pixel::y);
  for (int y = std::max(0, static_cast<int>(top.y)); y < std::min<double>(bottom.y, reference.height); ++y) {
    for (int x = 0; x < reference.width; ++x) {
      const double dots = distance_outside(grid_.corners, {x + 0.5, y + 0.5}) / grid_.pitch;
      if (dots >= kRimStart && dots <= kRimEnd)
        rim_.push_back({x, y, static_cast<double>(reference.at(x, y))});
    }
  }
}

double ExposureMeter::gain_of(const Picture& picture) const {
  std::vector<double> ratios;
  for (const Spot& patch : patches_) {
    const double brightness = patch_at(picture, patch.x, patch.y);
    if (brightness < kNearlyWhite) ratios.push_back(brightness / patch.brightness);
  }
  // The median leaves out a hand that passes.
  return ratios.size() < 16 ? 1 : std::max(kLeastGain, quantile(std::move(ratios)));
}

std::vector<double> ExposureMeter::row_gains_of(const Picture& picture) const {
  // Least squares, in which the brightest parts of the rim count most.
  std::vector<double> products(index_of(picture.height)), squares(products.size()), gains;
  for (const Spot& pixel : rim_) {
    const double usual = pixel.brightness - black_;
    products[index_of(pixel.y)] += usual * (picture.at(pixel.x, pixel.y) - black_);
    squares[index_of(pixel.y)] += usual * usual;
  }
  const double whole = gain_of(picture);
  for (int y = 0; y < picture.height; ++y) {
    double product = whole * kPullOfTheWhole, square = kPullOfTheWhole;
    for (int near = std::max(y - kRowsBeside, 0); near <= std::min(y + kRowsBeside, picture.height - 1);
         ++near) {
      product += products[index_of(near)];
      square += squares[index_of(near)];
    }
    gains.push_back(std::max(product / square, kLeastGain));
  }
  return gains;
}

Samples ExposureMeter::sample(const Picture& picture) const {
  const std::vector<double> gains = row_gains_of(picture);
  const DotMap<float> raw = sample_dots(picture, grid_);
  Samples samples{raw, raw};
  for_each_dot(raw.shape, [&](int x, int y) {
    const int row = std::clamp(static_cast<int>(grid_.centres(x, y).y), 0, picture.height - 1);
    samples.grey(x, y) = static_cast<float>(black_ + ((raw(x, y) - black_) / gains[index_of(row)]));
  });
  return samples;
}

}  // namespace lcdrig

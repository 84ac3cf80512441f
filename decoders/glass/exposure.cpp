#include "decoders/glass/exposure.hpp"

#include <algorithm>
#include <cmath>

namespace lcdrig {
namespace {

constexpr int kPatch = 6;
constexpr double kBlack = 12, kWhite = 240;

double patch_at(const Picture& picture, int left, int top) {
  int sum = 0;
  for (int y = top; y < top + kPatch; ++y) {
    for (int x = left; x < left + kPatch; ++x) sum += picture.at(x, y);
  }
  return static_cast<double>(sum) / (kPatch * kPatch);
}

bool lies_outside(const Corners& corners, Pixel point, double margin) {
  for (std::size_t i = 0; i < 4; ++i) {
    const Pixel from = corners[i];
    const Pixel to = corners[(i + 1) % 4];
    const double inward = ((to.x - from.x) * (point.y - from.y)) - ((to.y - from.y) * (point.x - from.x));
    if (inward < -margin * std::hypot(to.x - from.x, to.y - from.y)) return true;
  }
  return false;
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

double difference_energy(const Picture& a, const Picture& b) {
  std::uint64_t aa = 1;
  std::uint64_t ab = 0;
  std::uint64_t bb = 1;
  const std::size_t count = std::min(a.grey.size(), b.grey.size());
  // Every third pixel is plenty.
  for (std::size_t i = 0; i < count; i += 3) {
    const std::uint64_t first = a.grey[i];
    const std::uint64_t second = b.grey[i];
    aa += first * first;
    ab += first * second;
    bb += second * second;
  }
  const double cross = static_cast<double>(ab) * static_cast<double>(ab) / static_cast<double>(bb);
  return std::max(0.0, static_cast<double>(aa) - cross) * 3 /
         static_cast<double>(std::max<std::size_t>(count, 1));
}

Brightness brightness_of(const Picture& picture) {
  Brightness sums;
  for (const double grey : picture.grey) {
    sums.mean += grey;
    sums.spread += grey * grey;
    sums.clipped += grey > kWhite ? 1 : 0;
  }
  const auto count = static_cast<double>(std::max<std::size_t>(picture.grey.size(), 1));
  const double mean = sums.mean / count;
  return {mean, std::sqrt(std::max(0.0, (sums.spread / count) - (mean * mean))), sums.clipped / count};
}

ExposureMeter::ExposureMeter(const Picture& reference, const DotGrid& grid) {
  const int step =
      std::max(kPatch, static_cast<int>(std::sqrt(static_cast<double>(reference.grey.size()) / 2000)));
  for (int y = 0; y + kPatch <= reference.height; y += step) {
    for (int x = 0; x + kPatch <= reference.width; x += step) {
      if (!lies_outside(grid.corners, {x + (kPatch / 2.0), y + (kPatch / 2.0)}, (3 * grid.pitch) + kPatch))
        continue;
      const double brightness = patch_at(reference, x, y);
      if (brightness > kBlack && brightness < kWhite) patches_.push_back({x, y, brightness});
    }
  }
}

double ExposureMeter::gain_of(const Picture& picture) const {
  std::vector<double> ratios;
  for (const Patch& patch : patches_) {
    const double brightness = patch_at(picture, patch.x, patch.y);
    if (brightness < kWhite) ratios.push_back(brightness / patch.brightness);
  }
  // The median leaves out a hand that passes.
  return ratios.size() < 16 ? 1 : std::max(0.05, quantile(std::move(ratios)));
}

}  // namespace lcdrig

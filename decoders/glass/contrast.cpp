#include "decoders/glass/contrast.hpp"

#include <algorithm>
#include <cmath>

#include "decoders/glass/exposure.hpp"

namespace lcdrig {
namespace {

/// A camera's grey level is about the square root of the light.
double light_of(double grey) { return grey * grey; }

/// Cameras cut off the darkest greys, so a ground below this says nothing of the light that falls on it.
constexpr double kDarkestGround = 24;

/// How far a dot's light has gone from off to on, when its grey level has gone `level` of the way.
double share_of_light(const Shading::Cell& cell, double level) {
  const double grey = cell.off + (level * (cell.on - cell.off));
  return (light_of(grey) - light_of(cell.off)) / (light_of(cell.on) - light_of(cell.off));
}

/// The mean of the middle three by four dots of a cell, which no other cell blurs into.
double inner_level(const DotMap<float>& levels, int row, int column) {
  double sum = 0;
  for (int y = 2; y < 6; ++y) {
    for (int x = 1; x < 4; ++x) sum += levels((column * kDotsAcross) + x, (row * kDotsDown) + y);
  }
  return sum / 12;
}

}  // namespace

std::vector<double> contrasts_of(const Shading& shading) {
  std::vector<Shading::Cell> cells;
  std::vector<double> grounds;
  for (int i = 0; i < shading.shape().rows * shading.shape().columns; ++i) {
    cells.push_back(shading.cell(i / shading.shape().columns, i % shading.shape().columns));
    grounds.push_back(cells.back().off);
  }
  const bool ground_shows = quantile(grounds, 0.1) >= kDarkestGround;
  std::vector<double> swings;
  std::vector<double> ratios;
  for (const Shading::Cell& cell : cells) {
    swings.push_back(cell.contrast > Shading::kDeadCell ? std::abs(light_of(cell.on) - light_of(cell.off))
                                                        : 0);
    ratios.push_back(swings.back() / light_of(std::max({cell.off, ground_shows ? 0 : cell.on, 1.0})));
  }
  // Dim light lowers a cell's swing but not its ratio, and a reflection lowers the ratio but not the swing.
  const double usual_swing = std::max(quantile(swings, 0.7), 1e-6);
  const double usual_ratio = std::max(quantile(ratios, 0.7), 1e-6);
  std::vector<double> contrasts(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    contrasts[i] = std::max(swings[i] / usual_swing, ratios[i] / usual_ratio);
  return contrasts;
}

double ghost_between_blocks(const DotMap<float>& blocks, const DotMap<float>& all_off,
                            const Shading& shading) {
  std::vector<double> ghosts;
  for (int row = 0; row < blocks.shape.rows; ++row) {
    for (int column = 1 - (row % 2); column < blocks.shape.columns; column += 2) {
      ghosts.push_back(share_of_light(shading.cell(row, column),
                                      inner_level(blocks, row, column) - inner_level(all_off, row, column)));
    }
  }
  return std::max(0.0, quantile(ghosts));
}

std::optional<std::pair<int, int>> short_between_blocks(const DotMap<float>& blocks) {
  // Sound lines differ by about 1, and shorted ones by about 0.
  constexpr double kLeastStep = 0.4;
  for (int column = 1; column < blocks.shape.columns; ++column) {
    for (int row = 0; row < blocks.shape.rows; ++row) {
      double step = 0;
      for (int y = row * kDotsDown; y < (row + 1) * kDotsDown; ++y)
        step += std::abs(blocks(column * kDotsAcross, y) - blocks((column * kDotsAcross) - 1, y)) / kDotsDown;
      if (step < kLeastStep) return std::pair{row, column};
    }
  }
  return std::nullopt;
}

}  // namespace lcdrig

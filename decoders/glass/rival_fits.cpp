#include "decoders/glass/rival_fits.hpp"

#include <algorithm>

#include "decoders/glass/corner_fit.hpp"
#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

/// Merits that differ by less are as good as equal. A grid that is a third of a dot off loses ten times that.
constexpr double kSameMerit = 0.02;
/// How far each corner is moved for a new start, in dots.
constexpr double kStartsAway = 0.7;
constexpr int kMostRefits = 3;

/// A fit is drawn towards the corners that it starts from, so it is repeated from its own while that helps.
CornersFitted settled_fit(const Picture& picture, const Corners& start, GlassShape shape) {
  CornersFitted fit = fit_corners(picture, start, shape);
  for (int refits = 0; refits < kMostRefits; ++refits) {
    CornersFitted again = fit_corners(picture, fit.grid.corners, shape);
    const double gain = again.merit - fit.merit;
    if (gain > 0) fit = std::move(again);
    if (gain < kSameMerit) break;
  }
  return fit;
}

/// The corners moved together towards each of the four, then all inwards, and all outwards.
std::vector<Corners> other_starts(const Corners& corners, double pitch) {
  const auto step = [&](Pixel edge) { return edge * (kStartsAway * pitch / length(edge)); };
  const Pixel across = step(corners[1] - corners[0]), down = step(corners[3] - corners[0]);
  const std::array outwards{(across + down) * -1, across - down, across + down, down - across};
  std::vector<Corners> starts(outwards.size() + 2);
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    for (std::size_t way = 0; way < outwards.size(); ++way)
      starts[way][corner] = corners[corner] + outwards[way];
    starts[outwards.size()][corner] = corners[corner] - outwards[corner];
    starts.back()[corner] = corners[corner] + outwards[corner];
  }
  return starts;
}

/// As exactly as corners can be read off a picture: to a pixel each way, or a third of a dot.
bool lies_on(const DotGrid& grid, const Corners& corners) {
  const double reach = std::max(1.5, grid.pitch / 3);
  return std::ranges::equal(grid.corners, corners, [&](Pixel a, Pixel b) { return length(a - b) <= reach; });
}

}  // namespace

std::vector<DotGrid> rival_fits(const Picture& picture, const Corners& corners, GlassShape shape) {
  std::vector<CornersFitted> fits{settled_fit(picture, corners, shape)};
  for (const Corners& start : other_starts(corners, fits.front().grid.pitch))
    fits.push_back(settled_fit(picture, start, shape));
  const double least = std::ranges::max_element(fits, {}, &CornersFitted::merit)->merit - kSameMerit;
  if (fits.front().merit >= least && lies_on(fits.front().grid, corners)) return {fits.front().grid};
  std::ranges::stable_sort(fits, std::greater{}, &CornersFitted::merit);
  std::vector<DotGrid> grids;
  for (CornersFitted& fit : fits) {
    if (fit.merit >= least) grids.push_back(std::move(fit.grid));
  }
  return grids;
}

}  // namespace lcdrig

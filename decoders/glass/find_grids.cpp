// From two checkerboards to every grid that fits them.
#include "decoders/glass/checker_patch.hpp"
#include "decoders/glass/checker_seed.hpp"
#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

/// Larger pictures are shrunk first, to bound the time and memory.
constexpr std::size_t kMostPixelsSearched = 9'000'000;
constexpr int kMostStarts = 8, kMostJoins = 8;

/// The difference of the pictures at one size. Each size suits dots twice as large as the one before.
struct Level {
  int shrink = 1;
  Relief relief;
  std::vector<Seed> seeds;
  double promise = 0;
};

std::vector<Level> levels_of(const Picture& first, const Picture& second) {
  int shrink = 1;
  while (std::max(first.grey.size(), second.grey.size()) > kMostPixelsSearched * index_of(shrink * shrink))
    shrink *= 2;
  std::vector<Level> levels;
  for (Relief relief = difference(relief_of(first, shrink), relief_of(second, shrink));
       std::min(relief.width, relief.height) >= 3 * kDotsDown; relief = halved(relief), shrink *= 2) {
    Level level{shrink, band_passed(relief), {}};
    level.seeds = find_seeds(level.relief);
    for (const Seed& seed : level.seeds) level.promise += seed.strength * seed.strength;
    levels.push_back(std::move(level));
  }
  std::ranges::sort(levels, std::greater{}, &Level::promise);
  return levels;
}

/// A start beside a dead line can put the gaps in the wrong place, so several are tried unless one finds
/// every dot.
std::optional<CheckerPatch> best_patch(const Level& level, GlassShape shape) {
  std::optional<CheckerPatch> best;
  std::vector<Pixel> tried;
  for (const Seed& seed : level.seeds) {
    if (std::ranges::any_of(tried, [&](Pixel at) { return length(at - seed.at) < 7 * length(seed.first); }))
      continue;
    tried.push_back(seed.at);
    CheckerPatch patch(level.relief, cell_round(level.relief, seed, {1, 0}), shape);
    if (patch.sound() && (!best || patch.score() > best->score())) best = std::move(patch);
    const bool whole = best && best->share_alive() > 0.985 && best->extent().rows() == shape.rows &&
                       best->extent().columns() == shape.columns;
    if (whole || std::ssize(tried) == kMostStarts) break;
  }
  return best;
}

void join_the_rest(CheckerPatch& patch, const Level& level, GlassShape shape) {
  std::vector<Pixel> tried;
  for (const Seed& seed : level.seeds) {
    const CheckerPatch::Extent extent = patch.extent();
    if ((extent.rows() == shape.rows && extent.columns() == shape.columns) || std::ssize(tried) == kMostJoins)
      return;
    if (std::ranges::any_of(tried, [&](Pixel at) { return length(at - seed.at) < 4 * length(seed.first); }) ||
        patch.covers(seed.at))
      continue;
    tried.push_back(seed.at);
    patch.join({level.relief, cell_round(level.relief, seed, patch.projection().across({})), shape});
  }
}

/// If the camera moved, the difference shows the dots halfway between their places in the two pictures.
Projection in_first(const CheckerPatch& patch, const Picture& first, int shrink) {
  const Projection& halfway = patch.projection();
  const Projection alone = patch.followed_into(band_passed(relief_of(first, shrink)));
  double moved = 0;
  for (const Sighting& seen : patch.sightings()) moved += length(alone(seen.site) - halfway(seen.site));
  return moved > 0.05 * length(halfway.across({})) * static_cast<double>(patch.sightings().size()) ? alone
                                                                                                   : halfway;
}

}  // namespace

std::vector<DotGrid> find_grids(const Picture& first, const Picture& second, GlassShape shape) {
  const std::vector<Level> levels = levels_of(first, second);
  for (const Level& level : levels) {
    if (level.promise < levels.front().promise / 20) break;
    std::optional<CheckerPatch> patch = best_patch(level, shape);
    if (!patch) continue;
    join_the_rest(*patch, level, shape);
    if (!patch->sound()) continue;
    const Projection projection = in_first(*patch, first, level.shrink);
    const CheckerPatch::Extent seen = patch->extent();
    const bool upside_down = projection.across({}).x < 0;
    std::vector<DotGrid> grids;
    for (const bool turned : {upside_down, !upside_down}) {
      for (int row = seen.top; row > seen.bottom - shape.rows; --row) {
        for (int column = seen.left; column > seen.right - shape.columns; --column)
          grids.push_back(projection.grid(shape, {row, column}, turned, level.shrink));
      }
    }
    return grids;
  }
  return {};
}

}  // namespace lcdrig

#include "decoders/glass/photograph_pair.hpp"

#include <fmt/format.h>

#include <numeric>

#include "decoders/base/error.hpp"
#include "decoders/glass/corner_fit.hpp"
#include "decoders/glass/dot_judge.hpp"
#include "decoders/glass/exposure.hpp"
#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

/// In grey levels.
constexpr double kLeastSwing = 8;
/// Assumed: a dot that switches by less than this share of its neighbours does not switch at all.
constexpr double kStillDot = 0.25;

int checker_sign(int x, int y) { return ((x % kDotsAcross) + y) % 2 == 0 ? 1 : -1; }

double total(const std::vector<float>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// How far each dot switches, and the level halfway.
struct Switching {
  DotMap<float> swing, middle;
  bool checkered = true;
};

Switching switching_of(const PhotographPair& pair) {
  const DotMap<float> first = sample_dots(pair.first, pair.in_first),
                      second = sample_dots(pair.second, pair.in_second);
  Switching dots{first, first};
  // In checkerboards half of the dots show in each, which gives the exposures. Otherwise the bare glass must.
  double checkered = 0, all = 0;
  const double gain = (total(first.values) + 1) / (total(second.values) + 1);
  for (int y = 0; y < first.shape.height(); ++y) {
    for (int x = 0; x < first.shape.width(); ++x) {
      const double change = first(x, y) - (gain * second(x, y));
      dots.swing(x, y) = static_cast<float>(checker_sign(x, y) * change);
      dots.middle(x, y) = static_cast<float>(first(x, y) - (change / 2));
      checkered += dots.swing(x, y);
      all += std::abs(change);
    }
  }
  if (std::abs(checkered) > 0.6 * all && all > kLeastSwing * static_cast<double>(first.values.size()) / 8) {
    for (float& swing : dots.swing.values) swing = checkered > 0 ? swing : -swing;
    return dots;
  }
  const double by_glass = (total(grounds_of(pair.first, pair.in_first)) + 1) /
                          (total(grounds_of(pair.second, pair.in_second)) + 1);
  for (std::size_t i = 0; i < first.values.size(); ++i) {
    dots.swing.values[i] = static_cast<float>(std::abs(first.values[i] - (by_glass * second.values[i])));
    dots.middle.values[i] = static_cast<float>((first.values[i] + (by_glass * second.values[i])) / 2);
  }
  dots.checkered = false;
  return dots;
}

/// The median over a cell and those beside it.
double usual_near(const DotMap<float>& values, int row, int column) {
  std::vector<double> near;
  for (int beside = std::max(column - 1, 0); beside <= std::min(column + 1, values.shape.columns - 1);
       ++beside) {
    const CellLevels cell = cell_of(values, row, beside);
    near.insert(near.end(), cell.begin(), cell.end());
  }
  return quantile(near);
}

std::vector<DotGrid> inside(std::vector<DotGrid> grids, const Picture& picture) {
  std::erase_if(grids, [&](const DotGrid& grid) {
    return std::ranges::any_of(grid.centres.values, [&](Pixel at) {
      return at.x < 0 || at.y < 0 || at.x > picture.width || at.y > picture.height;
    });
  });
  return grids;
}

Pixel diagonal(const DotGrid& grid) { return grid.corners[2] - grid.corners[0]; }

}  // namespace

void PhotographPair::find(GlassShape shape) {
  // If the camera has moved by a dot or more the difference misleads, and each picture must do against plain
  // grey.
  const auto plain = [](const Picture& like) {
    return Picture{like.width, like.height, std::vector<std::uint8_t>(like.grey.size(), 128)};
  };
  double most = -1;
  bool found = false;
  for (const bool alone : {false, true}) {
    const std::vector<DotGrid> all =
        alone ? find_grids(first, plain(first), shape) : find_grids(first, second, shape);
    found = found || !all.empty();
    const std::vector<DotGrid> ones = inside(all, first);
    const std::vector<DotGrid> others =
        inside(find_grids(second, alone ? plain(second) : first, shape), second);
    if (ones.empty() || others.empty()) continue;
    const auto same_way = std::ranges::find_if(
        others, [&](const DotGrid& grid) { return inner(diagonal(grid), diagonal(ones[0])) > 0; });
    if (same_way == others.end()) continue;
    const double swing = total(switching_of({first, second, ones[0], *same_way}).swing.values);
    if (swing <= 1.1 * most) continue;
    most = swing;
    in_first = ones[0];
    in_second = *same_way;
    place_in_doubt = all.size() > 2;
  }
  if (most >= 0) return;
  if (found) throw InputError("the two pictures do not both show a checkerboard on the whole glass");
  throw InputError(
      fmt::format("no checkerboards of {}x{} cells were found: check --geometry, or give --corners",
                  shape.columns, shape.rows));
}

std::vector<WrongDot> PhotographPair::wrong_dots(bool negative) const {
  const auto [swing, middle, checkered] = switching_of(*this);
  const double strong = quantile({swing.values.begin(), swing.values.end()}, 0.9);
  if (strong < kLeastSwing ||
      (!checkered && quantile({swing.values.begin(), swing.values.end()}, 0.4) < strong / 3))
    throw InputError("too few dots differ between the two pictures: they must show opposite patterns");
  const std::vector<float> grounds = grounds_of(first, in_first);
  std::vector<WrongDot> wrong;
  for (int cell = 0; cell < std::ssize(grounds); ++cell) {
    const int row = cell / swing.shape.columns, column = cell % swing.shape.columns;
    const double usual = std::max(usual_near(swing, row, column), strong / 3);
    // Among dots that switch, halfway is the level to go by. Where none do, it is taken from the bare glass.
    const double sign = negative ? 1 : -1;
    const double halfway =
        usual > strong / 3 ? usual_near(middle, row, column) : grounds[index_of(cell)] + (sign * strong / 2);
    for (int dot = 0; dot < kDotsAcross * kDotsDown; ++dot) {
      const int x = (column * kDotsAcross) + (dot % kDotsAcross), y = (row * kDotsDown) + (dot / kDotsAcross);
      const double share = swing(x, y) / usual;
      if (share >= kDoubtfulDot) continue;
      DotFault kind = share < kWeakDot ? DotFault::weak : DotFault::borderline;
      if (share < kStillDot) kind = sign * (middle(x, y) - halfway) > 0 ? DotFault::stuck : DotFault::dead;
      wrong.push_back(wrong_dot(in_first, x, y, kind));
    }
  }
  return wrong;
}

}  // namespace lcdrig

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

/// A grid that is a dot off misses an eighth of each cell, or more. This is a quarter of that.
constexpr double kClearlyStronger = 1.03;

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

/// How strongly the dots of a grid alternate as a checkerboard does.
double checker_strength(const Picture& picture, const DotGrid& grid) {
  const DotMap<float> levels = sample_dots(picture, grid);
  double sum = 0;
  for_each_dot(levels.shape,
               [&](int x, int y) { sum += static_cast<double>(levels(x, y)) * checker_sign(x, y); });
  return std::abs(sum);
}

/// The placements of the checkerboard in a picture. The difference from the other picture shows it best, but
/// misleads if the camera has moved by a dot. Then the picture must do against plain grey.
std::vector<DotGrid> grids_in(const Picture& picture, const Picture& other, GlassShape shape) {
  const std::vector<DotGrid> both = find_grids(picture, other, shape);
  const std::vector<DotGrid> alone =
      find_grids(picture, Picture::plain(index_of(picture.width), index_of(picture.height), 128), shape);
  const auto strength = [&](const std::vector<DotGrid>& grids) {
    return grids.empty() ? 0 : checker_strength(picture, grids.front());
  };
  return strength(alone) > kClearlyStronger * strength(both) ? alone : both;
}

/// A checkerboard looks like its inverse to a grid that is one dot off, but for the edges of its cells.
bool is_a_dot_off(const Picture& picture, const DotGrid& grid) {
  const double strength = checker_strength(picture, grid);
  const DotMap<Pixel>& at = grid.centres;
  return std::ranges::any_of(std::array{Pixel{1, 0}, Pixel{-1, 0}, Pixel{0, 1}, Pixel{0, -1}}, [&](Pixel by) {
    DotGrid moved = grid;
    for_each_dot(at.shape, [&](int x, int y) {
      const int left = x - (x % kDotsAcross), top = y - (y % kDotsDown);
      moved.centres(x, y) =
          at(x, y) + ((at(left + 1, y) - at(left, y)) * by.x) + ((at(x, top + 1) - at(x, top)) * by.y);
    });
    return checker_strength(picture, moved) > kClearlyStronger * strength;
  });
}

/// The brightness on rings round the dots, which go clockwise from the first corner. Empty outside the
/// picture.
std::vector<std::optional<double>> surroundings(const Picture& picture, const Corners& corners,
                                                double pitch) {
  constexpr int kRings = 6, kPointsOnAnEdge = 24;
  std::vector<std::optional<double>> levels;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    const Pixel edge = corners[(corner + 1) % corners.size()] - corners[corner];
    const Pixel outwards = Pixel{edge.y, -edge.x} * (pitch / length(edge));
    for (int point = 0; point < kPointsOnAnEdge; ++point) {
      for (int dots = 2; dots < 2 + kRings; ++dots) {
        const Pixel at = corners[corner] + (edge * ((point + 0.5) / kPointsOnAnEdge)) + (outwards * dots);
        const bool seen = at.x >= 0 && at.y >= 0 && at.x <= picture.width && at.y <= picture.height;
        levels.push_back(seen ? std::optional<double>{value_at(picture, at)} : std::nullopt);
      }
    }
  }
  return levels;
}

/// 0 if what surrounds the glass is alike in both pictures, and about 1 if it is unrelated. With `turned`,
/// the second picture is taken as upside down.
double unlikeness(const PhotographPair& pair, bool turned) {
  Corners corners = pair.in_second.corners;
  if (turned) std::ranges::rotate(corners, corners.begin() + 2);
  const auto first = surroundings(pair.first, pair.in_first.corners, pair.in_first.pitch);
  const auto second = surroundings(pair.second, corners, pair.in_second.pitch);
  double count = 0, a = 0, b = 0, aa = 0, ab = 0, bb = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!first[i] || !second[i]) continue;
    ++count;
    a += *first[i];
    b += *second[i];
    aa += *first[i] * *first[i];
    ab += *first[i] * *second[i];
    bb += *second[i] * *second[i];
  }
  return 1 -
         (((count * ab) - (a * b)) / std::sqrt((1 + (count * aa) - (a * a)) * (1 + (count * bb) - (b * b))));
}

Pixel diagonal(const DotGrid& grid) { return grid.corners[2] - grid.corners[0]; }

}  // namespace

void PhotographPair::find(GlassShape shape) {
  const std::vector<DotGrid> all = grids_in(first, second, shape);
  if (all.empty()) {
    throw InputError(
        fmt::format("no checkerboards of {}x{} cells were found: check --geometry, or give --corners",
                    shape.columns, shape.rows));
  }
  const std::vector<DotGrid> ones = inside(all, first),
                             others = inside(grids_in(second, first, shape), second);
  const auto same_way = std::ranges::find_if(others, [&](const DotGrid& grid) {
    return !ones.empty() && inner(diagonal(grid), diagonal(ones[0])) > 0;
  });
  if (same_way == others.end())
    throw InputError("the two pictures do not both show a checkerboard on the whole glass");
  in_first = ones[0];
  in_second = *same_way;
  place_in_doubt = all.size() > 2;
}

std::vector<WrongDot> PhotographPair::wrong_dots(bool negative) const {
  // Upside down, a checkerboard is its own inverse: only what lies round the glass tells them apart.
  if (unlikeness(*this, true) < unlikeness(*this, false) / 2)
    throw InputError(
        "one picture is upside down against the other: turn it, and check that the patterns are opposite");
  const auto [swing, middle, checkered] = switching_of(*this);
  const double strong = quantile({swing.values.begin(), swing.values.end()}, 0.9);
  if (strong < kLeastSwing ||
      (!checkered && quantile({swing.values.begin(), swing.values.end()}, 0.4) < strong / 3))
    throw InputError("too few dots differ between the two pictures: they must show opposite patterns");
  if (checkered && (is_a_dot_off(first, in_first) || is_a_dot_off(second, in_second)))
    throw InputError(
        "the dots cannot be placed alike in both pictures: check that the patterns are opposite, and keep "
        "the camera still");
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

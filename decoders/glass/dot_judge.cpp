#include "decoders/glass/dot_judge.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "decoders/glass/exposure.hpp"

namespace lcdrig {
namespace {

/// Below this share of the usual swing, a dot does not switch at all.
constexpr double kNoSwing = 0.2;

/// For each place in a cell, how far a good dot swings there: one at the edge has fewer neighbours to blur
/// it.
class UsualSwing {
 public:
  UsualSwing(const PatternLevels& levels, const Shading& shading) {
    std::array<std::vector<double>, kPlaces> swings;
    std::vector<double> all;
    for_each_dot(shading.shape(), [&](int x, int y) {
      if (!shading.switches(x, y)) return;
      swings[place(x, y)].push_back(levels.swing(x, y));
      all.push_back(levels.swing(x, y));
    });
    typical = std::max(quantile(all), 1e-3);
    for (std::size_t i = 0; i < kPlaces; ++i) {
      // An open common line takes out one place in half of all cells.
      std::erase_if(swings[i], [&](double swing) { return swing < typical / 2; });
      usual_[i] = std::max(quantile(swings[i]), 0.75 * typical);
    }
  }

  [[nodiscard]] double at(int x, int y) const { return usual_[place(x, y)]; }

  double typical = 0;

 private:
  static constexpr std::size_t kPlaces = std::size_t{kDotsAcross} * kDotsDown;
  static std::size_t place(int x, int y) {
    return index_of(((y % kDotsDown) * kDotsAcross) + (x % kDotsAcross));
  }

  std::array<double, kPlaces> usual_{};
};

}  // namespace

Swing swing_of(const PatternLevels& levels, const Shading& shading) {
  const UsualSwing usual{levels, shading};
  std::vector<double> deviations;
  for_each_dot(shading.shape(), [&](int x, int y) {
    if (shading.switches(x, y)) deviations.push_back(std::abs((levels.swing(x, y) / usual.at(x, y)) - 1));
  });
  // The median deviation of a normal distribution is 0.67 of its standard deviation.
  return {usual.typical, quantile(deviations) / 0.67};
}

WrongDot wrong_dot(const DotGrid& grid, int x, int y, DotFault kind) {
  return {y / kDotsDown, x / kDotsAcross, y % kDotsDown, x % kDotsAcross, kind, grid.centres(x, y)};
}

std::vector<WrongDot> judge_dots(const PatternLevels& levels, const Shading& shading, const DotGrid& grid) {
  const UsualSwing usual{levels, shading};
  std::vector<WrongDot> wrong;
  for_each_dot(shading.shape(), [&](int x, int y) {
    const double swing = levels.swing(x, y) / usual.at(x, y);
    const double on = levels.all_on(x, y);
    const double off = levels.all_off(x, y);
    if (swing < kNoSwing && on - off < 0.6) {
      wrong.push_back(wrong_dot(grid, x, y, on + off < 1 ? DotFault::dead : DotFault::stuck));
    } else if (swing < kWeakDot) {
      wrong.push_back(wrong_dot(grid, x, y, DotFault::weak));
    } else if (swing < kDoubtfulDot && on - off < 0.85) {
      // Noise seldom lowers the same dot in two pairs of frames.
      wrong.push_back(wrong_dot(grid, x, y, DotFault::borderline));
    }
  });
  return wrong;
}

std::vector<WrongDot> seen_twice(const std::vector<WrongDot>& first, const std::vector<WrongDot>& second) {
  std::map<std::array<int, 4>, std::vector<WrongDot>> by_place;
  for (const auto* dots : {&first, &second}) {
    for (const WrongDot& dot : *dots) by_place[{dot.row, dot.y, dot.column, dot.x}].push_back(dot);
  }
  std::vector<WrongDot> wrong;
  for (const auto& [place, seen] : by_place) {
    const auto doubts = std::ranges::count(seen, DotFault::borderline, &WrongDot::kind);
    if (seen.size() == 1 && doubts == 1) continue;
    // Noise can make a dot that does not switch look weak, so the other name is the better.
    WrongDot dot = seen.back().kind == DotFault::weak ? seen.front() : seen.back();
    if (seen.size() == 1 || doubts > 0) dot.kind = DotFault::borderline;
    wrong.push_back(dot);
  }
  return wrong;
}

}  // namespace lcdrig

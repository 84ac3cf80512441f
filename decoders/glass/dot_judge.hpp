// Judges each dot by four patterns, all of custom characters. No datasheet gives a limit for any of this.
#pragma once

#include "decoders/glass/glass_record.hpp"
#include "decoders/glass/shading.hpp"

namespace lcdrig {

/// Assumed: a dot must switch by more than this share of what the same dot does in other cells. Up to the
/// second it is borderline.
inline constexpr double kWeakDot = 0.55, kDoubtfulDot = 0.68;

/// The levels of each dot in each pattern.
struct PatternLevels {
  const DotMap<float>& checkerboard;
  const DotMap<float>& inverse;
  const DotMap<float>& all_on;
  const DotMap<float>& all_off;

  /// How far a dot switches between the two checkerboards. Blur lowers it, as the neighbours go the other
  /// way.
  [[nodiscard]] double swing(int x, int y) const {
    return (checkerboard(x, y) - inverse(x, y)) * (on_in_checkerboard(x, y) ? 1 : -1);
  }
};

/// The swing of a typical dot, which is 1 in a sharp picture, and how much it varies among good dots.
struct Swing {
  double typical = 0, scatter = 0;
};
Swing swing_of(const PatternLevels& levels, const Shading& shading);

WrongDot wrong_dot(const DotGrid& grid, int x, int y, DotFault kind);
std::vector<WrongDot> judge_dots(const PatternLevels& levels, const Shading& shading, const DotGrid& grid);
/// What two sets of pictures of one glass prove together. A dot that is clearly wrong in only one is
/// borderline.
std::vector<WrongDot> seen_twice(const std::vector<WrongDot>& first, const std::vector<WrongDot>& second);

}  // namespace lcdrig

// What a camera found on a glass.
#pragma once

#include <string>

#include "decoders/glass/dot_grid.hpp"

namespace lcdrig {

enum class DotFault : std::uint8_t {
  dead,        ///< It does not show when it should.
  stuck,       ///< It shows when it should not.
  weak,        ///< It switches, but by too little.
  borderline,  ///< Too near a limit for the camera to say.
};
constexpr auto names(DotFault) { return spelled("dead", "stuck", "weak", "borderline"); }

struct WrongDot {
  /// The cell, and the dot in it, all from 0.
  int row = 0, column = 0, y = 0, x = 0;
  DotFault kind = DotFault::dead;
  /// In the photograph.
  Pixel at{};
};

struct GlassRecord {
  Corners corners{};
  /// Pixels a dot.
  double pitch = 0;
  /// Light dots on a dark ground.
  bool negative = false;
  std::vector<WrongDot> defects;
  /// A JPEG file, in the pixels of `corners`. A unit that passes has none.
  std::string photograph;
  int width = 0, height = 0;
};

void describe(Json& json, GlassRecord& glass);

/// Names the patterns among wrong dots, largest first: "dot column 3 of character 7 is missing in rows 1 and
/// 3: an open segment line". Borderline dots are left out.
std::vector<std::string> diagnose_dots(const std::vector<WrongDot>& defects, const Geometry& geometry);

}  // namespace lcdrig

#include "decoders/glass/picture_faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/glass/exposure.hpp"

namespace lcdrig {
namespace {

/// Four pixels a dot, less what perspective takes from the far end.
constexpr double kLeastCameraPitch = 3.4;
constexpr double kLeastSharpness = 0.3, kLeastSpan = 14, kMostScatter = 0.1;

/// A cell that does not switch as it should must at least look like the blank glass beside it.
Complaint complaint_of_cell(const Shading& shading, int row, int column, double usual_ground) {
  const Shading::Cell& cell = shading.cell(row, column);
  const bool faint = cell.contrast < 0.75;
  const bool lit_up = cell.off > usual_ground + std::max(0.5 * shading.span(), 0.3 * usual_ground);
  const std::string place = fmt::format("character {} of row {}", column + 1, row + 1);
  if (cell.blinded > 0 || (faint && lit_up))
    return fmt::format("there is glare on {}: tilt the camera or shade the module, or lower the exposure",
                       place);
  for (const int beside : {column - 1, column + 1}) {
    if (faint && beside >= 0 && beside < shading.shape().columns &&
        std::abs(shading.cell(row, beside).off - cell.off) > 0.45 * shading.span()) {
      return fmt::format(
          "{} does not switch, and does not look like blank glass: take away whatever covers it or shines on "
          "it. If "
          "nothing does, judge this unit by eye",
          place);
    }
  }
  return std::nullopt;
}

}  // namespace

Complaint complaint_of_light(const Picture& picture) {
  const Brightness light = brightness_of(picture);
  if (light.clipped > 0.7) return "the picture is white: lower the exposure, or the light";
  if (light.mean < 20 && light.spread < 15)
    return "the picture is dark: uncover the lens, add light or raise the exposure";
  if (light.spread < 8)
    return "the picture shows nothing: uncover the lens, and point the camera at the module";
  return std::nullopt;
}

Complaint complaint_of_framing(const DotGrid& grid, const Picture& picture) {
  const double margin = grid.pitch / 2;
  const auto outside = [&](Pixel dot) {
    return dot.x < margin || dot.y < margin || dot.x > picture.width - margin ||
           dot.y > picture.height - margin;
  };
  if (std::ranges::any_of(grid.centres.values, outside))
    return "the module is partly out of view: turn the camera, or move it further away";
  if (grid.pitch < kLeastCameraPitch) {
    return fmt::format(
        "a dot is {:.1f} pixels wide, and 4 are needed: move the camera closer, or raise its resolution",
        grid.pitch);
  }
  return std::nullopt;
}

Complaint complaint_of_quality(const Shading& shading, const Swing& swing) {
  const GlassShape shape = shading.shape();
  std::vector<double> grounds;
  grounds.reserve(index_of(shape.rows * shape.columns));
  for (int i = 0; i < shape.rows * shape.columns; ++i)
    grounds.push_back(shading.cell(i / shape.columns, i % shape.columns).off);
  const double usual_ground = quantile(grounds);
  for (int i = 0; i < shape.rows * shape.columns; ++i) {
    if (auto complaint = complaint_of_cell(shading, i / shape.columns, i % shape.columns, usual_ground))
      return complaint;
  }
  if (swing.typical < kLeastSharpness) return "the picture is blurred: focus the camera on the glass";
  if (shading.span() < kLeastSpan || swing.scatter > kMostScatter) {
    return "the dots are too faint against the picture's noise: add light or raise the exposure, and check "
           "the focus "
           "and the contrast setting";
  }
  return std::nullopt;
}

}  // namespace lcdrig

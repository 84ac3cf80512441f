#include "reports/export/grid_picture.hpp"

#include <algorithm>
#include <cmath>

#include "decoders/hd44780/font.hpp"

namespace lcdrig {
namespace {

constexpr std::uint8_t kBlack = 0, kWhite = 255;

/// What lies outside the picture is left out.
void square(Picture& picture, Pixel centre, int side, std::uint8_t grey) {
  if (!(std::abs(centre.x) < 2.0 * picture.width && std::abs(centre.y) < 2.0 * picture.height)) return;
  const auto left = static_cast<int>(std::lround(centre.x - (side / 2.0)));
  const auto top = static_cast<int>(std::lround(centre.y - (side / 2.0)));
  for (int y = std::max(top, 0); y < std::min(top + side, picture.height); ++y) {
    for (int x = std::max(left, 0); x < std::min(left + side, picture.width); ++x)
      picture.grey[index_of((y * picture.width) + x)] = grey;
  }
}

Picture enlarged(const Picture& frame, int times) {
  Picture picture{frame.width * times, frame.height * times, {}};
  picture.grey.reserve(index_of(picture.width) * index_of(picture.height));
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) picture.grey.push_back(frame.at(x / times, y / times));
  }
  return picture;
}

/// White on black, to show on any ground.
void draw_grid(Picture& picture, const DotGrid& grid, int times) {
  std::vector<Pixel> points = grid.centres.values;
  for (std::size_t side = 0; side < grid.corners.size(); ++side) {
    const Pixel from = grid.corners.at(side);
    const Pixel to = grid.corners.at((side + 1) % grid.corners.size());
    const int steps = picture.width + picture.height;
    for (int i = 0; i < steps; ++i)
      points.push_back({std::lerp(from.x, to.x, 1.0 * i / steps), std::lerp(from.y, to.y, 1.0 * i / steps)});
  }
  for (const Pixel& point : points) square(picture, {point.x * times, point.y * times}, 4, kBlack);
  for (const Pixel& point : points) square(picture, {point.x * times, point.y * times}, 2, kWhite);
}

void write_label(Picture& picture, std::string_view label) {
  const int size = std::max(2, picture.width / 400);
  int left = 0;
  for (const char letter : label) {
    const Glyph dots = glyph(static_cast<std::uint8_t>(letter)).value_or(Glyph{});
    for (int y = 0; y <= kDotsDown; ++y) {
      for (int x = 0; x <= kDotsAcross + 1; ++x) {
        const bool lit = y > 0 && (dots.at(index_of(y - 1)) & (0x20 >> x)) != 0;
        square(picture, {(left + x + 0.5) * size, (y + 0.5) * size}, size, lit ? kWhite : kBlack);
      }
    }
    left += kDotsAcross + 1;
  }
}

}  // namespace

Picture with_grid_drawn(const Picture& frame, const std::optional<DotGrid>& grid, bool simulated) {
  constexpr double kLeastPitch = 10;
  constexpr int kLongestSide = 4000;
  const int most = std::max(1, kLongestSide / std::max({frame.width, frame.height, 1}));
  const int times =
      grid ? std::min(static_cast<int>(std::ceil(kLeastPitch / std::max(grid->pitch, 1.0))), most) : 1;
  Picture picture = enlarged(frame, times);
  if (grid) draw_grid(picture, *grid, times);
  if (simulated) write_label(picture, "SIMULATED");
  return picture;
}

}  // namespace lcdrig

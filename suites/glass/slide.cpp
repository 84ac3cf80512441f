#include "suites/glass/slide.hpp"

#include "suites/lcd/patterns.hpp"

namespace lcdrig {

Slide Slide::of(Lcd& lcd, const Geometry& geometry, const Screen& screen) {
  return {screen, [&lcd, geometry, screen] {
            show(lcd, geometry, screen);
            lcd.send(display_control({.display = true}));
          }};
}

Slide Slide::switched_off(Lcd& lcd, const Geometry& geometry) {
  const DotPatterns patterns{geometry};
  return {patterns.all_off, [&lcd, geometry, hidden = patterns.all_on] {
            lcd.send(display_control({.display = false}));
            show(lcd, geometry, hidden);
          }};
}

DotMap<Dot> Slide::dots() const {
  DotMap<Dot> wanted = dots_of(picture);
  for (int x = 0; cursor && x < kDotsAcross; ++x) {
    const auto [row, column] = *cursor;
    wanted((static_cast<int>(column) * kDotsAcross) + x, (static_cast<int>(row + 1) * kDotsDown) - 1) =
        Dot::on;
  }
  return wanted;
}

DotPatterns::DotPatterns(const Geometry& geometry)
    : all_on(filled(geometry, 0x1F, 0x1F)),
      all_off(filled(geometry, 0x00, 0x00)),
      checkerboard(filled(geometry, 0x15, 0x0A)),
      inverse(filled(geometry, 0x0A, 0x15)),
      blocks(all_on) {
  blocks.rows = pattern(geometry, [](std::size_t row, std::size_t column) {
                  return (row + column) % 2 == 0 ? 0 : ' ';
                }).rows;
}

}  // namespace lcdrig

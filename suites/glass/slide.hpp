#pragma once

#include <functional>

#include "decoders/glass/dots.hpp"
#include "suites/lcd/lcd.hpp"

namespace lcdrig {

/// Something to show on the glass, to a camera or to an operator.
struct Slide {
  /// What the glass should then show. A cell without a code is not judged.
  Screen picture;
  /// Queues all that makes an initialised module show it, so that it can be shown again.
  std::function<void()> stage;
  /// The cell, as row and column, that has the cursor's underline.
  std::optional<std::pair<std::size_t, std::size_t>> cursor{};

  /// A screen that is simply written. `lcd` must outlive the slide.
  static Slide of(Lcd& lcd, const Geometry& geometry, const Screen& screen);
  /// The display is switched off, which must blank whatever it showed.
  static Slide switched_off(Lcd& lcd, const Geometry& geometry);
  [[nodiscard]] DotMap<Dot> dots() const;
};

/// The patterns that judge single dots. They are custom characters, which look the same whatever the ROM.
struct DotPatterns {
  explicit DotPatterns(const Geometry& geometry);

  Screen all_on, all_off, checkerboard, inverse;
  /// Full and blank cells in turn, so that half the dots of every segment line are lit.
  Screen blocks;
};

}  // namespace lcdrig

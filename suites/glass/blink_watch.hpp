#pragma once

#include "suites/glass/viewer.hpp"

namespace lcdrig {

/// What the camera saw of the cell at a cursor that should blink.
struct BlinkWatch {
  bool was_lit = false, was_dark = false;
  /// The underline showed while the rest was dark.
  bool was_underlined = false;
  /// Frames came often enough, and for long enough, that no phase can have fallen between them.
  bool missed_nothing = false;
  View last;

  [[nodiscard]] bool blinks() const { return was_lit && was_dark; }
};

/// Watches a blank cell until it has blinked, or for as long as that can take. The rest of the glass must
/// have been seen to show what was written with it.
BlinkWatch watch_blink(Viewer& viewer, int row, int column);

}  // namespace lcdrig

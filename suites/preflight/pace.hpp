// Finds out whether the module needs slower strobes than the ordinary ones, which keep its datasheet.
#pragma once

#include "suites/lcd/lcd.hpp"

namespace lcdrig {

struct SlowerStrobes {
  /// Nothing if no one interval will do, and all must be longer.
  std::optional<Interval> interval;
  /// The module works with this length.
  Picos length{};
};

/// Far slower than any part that works at all can need, and within what every board can make.
inline constexpr SlowerStrobes kSlowestStrobes{std::nullopt, 16us};

/// From now on. With nothing, the strobes are the ordinary ones again.
void use_strobes(Lcd& lcd, std::optional<SlowerStrobes> strobes);

/// Leaves the bench at the strobes that it returns. Nothing if the module works with ordinary ones, or with
/// none. Its pins must be sound.
std::optional<SlowerStrobes> learn_pace(Lcd& lcd);

}  // namespace lcdrig

#include "suites/glass/blink_watch.hpp"

namespace lcdrig {
namespace {

/// A phase lasts 102400 clocks: 0.29 s on the fastest oscillator, and 0.54 s on the slowest. The first is
/// shorter than a phase less the glass's response, and the second holds both phases of a part that is too
/// slow.
constexpr Picos kLongestBlinkGap = 150ms, kWholeBlink = 2s;
/// A slow camera sees the phases by chance, and is given that long.
constexpr Picos kLongestBlinkWatch = 20s;
/// The levels beyond which a block counts as lit, and as dark.
constexpr double kLitBlock = 0.6, kDarkBlock = 0.35;

}  // namespace

BlinkWatch watch_blink(Viewer& viewer, int row, int column) {
  BlinkWatch watch;
  for (Picos in_all{}, unbroken{}; in_all < kLongestBlinkWatch && !watch.blinks() && !watch.missed_nothing;) {
    Glance glance = viewer.glance();
    double block = 0, underline = 0;
    for_each_dot(row, column, [&](int x, int y) {
      const double level = glance.view.levels(x, y);
      if (y % kDotsDown == kDotsDown - 1) {
        underline += level / kDotsAcross;
      } else {
        block += level / (kDotsAcross * (kDotsDown - 1));
      }
    });
    watch.was_lit = watch.was_lit || block > kLitBlock;
    watch.was_dark = watch.was_dark || block < kDarkBlock;
    watch.was_underlined = watch.was_underlined || (block < kDarkBlock && underline > kLitBlock);
    in_all += glance.gap;
    unbroken = glance.gap <= kLongestBlinkGap ? unbroken + glance.gap : Picos{};
    watch.missed_nothing = unbroken >= kWholeBlink;
    watch.last = std::move(glance.view);
  }
  return watch;
}

}  // namespace lcdrig

#include "suites/glass/locator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "decoders/glass/exposure.hpp"
#include "decoders/glass/picture_faults.hpp"
#include "suites/glass/viewer.hpp"
#include "suites/lcd/patterns.hpp"

namespace lcdrig {
namespace {

constexpr const char* kNoDots =
    "camera: the picture changes, but no dots can be made out: focus the camera, move it closer, shade the "
    "glass from "
    "glare, and check that the module is of this model";

/// A webcam's lag and the glass's response together. Until then, a change may belong to the case before.
constexpr Picos kUsualDelay = 550ms;

/// Eight custom characters in no order. Each has as many dots of the one checkerboard as of the other.
Screen key_pattern(const Geometry& geometry) {
  std::minstd_rand random{1};  // NOLINT(bugprone-random-generator-seed): every run shows the same pattern.
  Screen screen =
      pattern(geometry, [&](std::size_t, std::size_t) { return static_cast<int>((random() >> 8) % 8); });
  screen.custom.assign(8, Codes(8));
  for (Codes& rows : screen.custom) {
    for (std::size_t y = 0; y < rows.size(); y += 2)
      rows[y] = rows[y + 1] = static_cast<std::uint8_t>((random() >> 8) % 32);
  }
  return screen;
}

/// One way that the glass may lie in the picture, with the two checkerboards as seen through it.
struct Placement {
  DotGrid grid;
  ExposureMeter meter;
  /// For each dot: the brightness half way between the checkerboards, and half of the step to the first.
  DotMap<double> middle, step;

  Placement(DotGrid found, const Picture& mean, const Picture& first, const Picture& inverse)
      : grid(std::move(found)), meter(mean, grid), middle(grid.centres.shape), step(grid.centres.shape) {
    const Samples a = meter.sample(first), b = meter.sample(inverse);
    for_each_dot(middle.shape, [&](int x, int y) {
      middle(x, y) = (a.grey(x, y) + b.grey(x, y)) / 2;
      step(x, y) = (a.grey(x, y) - b.grey(x, y)) / (on_in_checkerboard(x, y) ? 2 : -2);
    });
  }

  /// 1 where the picture shows `key`, and about 0 where it shows anything else.
  [[nodiscard]] double agreement(const Picture& picture, const DotMap<Dot>& key) const {
    const Samples seen = meter.sample(picture);
    double cross = 0;
    double weight = 1e-9;
    for_each_dot(key.shape, [&](int x, int y) {
      const double side = std::clamp((seen.grey(x, y) - middle(x, y)) * step(x, y), -step(x, y) * step(x, y),
                                     step(x, y) * step(x, y));
      cross += key(x, y) == Dot::on ? side : -side;
      weight += step(x, y) * step(x, y);
    });
    return cross / weight;
  }

  [[nodiscard]] bool is_negative() const { return quantile(step.values, 0.9) > -quantile(step.values, 0.1); }
};

[[noreturn]] void explain_no_change(Lcd& lcd, Frames& frames, const Geometry& geometry) {
  if (const auto complaint = complaint_of_light(frames.last().picture))
    throw BenchError("camera: " + *complaint);
  // Two checkerboards are the same grey in a blurred picture, but all dots on and all dots off are not.
  for (const int rows : {0x00, 0x1F}) {
    show(lcd, geometry, filled(geometry, rows, rows));
    frames.begin();
    if (frames.await_change()) throw BenchError(kNoDots);
  }
  throw NothingSwitches(fmt::format(
      "camera: nothing in the picture changes with the pattern. Either the module is out of view, or its "
      "contrast is wrong, or its glass is wholly dead; the camera cannot tell which. Look at the module. If "
      "it is blank, {}",
      kContrastAdvice));
}

}  // namespace

Located locate_glass(Lcd& lcd, Frames& frames, const Geometry& geometry, std::optional<DotGrid>& so_far) {
  const DotPatterns patterns{geometry};
  const Screen key = key_pattern(geometry);
  // A camera that lags by more can take the patterns of the case before for the first checkerboard. The key
  // then fits nowhere, and the second attempt starts in step.
  for (int attempt = 0; attempt < 2; ++attempt) {
    Located found{.shown = dots_of(key)};
    show(lcd, geometry, patterns.checkerboard);
    frames.begin();
    // If nothing changes, the very first frame may have shown it already.
    frames.await_change(kUsualDelay);
    found.checkerboard = frames.last();
    show(lcd, geometry, patterns.inverse);
    frames.begin();
    if (!frames.await_change()) explain_no_change(lcd, frames, geometry);
    found.inverse = frames.last();
    const Picture mean = frames.mean();
    std::vector<Placement> placements;
    for (DotGrid& grid :
         find_grids(found.checkerboard.picture, found.inverse.picture, GlassShape::of(geometry)))
      placements.emplace_back(std::move(grid), mean, found.checkerboard.picture, found.inverse.picture);
    if (!placements.empty()) so_far = placements.front().grid;
    show(lcd, geometry, key);
    for (frames.begin(); frames.watched() < Frames::kPatience;) {
      const Picture& picture = frames.next().picture;
      for (const Placement& placement : placements) {
        if (placement.agreement(picture, found.shown) < 0.7) continue;
        so_far = found.grid = placement.grid;
        found.negative = placement.is_negative();
        return found;
      }
    }
  }
  const auto complaint = complaint_of_light(frames.last().picture);
  throw BenchError(complaint ? "camera: " + *complaint : kNoDots);
}

}  // namespace lcdrig

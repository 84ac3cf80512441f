#include "suites/glass/projector.hpp"

#include <algorithm>
#include <cmath>

namespace lcdrig {
namespace {

/// How long a slide of a series stays. The datasheets' glass goes 90 % of its way in 190 ms: in the first of
/// these it goes 97 %, and in the second it is plain in two frames of a slow webcam.
constexpr Picos kHoldToRest = 300ms, kHoldToRead = 170ms;
/// With frames further apart than this, a slide of a series could fall between two.
constexpr Picos kBriskGap = 100ms;
/// A blurred checkerboard goes at least so far.
constexpr double kMostOfTheWay = 0.6;
/// The glass is at rest when it goes less than this far in a thirtieth of a second, which leaves it 4 % to
/// go.
constexpr double kAtRest = 0.02;
/// A dot is plainly on, or plainly off, this far from half way.
constexpr float kPlain = 0.08F;

}  // namespace

double Projector::progress_towards(const DotMap<Dot>& wanted, const DotMap<float>& levels) const {
  double sum = 0;
  int count = 0;
  for_each_dot(wanted.shape, [&](int x, int y) {
    if (wanted(x, y) == Dot::unknown || shown_(x, y) == Dot::unknown || wanted(x, y) == shown_(x, y) ||
        !optics_.shading.switches(x, y))
      return;
    sum += wanted(x, y) == Dot::on ? levels(x, y) : 1 - levels(x, y);
    ++count;
  });
  // If no dot has to change, no frame can be told from an old one.
  return count == 0 ? 0 : sum / count;
}

bool Projector::plainly_shows(const DotMap<Dot>& wanted, const DotMap<float>& levels, int spared) const {
  for (int cell = 0; cell < wanted.shape.rows * wanted.shape.columns; ++cell) {
    int doubtful = 0;
    for_each_dot(cell / wanted.shape.columns, cell % wanted.shape.columns, [&](int x, int y) {
      if (wanted(x, y) == Dot::unknown || optics_.sound(x, y) != Dot::on) return;
      const float beyond_half = wanted(x, y) == Dot::on ? levels(x, y) - 0.5F : 0.5F - levels(x, y);
      if (beyond_half <= kPlain) ++doubtful;
    });
    if (doubtful > spared) return false;
  }
  return true;
}

std::optional<Shot> Projector::await_rest(const Progress& progress, const Meanwhile& meanwhile) {
  double before = 0, rise = 1;
  for (frames_.begin(); frames_.watched() < Frames::kPatience; meanwhile()) {
    Shot previous = frames_.last();
    const double reached = progress(optics_.levels(frames_.next()));
    const double still = kAtRest * frames_.slowness();
    if (before > kMostOfTheWay && reached - before < still) {
      if (reached >= before) return frames_.last();
      // The next slide may have come. The frame before it will do, if the glass had all but stopped by then.
      if (before - reached < still || rise < 3 * still) return previous;
      if (reached < kMostOfTheWay) break;
    }
    rise = reached - before;
    before = reached;
  }
  return std::nullopt;
}

std::vector<std::optional<Shot>> Projector::show_in_turn(std::span<const Slide> slides, Picos hold,
                                                         const Await& await) {
  std::size_t staged = 0;
  Picos staged_at{};
  const auto stage_the_next = [&] {
    slides[staged++].stage();
    staged_at = frames_.now();
  };
  std::vector<std::optional<Shot>> shots;
  for (const Slide& slide : slides) {
    if (staged == shots.size()) stage_the_next();
    const DotMap<Dot> wanted = slide.dots();
    shots.push_back(await(wanted, [&] {
      if (staged < slides.size() && frames_.gap() <= kBriskGap && frames_.now() - staged_at >= hold)
        stage_the_next();
    }));
    shown_ = wanted;
  }
  return shots;
}

std::vector<std::optional<Shot>> Projector::at_rest(std::span<const Slide> slides) {
  return show_in_turn(slides, kHoldToRest, [&](const DotMap<Dot>& wanted, const Meanwhile& meanwhile) {
    return await_rest([&](const DotMap<float>& levels) { return progress_towards(wanted, levels); },
                      meanwhile);
  });
}

std::vector<std::optional<Shot>> Projector::plainly(std::span<const Slide> slides, int spared) {
  return show_in_turn(slides, kHoldToRead, [&](const DotMap<Dot>& wanted, const Meanwhile& meanwhile) {
    for (frames_.begin(); frames_.watched() < Frames::kPatience; meanwhile()) {
      if (plainly_shows(wanted, optics_.levels(frames_.next()), spared)) return std::optional{frames_.last()};
    }
    return std::optional<Shot>{};
  });
}

std::optional<Shot> Projector::after_a_checkerboard(const Slide& slide) {
  const DotMap<float> start = optics_.levels(frames_.last());
  slide.stage();
  shown_ = slide.dots();
  const auto departure = [&](const DotMap<float>& levels) {
    double sum = 0;
    int count = 0;
    for_each_dot(levels.shape, [&](int x, int y) {
      if (shown_(x, y) == Dot::unknown || optics_.sound(x, y) != Dot::on) return;
      sum += std::abs(levels(x, y) - start(x, y));
      ++count;
    });
    // Whatever comes after a checkerboard changes about half of the dots.
    return 2 * sum / std::max(count, 1);
  };
  return await_rest(departure, [] {});
}

void Projector::resume_from_the_picture() {
  const DotMap<float> levels = optics_.levels(frames_.last());
  for_each_dot(levels.shape, [&](int x, int y) { shown_(x, y) = levels(x, y) > 0.5F ? Dot::on : Dot::off; });
}

}  // namespace lcdrig

#include "suites/glass/frames.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/glass/exposure.hpp"
#include "decoders/glass/picture_faults.hpp"

namespace lcdrig {
namespace {

/// Between two requests: half a frame of a webcam.
constexpr Picos kStep = 17ms;
/// Assumed: twice as long as a server that recovers repeats its last frame.
constexpr auto kLongestStall = 4s;
/// A frame counts as at most so much watching, so that a slow camera still gets six frames of patience.
constexpr Picos kMostWatchedInAFrame = Frames::kPatience / 6;
/// More than finding the dots takes, and few enough for a sum in 16 bits.
constexpr int kMostSummed = 100;

}  // namespace

Picos Frames::now() const { return lcd_.bench().fixture().elapsed(); }

double Frames::slowness() const {
  // A longer gap is a stall or a slow stream, in which the glass may have done anything.
  return std::clamp(Seconds{gap_} / (2 * kStep), 1.0, 2.0);
}

bool Frames::fetch() {
  std::string jpeg = camera_.frame();
  if (!jpeg.empty() && jpeg == last_.jpeg) return false;
  Picture picture;
  try {
    picture = decode_picture(jpeg);
    damage_.reset();
  } catch (const InputError& error) {
    damage_ = error.what();
    return false;
  }
  if (!last_.jpeg.empty() && (picture.width != last_.picture.width || picture.height != last_.picture.height))
    throw BenchError("the camera has changed its resolution during the test: give it a fixed one");
  if (summed_ < kMostSummed) {
    sums_.resize(picture.grey.size());
    std::ranges::transform(sums_, picture.grey, sums_.begin(), std::plus<std::uint16_t>{});
    ++summed_;
  }
  last_ = {std::move(jpeg), std::move(picture)};
  if (watcher_) watcher_(last_.jpeg);
  return true;
}

Picture Frames::mean() const {
  Picture mean = last_.picture;
  std::ranges::transform(sums_, mean.grey.begin(),
                         [&](int sum) { return static_cast<std::uint8_t>((sum + (summed_ / 2)) / summed_); });
  return mean;
}

void Frames::explain_stall() const {
  if (damage_) throw BenchError(fmt::format("the camera sends pictures that cannot be read: {}", *damage_));
  // A picture that is all black or all white has no noise.
  throw BenchError("camera: " + complaint_of_light(last_.picture)
                                    .value_or("the picture is frozen, as every frame is the same file: "
                                              "restart the camera or its server"));
}

void Frames::begin() {
  lcd_.flush();
  came_ = now();
  if (last_.jpeg.empty() && !fetch()) next();
  watched_ = {};
}

const Shot& Frames::next() {
  const Deadline deadline = WallClock::now() + kLongestStall;
  do {
    // On a simulated bench the two clocks differ, and a camera may go by either.
    if (now() - came_ > kLongestStall && WallClock::now() > deadline) explain_stall();
    lcd_.pause(kStep);
    lcd_.flush();
  } while (!fetch());
  gap_ = now() - came_;
  came_ = now();
  watched_ += std::min(gap_, kMostWatchedInAFrame);
  return last_;
}

bool Frames::await_change(Picos not_before) {
  // Once the picture is at rest, two frames in a row differ by the noise alone. A change is so many times
  // that, and has ended when a frame at 30 a second adds less than this share to it.
  constexpr double kAboveNoise = 1.6, kEnded = 0.025;
  const Picture start = last_.picture;
  double before = 0;
  bool changed = false;
  while (watched_ < kPatience) {
    const Picture previous = last_.picture;
    const Picture& picture = next().picture;
    const double moved = difference_energy(start, picture);
    changed = moved > 1 + (kAboveNoise * difference_energy(previous, picture));
    if (changed && watched_ >= not_before && moved - before < kEnded * slowness() * moved) return true;
    before = moved;
  }
  if (changed) throw BenchError("the picture does not come to rest: fix the camera and the module in place");
  return false;
}

}  // namespace lcdrig

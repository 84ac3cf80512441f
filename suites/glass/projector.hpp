#pragma once

#include <span>

#include "decoders/glass/exposure.hpp"
#include "decoders/glass/glass_record.hpp"
#include "suites/glass/frames.hpp"
#include "suites/glass/slide.hpp"

namespace lcdrig {

/// How to read a frame, once the dots have been found.
struct Optics {
  DotGrid grid;
  ExposureMeter meter;
  Shading shading;
  /// The dots that can be relied on are `on`.
  DotMap<Dot> sound;

  [[nodiscard]] DotMap<float> levels(const Shot& frame) const {
    return shading.levels(meter.sample(frame.picture));
  }
};

/// Shows slides on the glass, and picks out the frames that show them.
///
/// A camera lags by longer than the glass takes to switch. So in a series of slides each is written once the
/// last has had its time on the glass, though the camera may not have shown that yet. A slide that is missed
/// in this way proves nothing, and must be shown again by itself.
class Projector {
 public:
  /// `shown` is what the glass shows now. The rest must outlive the projector.
  Projector(Frames& frames, const Optics& optics, DotMap<Dot> shown)
      : frames_(frames), optics_(optics), shown_(std::move(shown)) {}

  /// For each slide, a frame in which the glass has come to rest on it, or on most of it.
  std::vector<std::optional<Shot>> at_rest(std::span<const Slide> slides);
  /// For each slide, the first frame in which all sound dots are plainly right, but for `spared` in each
  /// cell.
  std::vector<std::optional<Shot>> plainly(std::span<const Slide> slides, int spared);
  /// A frame in which the glass has left a checkerboard and come to rest, on `slide` or on anything else.
  std::optional<Shot> after_a_checkerboard(const Slide& slide);
  /// Goes by the last frame for what the glass shows, and not by the last slide.
  void resume_from_the_picture();

 private:
  using Meanwhile = std::function<void()>;
  using Await = std::function<std::optional<Shot>(const DotMap<Dot>&, const Meanwhile&)>;
  /// How far the glass has gone, from 0 to about 1.
  using Progress = std::function<double(const DotMap<float>&)>;

  std::vector<std::optional<Shot>> show_in_turn(std::span<const Slide> slides, Picos hold,
                                                const Await& await);
  std::optional<Shot> await_rest(const Progress& progress, const Meanwhile& meanwhile);
  [[nodiscard]] double progress_towards(const DotMap<Dot>& wanted, const DotMap<float>& levels) const;
  [[nodiscard]] bool plainly_shows(const DotMap<Dot>& wanted, const DotMap<float>& levels, int spared) const;

  Frames& frames_;
  const Optics& optics_;
  DotMap<Dot> shown_;
};

}  // namespace lcdrig

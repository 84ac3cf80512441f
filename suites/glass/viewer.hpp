#pragma once

#include <functional>
#include <memory>
#include <span>

#include "decoders/base/error.hpp"
#include "decoders/glass/glass_record.hpp"
#include "decoders/glass/shading.hpp"
#include "fixtures/camera/camera_setup.hpp"
#include "suites/glass/slide.hpp"

namespace lcdrig {

/// A frame that is known to be fresh, of a glass that has settled.
struct View {
  std::string jpeg;
  Picture picture;
  /// For each dot: about 0 where it looks as a good dot near it does when off, and 1 when on.
  DotMap<float> levels;
};

/// A frame of a glass that need not be at rest, and how long after the last it came.
struct Glance {
  View view;
  Picos gap{};
};

/// What the patterns of dots have shown of the glass and of the picture.
struct GlassSurvey {
  DotGrid grid;
  bool negative = false;
  /// How far a typical dot switches in a checkerboard, in grey levels and in units of the noise.
  double contrast = 0, signal_to_noise = 0;
  /// That as a share of how far it switches when all dots switch together: 1 in a sharp picture.
  double sharpness = 0;
  View checkerboard, inverse, all_on, all_off, blocks;
  /// If the glass was seen to go blank when the display was switched off.
  std::optional<View> switched_off;
  /// Each was seen in two sets of pictures, or is borderline.
  std::vector<WrongDot> defects;
  Shading shading;
};

/// For a glass that stays blank although its controller answers.
inline constexpr std::string_view kContrastAdvice =
    "check the contrast voltage on V0: some modules, such as those for 3.3 V or a wide range of temperature, "
    "need a negative one";

/// The camera works, and sees no pattern come or go. It cannot tell whether the glass is dead or out of view.
struct NothingSwitches : BenchError {
  using BenchError::BenchError;
};

/// Shows patterns on the module, and looks at them through the bench's camera. The module must be initialised
/// for two lines, with the display on. Whatever is wrong with the camera or the picture is a BenchError that
/// says what to change.
class Viewer {
 public:
  /// `watcher` is given each frame as it comes.
  Viewer(Lcd& lcd, const CameraSetup& camera, Geometry geometry,
         std::function<void(std::string_view)> watcher = {});
  Viewer(const Viewer&) = delete;
  Viewer& operator=(const Viewer&) = delete;
  ~Viewer();

  /// Finds the dots and judges the picture, the first time that it is called.
  const GlassSurvey& sight();
  /// The grid, if `sight` got as far as finding one, and the last frame, if any came. For after a BenchError
  /// too.
  [[nodiscard]] std::optional<DotGrid> grid() const;
  [[nodiscard]] std::optional<Picture> last_picture() const;

  /// Writes `screen` to the module and returns it as seen. It must differ from what the glass shows now.
  View see(const Screen& screen);

  /// Shows the slides in turn, and says of each whether a frame plainly showed it, but for `spared` dots in a
  /// cell. A no is no finding against the glass.
  std::vector<bool> sees(std::span<const Slide> slides, int spared = 0);
  /// What the glass makes of a slide, in a frame that is proved fresh: it comes after one of a checkerboard.
  /// If it has differences, so had an earlier such frame, and the module is left initialised anew.
  View look_closely(const Slide& slide);
  Glance glance();
  /// The dots that are not as expected, but for those that `sight` found faulty.
  [[nodiscard]] std::vector<WrongDot> differences(const View& view, const DotMap<Dot>& expected) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lcdrig

#include "suites/glass/viewer.hpp"

#include <algorithm>
#include <cmath>

#include "decoders/glass/picture_faults.hpp"
#include "suites/glass/locator.hpp"
#include "suites/glass/projector.hpp"

namespace lcdrig {
namespace {

constexpr const char* kNoNewPattern =
    "camera: a new pattern does not appear in the picture: check that nothing has moved or come between, and "
    "that the camera does not lag by a second or more";
/// A passing hand, or a band of flicker that turns some dots white, is gone by then.
constexpr int kMostSurveys = 4;

/// Whether the lit dots of one checkerboard look like those of the other, and the unlit ones too. They do not
/// if either picture was taken too soon.
bool are_mirror_images(const DotMap<float>& checkerboard, const DotMap<float>& inverse) {
  // Either may have had 4 % of its way still to go.
  constexpr double kAlike = 0.08;
  std::array<std::vector<double>, 2> lit;
  std::array<std::vector<double>, 2> unlit;
  for_each_dot(checkerboard.shape, [&](int x, int y) {
    const std::size_t showing = on_in_checkerboard(x, y) ? 0 : 1;
    lit[showing].push_back((showing == 0 ? checkerboard : inverse)(x, y));
    unlit[1 - showing].push_back((showing == 0 ? inverse : checkerboard)(x, y));
  });
  return std::abs(quantile(lit[0], 0.75) - quantile(lit[1], 0.75)) < kAlike &&
         std::abs(quantile(unlit[0], 0.75) - quantile(unlit[1], 0.75)) < kAlike;
}

struct SurveyShots {
  Shot checkerboard, inverse, all_on, all_off, blocks;
};

}  // namespace

struct Viewer::State {
  State(Lcd& module, const CameraSetup& camera, Geometry shape, Frames::Watcher watcher)
      : lcd(module),
        geometry(std::move(shape)),
        patterns(geometry),
        frames(module, camera, std::move(watcher)) {}

  [[nodiscard]] Slide slide(const Screen& screen) const { return Slide::of(lcd, geometry, screen); }
  [[nodiscard]] View view(const Shot& frame) const {
    return {frame.jpeg, frame.picture, optics->levels(frame)};
  }
  Shot settle_on(const Screen& screen);
  /// Judges the dots into `seen`.
  Swing measure_with(double black, const SurveyShots& shots, GlassSurvey& seen);
  /// The same with the black that suits the camera. It says what is wrong with the picture.
  Complaint measure(const SurveyShots& shots, GlassSurvey& seen);
  /// Shows the patterns one by one, each after the camera has shown the last, until the picture is good.
  void survey_with_care(GlassSurvey& seen, Complaint complaint);
  void sight();

  Lcd& lcd;
  Geometry geometry;
  DotPatterns patterns;
  Frames frames;
  std::optional<DotGrid> grid;
  std::optional<Optics> optics;
  std::optional<Projector> projector;
  std::optional<GlassSurvey> sighting;
};

Shot Viewer::State::settle_on(const Screen& screen) {
  std::optional<Shot> shot = projector->at_rest(std::array{slide(screen)}).front();
  if (!shot) throw BenchError(kNoNewPattern);
  return std::move(*shot);
}

Swing Viewer::State::measure_with(double black, const SurveyShots& shots, GlassSurvey& seen) {
  ExposureMeter& meter = optics->meter;
  meter.assume_black(black);
  seen.shading = optics->shading = {meter.sample(shots.all_off.picture), meter.sample(shots.all_on.picture),
                                    seen.negative};
  seen.checkerboard = view(shots.checkerboard);
  seen.inverse = view(shots.inverse);
  seen.all_on = view(shots.all_on);
  seen.all_off = view(shots.all_off);
  seen.blocks = view(shots.blocks);
  const PatternLevels levels{seen.checkerboard.levels, seen.inverse.levels, seen.all_on.levels,
                             seen.all_off.levels};
  const Swing swing = swing_of(levels, seen.shading);
  seen.sharpness = std::min(swing.typical, 1.0);
  seen.contrast = swing.typical * seen.shading.span();
  seen.signal_to_noise = 1 / std::max(swing.scatter, 1e-3);
  seen.defects = judge_dots(levels, seen.shading, seen.grid);
  return swing;
}

Complaint Viewer::State::measure(const SurveyShots& shots, GlassSurvey& seen) {
  // With the wrong black, flicker is only partly taken out, and the dots seem to switch unevenly.
  const double black = std::ranges::min(kCameraBlacks, {},
                                        [&](double each) { return measure_with(each, shots, seen).scatter; });
  const Swing swing = measure_with(black, shots, seen);
  return complaint_of_quality(seen.shading, swing);
}

void Viewer::State::survey_with_care(GlassSurvey& seen, Complaint complaint) {
  for (int surveys = 1; surveys < kMostSurveys; ++surveys) {
    try {
      complaint =
          measure({settle_on(patterns.checkerboard), settle_on(patterns.inverse), settle_on(patterns.all_on),
                   settle_on(patterns.all_off), settle_on(patterns.blocks)},
                  seen);
    } catch (const BenchError&) {
      // A poor picture is the likelier cause.
      if (!complaint) throw;
      break;
    }
    if (!complaint) return;
  }
  throw BenchError("camera: " + complaint.value());
}

void Viewer::State::sight() {
  const Located found = locate_glass(lcd, frames, geometry, grid);
  if (const Complaint complaint = complaint_of_framing(found.grid, found.checkerboard.picture))
    throw BenchError("camera: " + *complaint);
  const ExposureMeter meter{frames.mean(), found.grid};
  optics.emplace(Optics{found.grid, meter,
                        Shading::of_checkerboards(meter.sample(found.checkerboard.picture),
                                                  meter.sample(found.inverse.picture), found.negative),
                        DotMap<Dot>{found.shown.shape, Dot::on}});
  projector.emplace(frames, *optics, found.shown);

  GlassSurvey seen{.grid = found.grid, .negative = found.negative};
  const auto shots = projector->at_rest(
      std::array{slide(patterns.all_on), Slide::switched_off(lcd, geometry), slide(patterns.blocks)});
  const auto &on = shots[0], &off = shots[1], &blocks = shots[2];
  Complaint complaint;
  if (on && off && blocks) complaint = measure({found.checkerboard, found.inverse, *on, *off, *blocks}, seen);
  // The checkerboards were taken before the dots were known, and so before a frame could be proved fresh.
  if (!on || !off || !blocks || complaint ||
      !are_mirror_images(seen.checkerboard.levels, seen.inverse.levels))
    survey_with_care(seen, complaint);
  if (!seen.defects.empty()) {
    const std::vector<WrongDot> first = seen.defects;
    survey_with_care(seen, {});
    seen.defects = seen_twice(first, seen.defects);
  }
  if (off) seen.switched_off = view(*off);
  for (const WrongDot& dot : seen.defects)
    optics->sound((dot.column * kDotsAcross) + dot.x, (dot.row * kDotsDown) + dot.y) = Dot::unknown;
  sighting = std::move(seen);
}

Viewer::Viewer(Lcd& lcd, const CameraSetup& camera, Geometry geometry, Frames::Watcher watcher)
    : state_(std::make_unique<State>(lcd, camera, std::move(geometry), std::move(watcher))) {}

Viewer::~Viewer() = default;

const GlassSurvey& Viewer::sight() {
  if (!state_->sighting) state_->sight();
  return *state_->sighting;
}

std::optional<DotGrid> Viewer::grid() const { return state_->grid; }

std::optional<Picture> Viewer::last_picture() const {
  const Shot& frame = state_->frames.last();
  return frame.jpeg.empty() ? std::nullopt : std::optional{frame.picture};
}

View Viewer::see(const Screen& screen) {
  sight();
  return state_->view(state_->settle_on(screen));
}

std::vector<bool> Viewer::sees(std::span<const Slide> slides, int spared) {
  sight();
  std::vector<bool> seen;
  for (const auto& shot : state_->projector->plainly(slides, spared)) seen.push_back(shot.has_value());
  return seen;
}

View Viewer::look_closely(const Slide& slide) {
  State& state = *state_;
  const auto prove_the_camera = [&] {
    state.lcd.initialise(Width::eight_bit);
    state.projector->resume_from_the_picture();
    if (!differences(see(state.patterns.checkerboard), dots_of(state.patterns.checkerboard)).empty())
      throw BenchError(
          "camera: the module or the camera has moved, or the light has changed: fix them in place");
  };
  prove_the_camera();
  View view;
  for (int looks = 0; looks < 2; ++looks) {
    const std::optional<Shot> shot = state.projector->after_a_checkerboard(slide);
    if (!shot) throw BenchError(kNoNewPattern);
    view = state.view(*shot);
    if (differences(view, slide.dots()).empty()) break;
    prove_the_camera();
  }
  return view;
}

Glance Viewer::glance() {
  const Shot& frame = state_->frames.next();
  return {state_->view(frame), state_->frames.gap()};
}

std::vector<WrongDot> Viewer::differences(const View& view, const DotMap<Dot>& expected) const {
  const Optics& optics = *state_->optics;
  std::vector<WrongDot> wrong;
  for_each_dot(expected.shape, [&](int x, int y) {
    const bool lit = view.levels(x, y) > 0.5F;
    if (expected(x, y) != Dot::unknown && optics.sound(x, y) == Dot::on && lit != (expected(x, y) == Dot::on))
      wrong.push_back(wrong_dot(optics.grid, x, y, lit ? DotFault::stuck : DotFault::dead));
  });
  return wrong;
}

}  // namespace lcdrig

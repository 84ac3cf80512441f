#pragma once

#include "suites/glass/text_slides.hpp"
#include "suites/runner/case.hpp"

namespace lcdrig {

/// Beyond the first the operator decides. With nobody there, the check is unresolved, and beyond the second
/// it warns.
struct AssumedLimit {
  double good = 0, bad = 0;
};

/// Makers draw some characters a little differently.
inline constexpr int kMostDotsRedrawn = 10;

/// A case about what the bus cannot see. The bench's camera judges it, or else an operator.
///
/// To save time, one look stands for several cases. It can only pass them: if anything in it is amiss, each
/// case has a look of its own, which names the fault.
class Glass : public Case {
 protected:
  void SetUp() override;

  /// Stands for AllDotsOn, AllDotsOff, EvenContrast and DisplayOff, where there is no camera.
  bool dots_go_on_and_off();
  /// Stands for Checkerboard, InverseCheckerboard and Crosstalk, where there is no camera.
  bool patterns_are_clean();
  /// Stands for RowsAndColumns, Cursor, Blink, DisplayShift and ShiftOnEntryAndHome.
  bool follows_every_instruction();

  /// Judges the dots that the camera found faulty, and that `belongs` to this case.
  void judge_dots(const std::function<bool(const WrongDot&)>& belongs);
  /// Holds a figure that the camera measured to its limit.
  void judge_figure(double figure, AssumedLimit limit, const std::string& text, const std::string& question,
                    const Screen& screen, const View& view);
  /// The codes of a page that the camera sees drawn otherwise than in ROM A00.
  std::vector<std::uint8_t> codes_unlike_a00(const Slide& page);
  /// A generic model stands for modules with any ROM.
  void warn_unless_the_rom_is_right(bool is_right);

  /// Shows the slides in turn until the operator answers. A no fails nothing.
  bool operator_approves(const std::string& question, const std::vector<Slide>& slides);
  /// Shows the slide, and fails the case unless the operator says yes.
  void ask(const std::string& question, const Slide& slide);
  /// The glass must show the slide. The operator gets the question; for the camera, `otherwise` is the
  /// diagnosis.
  void expect(const std::string& question, const Slide& slide, const std::string& otherwise);
  /// What the camera cannot decide. With nobody there, the outcome is `if_alone`.
  void leave_to_the_operator(const std::string& doubt, const std::string& question, const Slide& slide,
                             const View& view, Outcome if_alone = Outcome::unresolved);

  /// Puts the view in the record, unless an earlier finding has one there.
  void keep(const View& view);
  void fail(const std::string& cause, const View& view);
  [[nodiscard]] Slide slide_of(const Screen& screen) const { return Slide::of(lcd, model.geometry, screen); }

  /// Runs something that uses the camera or the operator.
  template <class Action>
  auto guarded(const Action& action) {
    std::optional<decltype(action())> result;
    session.guarded([&] { result.emplace(action()); });
    return std::move(result)
        .value();  // NOLINT(bugprone-unchecked-optional-access): `guarded` throws otherwise.
  }

  const DotPatterns patterns{model.geometry};
  const TextSlides texts{lcd, model.geometry,
                         session.bench().setup().camera ? Lettering::custom : Lettering::rom};
  /// Null without a camera.
  Viewer* viewer = nullptr;

 private:
  /// Whether all was well in the shared look of that name. The first case that needs it calls `look`.
  bool shared_look(const std::string& name, const std::function<bool()>& look);
  bool confirm(Look look, std::span<const Slide> slides);
  void sight();
};

}  // namespace lcdrig

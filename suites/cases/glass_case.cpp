#include "suites/cases/glass_case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "suites/glass/blink_watch.hpp"

namespace lcdrig {
namespace {

/// How long each of several slides stays before an operator: in the round before the question, and after it.
constexpr Picos kFirstRound = 800ms;
constexpr auto kToSeeDots = 1500ms, kToReadText = 4000ms;
/// A dot of another text lies further than this from half way. The ghosts of crosstalk can come that far.
constexpr float kPlainlyWrong = 0.2F;

}  // namespace

void Glass::SetUp() {
  if (!session.is_watched())
    GTEST_SKIP() << "the bus cannot see the glass, and there is no camera or operator";
  // One look at four patterns serves the cases about single dots, so a faulty dot does not stop those.
  const std::string& id = session.running().check.id;
  const bool judged_already =
      session.glass && (id.starts_with("Glass.AllDots") || id.ends_with("Checkerboard"));
  if (session.has_failed() && !judged_already) GTEST_SKIP() << "not shown, as the module has failed already";
  // An analyzer has nothing to add, and would have to sample for as long as the looking takes.
  if (session.preflight().sound()) session.guarded([&] { session.bench().stop_watching(); });
  Case::SetUp();
  if (IsSkipped() || !session.bench().setup().camera) return;
  session.guarded([&] { viewer = session.viewer(); });
  if (!session.glass) session.guarded([&] { sight(); });
}

void Glass::sight() {
  try {
    const GlassSurvey& seen = viewer->sight();
    const Picture& picture = seen.all_on.picture;
    session.glass = GlassRecord{seen.grid.corners, seen.grid.pitch, seen.negative, seen.defects, {},
                                picture.width,     picture.height};
    if (Operator* inspector = session.plan().inspector) inspector->watch(*session.glass);
    lcd.reset(width());
  } catch (const NothingSwitches&) {
    if (session.plan().inspector == nullptr ||
        confirm({"The camera sees nothing change. Does the glass show any dots?"},
                std::array{slide_of(patterns.all_on)}))
      throw;
    session.running().diagnosis.push_back({fmt::format(
        "the glass shows nothing: the camera saw no change, and the inspector agreed. The bus works, so {}",
        kContrastAdvice)});
    FAIL() << session.running().diagnosis.back().text;
  }
}

bool Glass::confirm(Look look, std::span<const Slide> slides) {
  std::vector<Screen> pictures;
  for (const Slide& slide : slides) {
    // No answer may come before every slide has been on the glass.
    if (!pictures.empty()) lcd.pause(kFirstRound);
    slide.stage();
    lcd.flush();
    Screen& picture = pictures.emplace_back(slide.picture);
    // Drawn dot by dot, several whole pictures would not fit on the operator's screen.
    if (slides.size() > 1 && !picture.custom.empty()) picture.rows.resize(1);
  }
  look.picture = pictures.front();
  look.then.assign(pictures.begin() + 1, pictures.end());
  look.cursor = slides.front().cursor;
  look.can_go_back = session.has_an_answer();
  std::size_t showing = slides.size() - 1;
  const auto stay = look.picture.custom.empty() ? kToReadText : kToSeeDots;
  Deadline next_at = WallClock::now() + kToSeeDots;
  const bool yes = guarded([&] {
    return session.plan().inspector->confirm(look, [&] {
      if (slides.size() > 1 && WallClock::now() >= next_at) {
        slides[++showing % slides.size()].stage();
        next_at = WallClock::now() + stay;
      }
      lcd.wait({});
      lcd.flush();
    });
  });
  session.running().answered = true;
  return yes;
}

bool Glass::operator_approves(const std::string& question, const std::vector<Slide>& slides) {
  return confirm({.question = question, .decisive = false}, slides);
}

void Glass::ask(const std::string& question, const Slide& slide) {
  if (!confirm({question}, std::array{slide})) blame({"the inspector answered no to: " + question});
}

bool Glass::shared_look(const std::string& name, const std::function<bool()>& look) {
  const auto earlier = std::ranges::find_if(
      session.cases(), [&](const CaseRun& run) { return run.shared_look == name && !run.repeated; });
  const bool is_first = earlier == session.cases().end();
  const bool right = is_first ? look() : earlier->shared_look_was_right;
  if (is_first && !right) lcd.reset(width());
  session.running().shared_look = name;
  session.running().shared_look_was_right = right;
  return right;
}

bool Glass::dots_go_on_and_off() {
  return shared_look("on and off", [&] {
    return operator_approves("Do all dots come on, equally strong, and then all go off?",
                             {slide_of(patterns.all_on), Slide::switched_off(lcd, model.geometry)});
  });
}

bool Glass::patterns_are_clean() {
  return shared_look("patterns", [&] {
    return operator_approves(
        "Do these patterns fill the glass in turn, with no dot missing and none showing faintly?",
        {slide_of(patterns.checkerboard), slide_of(patterns.inverse), slide_of(patterns.blocks)});
  });
}

bool Glass::follows_every_instruction() {
  return shared_look("instructions", [&] {
    const Slide slide = texts.all_together();
    if (viewer == nullptr)
      return operator_approves("Is the text just like this, with a block that blinks over an underline?",
                               {slide});
    return guarded([&] {
      if (!viewer->sees(std::array{slide}).front()) return false;
      const BlinkWatch watch = watch_blink(*viewer, 0, static_cast<int>(slide.cursor->second));
      return watch.blinks() && watch.was_underlined;
    });
  });
}

void Glass::judge_dots(const std::function<bool(const WrongDot&)>& belongs) {
  const GlassSurvey& seen = viewer->sight();
  const auto count = [&](DotFault kind) {
    return std::ranges::count_if(seen.defects,
                                 [&](const WrongDot& dot) { return dot.kind == kind && belongs(dot); });
  };
  const View& clearest =
      count(DotFault::dead) == 0 && count(DotFault::stuck) > 0 ? seen.all_off : seen.all_on;
  if (count(DotFault::dead) + count(DotFault::stuck) + count(DotFault::weak) > 0) {
    for (const std::string& cause : diagnose_dots(seen.defects, model.geometry)) fail(cause, clearest);
  } else if (count(DotFault::borderline) > 0 && !session.has_failed()) {
    const WrongDot& first = *std::ranges::find_if(seen.defects, belongs);
    leave_to_the_operator(
        fmt::format("{} may be faint, the first in character {} of row {}",
                    plural(index_of(count(DotFault::borderline)), "dot"), first.column + 1, first.row + 1),
        "Is every dot as strong as its neighbours?", slide_of(patterns.all_on), clearest);
  }
}

void Glass::judge_figure(double figure, AssumedLimit limit, const std::string& text,
                         const std::string& question, const Screen& screen, const View& view) {
  const double towards_bad = (figure - limit.good) / (limit.bad - limit.good);
  const std::string finding = fmt::format("{}; the assumed limit is {:.0f} %", text, 100 * limit.bad);
  if (towards_bad > 0) {
    leave_to_the_operator(finding, question, slide_of(screen), view,
                          towards_bad >= 1 ? Outcome::warn : Outcome::unresolved);
  } else {
    session.running().check.merge({.outcome = Outcome::pass, .message = finding});
  }
}

std::vector<std::uint8_t> Glass::codes_unlike_a00(const Slide& page) {
  const View view = guarded([&] { return viewer->look_closely(page); });
  std::map<std::uint8_t, int> wrong;
  for (const WrongDot& dot : viewer->differences(view, page.dots()))
    ++wrong[page.picture.rows[index_of(dot.row)][index_of(dot.column)].value_or(' ')];
  std::vector<std::uint8_t> codes;
  for (const auto& [code, dots] : wrong) {
    if (dots > kMostDotsRedrawn) codes.push_back(code);
  }
  if (!codes.empty() && model.rom == Rom::a00) keep(view);
  return codes;
}

void Glass::warn_unless_the_rom_is_right(bool is_right) {
  warn_unless(
      is_right || model.name.starts_with(kGenericPrefix),
      fmt::format("the character ROM is not the {} of the model's profile, so characters beyond ASCII "
                  "will show as others",
                  name(model.rom)));
}

void Glass::keep(const View& view) {
  if (session.glass && session.glass->photograph.empty()) session.glass->photograph = view.jpeg;
}

void Glass::fail(const std::string& cause, const View& view) {
  keep(view);
  blame({cause});
}

void Glass::expect(const std::string& question, const Slide& slide, const std::string& otherwise) {
  if (viewer == nullptr) return ask(question, slide);
  if (guarded([&] { return viewer->sees(std::array{slide}); }).front()) return;
  const View view = guarded([&] { return viewer->look_closely(slide); });
  const std::vector<WrongDot> wrong = viewer->differences(view, slide.dots());
  const auto is_plain = [&](const WrongDot& dot) {
    const float level = view.levels((dot.column * kDotsAcross) + dot.x, (dot.row * kDotsDown) + dot.y);
    return std::abs(level - 0.5F) > kPlainlyWrong;
  };
  if (std::ranges::any_of(wrong, is_plain)) return fail(otherwise, view);
  if (!wrong.empty()) leave_to_the_operator("some dots are neither on nor off", question, slide, view);
}

void Glass::leave_to_the_operator(const std::string& doubt, const std::string& question, const Slide& slide,
                                  const View& view, Outcome if_alone) {
  keep(view);
  if (session.plan().inspector == nullptr) {
    session.running().check.merge({.outcome = if_alone, .message = doubt + "; a person must look"});
    return;
  }
  ask(fmt::format("The camera is unsure: {}. {}", doubt, question), slide);
  session.running().check.merge({.outcome = Outcome::pass, .message = doubt + "; the inspector judged it"});
}

}  // namespace lcdrig

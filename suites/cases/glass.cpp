// What the bus cannot see. A camera judges it, or an operator compares the module with a picture. Whatever
// the camera can fail a glass for is drawn with custom characters, which look the same whatever the ROM.
#include <fmt/core.h>

#include <algorithm>

#include "decoders/glass/contrast.hpp"
#include "suites/cases/glass_case.hpp"
#include "suites/glass/blink_watch.hpp"

namespace lcdrig {
namespace {

/// No datasheet gives a figure.
constexpr AssumedLimit kEvenContrast{0.8, 0.7}, kGhost{0.1, 0.16};

bool is_faint(const WrongDot& dot) { return dot.kind == DotFault::weak || dot.kind == DotFault::borderline; }

TEST_F(Glass, AllDotsOn) {
  if (viewer != nullptr) return judge_dots([](const WrongDot& dot) { return dot.kind == DotFault::dead; });
  if (dots_go_on_and_off()) return;
  ask("Does every dot show?", slide_of(patterns.all_on));
  if (HasFailure())
    session.running().diagnosis.push_back({fmt::format("if no dot shows at all, {}", kContrastAdvice)});
}

TEST_F(Glass, AllDotsOff) {
  if (viewer != nullptr) return judge_dots([](const WrongDot& dot) { return dot.kind == DotFault::stuck; });
  if (!dots_go_on_and_off()) ask("Is the glass blank, with no dot showing?", slide_of(texts.word("")));
}

TEST_F(Glass, Checkerboard) {
  if (viewer != nullptr)
    return judge_dots([](const WrongDot& dot) { return is_faint(dot) && on_in_checkerboard(dot.x, dot.y); });
  if (!patterns_are_clean()) ask("Does every cell show this checkerboard?", slide_of(patterns.checkerboard));
}

TEST_F(Glass, InverseCheckerboard) {
  if (viewer != nullptr)
    return judge_dots([](const WrongDot& dot) { return is_faint(dot) && !on_in_checkerboard(dot.x, dot.y); });
  if (!patterns_are_clean())
    ask("Does every cell show the inverse checkerboard?", slide_of(patterns.inverse));
}

TEST_F(Glass, EvenContrast) {
  const std::string question = "Are all cells equally strong?";
  if (viewer == nullptr) {
    if (!dots_go_on_and_off()) ask(question, slide_of(patterns.all_on));
    return;
  }
  const GlassSurvey& seen = viewer->sight();
  const std::vector<double> contrasts = contrasts_of(seen.shading);
  const auto least = std::ranges::min_element(contrasts);
  const auto cell = least - contrasts.begin();
  judge_figure(
      *least, kEvenContrast,
      fmt::format("the contrast of the faintest cell, character {} of row {}, is {:.0f} % of the others'",
                  (cell % model.geometry.columns) + 1, (cell / model.geometry.columns) + 1, 100 * *least),
      question, patterns.all_on, seen.all_on);
}

/// The blocks also show a short between the lines of two neighbouring cells, which both checkerboards drive
/// alike.
TEST_F(Glass, Crosstalk) {
  const std::string question = "Are the cells between the blocks quite blank?";
  if (viewer == nullptr) {
    if (!patterns_are_clean()) ask(question, slide_of(patterns.blocks));
    return;
  }
  const GlassSurvey& seen = viewer->sight();
  const double ghost = ghost_between_blocks(seen.blocks.levels, seen.all_off.levels, seen.shading);
  judge_figure(ghost, kGhost,
               fmt::format("crosstalk makes blank cells show at {:.0f} % of a lit one", 100 * ghost),
               question, patterns.blocks, seen.blocks);
  if (HasFailure() || !short_between_blocks(seen.blocks.levels)) return;
  const View again = guarded([&] { return viewer->look_closely(slide_of(patterns.blocks)); });
  if (const auto cell = short_between_blocks(again.levels)) {
    fail(fmt::format(
             "the dot columns between characters {} and {} of row {} show alike: two segment lines are "
             "shorted",
             cell->second, cell->second + 1, cell->first + 1),
         again);
  }
}

TEST_F(Glass, RowsAndColumns) {
  if (follows_every_instruction()) return;
  expect("Are the rows and columns in this order?", texts.rows_and_columns(),
         "cells show what belongs in other cells");
}

/// Only the ASCII range is the same in every ROM, and the datasheets do not say which ROM they have.
TEST_F(Glass, CharacterSet) {
  if (viewer == nullptr) {
    if (operator_approves("Do the pages on the glass show these characters?",
                          texts.pages_of(ascii_and_rom_probes(), model.rom)))
      return;
    const std::vector<Slide> pages = texts.pages_of(ascii_codes(), model.rom);
    for (std::size_t i = 0; i < pages.size() && !HasFailure(); ++i)
      ask(fmt::format("Are these the characters ({} of {})?", i + 1, pages.size()), pages[i]);
    if (HasFailure()) return;
    return warn_unless_the_rom_is_right(
        operator_approves("And these, which differ from ROM to ROM?", texts.pages_of(kRomProbes, model.rom)));
  }
  // A00 is the only ROM of which lcdrig has drawings.
  const std::vector<Slide> pages = texts.pages_of(ascii_and_rom_probes(), Rom::a00);
  const std::vector<bool> seen = guarded([&] { return viewer->sees(pages, kMostDotsRedrawn); });
  std::string redrawn;
  bool is_a00 = true;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    if (seen[i]) continue;
    for (const std::uint8_t code : codes_unlike_a00(pages[i])) {
      const bool is_probe = std::ranges::count(kRomProbes, code) > 0;
      is_a00 = is_a00 && !is_probe;
      if (!is_probe) redrawn += character_text(code);
    }
  }
  warn_unless_the_rom_is_right(is_a00 == (model.rom == Rom::a00));
  warn_unless(redrawn.empty(), fmt::format("the ROM draws these unlike the usual one: {}", redrawn));
}

TEST_F(Glass, DisplayOff) {
  const Slide off = Slide::switched_off(lcd, model.geometry);
  if (viewer == nullptr) {
    if (!dots_go_on_and_off()) ask("The display is switched off. Is the glass blank?", off);
    return;
  }
  const std::optional<View>& surveyed = viewer->sight().switched_off;
  if (surveyed && viewer->differences(*surveyed, off.dots()).empty()) return;
  // A blank picture is a fresh one only after one that is not blank.
  const View view = guarded([&] { return viewer->look_closely(off); });
  if (!viewer->differences(view, off.dots()).empty())
    fail("the display stays on when it is switched off", view);
}

TEST_F(Glass, Cursor) {
  if (follows_every_instruction()) return;
  expect("Is there a steady underline after the word?", texts.cursor(),
         "the cursor does not show as it should");
}

TEST_F(Glass, Blink) {
  if (follows_every_instruction()) return;
  const std::string question = "Does a block blink after the word?";
  const Slide slide = texts.blink();
  expect(question, slide, "the text changes when the cursor blinks");
  if (viewer == nullptr || HasFailure()) return;
  const BlinkWatch watch = guarded([&] { return watch_blink(*viewer, 0, TextSlides::kBlinkColumn); });
  if (watch.blinks()) return;
  if (!watch.missed_nothing)
    return leave_to_the_operator("frames come too seldom to show a blink", question, slide, watch.last);
  // Those frames were live only if the camera follows the next pattern.
  lcd.reset(width());
  guarded([&] { return viewer->see(patterns.all_on); });
  fail(watch.was_lit ? "the block at the cursor stays on, and does not blink"
                     : "no block blinks at the cursor",
       watch.last);
}

TEST_F(Glass, DisplayShift) {
  if (follows_every_instruction()) return;
  expect("Does the word start in the fourth column?", texts.shifted(),
         "the display does not shift as it should");
}

TEST_F(Glass, ShiftOnEntryAndHome) {
  if (follows_every_instruction()) return;
  expect("Does the word start in the first column?", texts.shifted_on_entry(),
         "the display does not shift with each write, or Return Home does not undo a shift");
}

}  // namespace
}  // namespace lcdrig

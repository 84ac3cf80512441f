// Compares a photograph with the text that it should show.
#pragma once

#include "decoders/glass/photograph.hpp"

namespace lcdrig {

struct TextJudgement {
  std::vector<WrongDot> defects;
  /// What to diagnose. Text uses only some dots of a column, so a column that lacks most of them is here in
  /// full. Cells that show other text are left out.
  std::vector<WrongDot> symptoms;
  /// A sentence for each cell that reads as another character.
  std::vector<std::string> misread;
  /// Cells whose expected character has no drawing.
  std::size_t left_out = 0;
};

/// `expected` has a character for each cell. Throws InputError if nothing can be judged, or the differences
/// look like a misplaced grid rather than a faulty glass.
TextJudgement judge_text(const Photograph& photograph, const std::vector<std::u32string>& expected);

}  // namespace lcdrig

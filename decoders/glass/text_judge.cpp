#include "decoders/glass/text_judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

/// The clearly wrong dots of one cell.
struct CellErrors {
  std::vector<WrongDot> missing, extra;

  CellErrors(const std::vector<WrongDot>& defects, std::size_t row, std::size_t column) {
    for (const WrongDot& dot : defects) {
      if (index_of(dot.row) != row || index_of(dot.column) != column || dot.kind == DotFault::borderline)
        continue;
      (dot.kind == DotFault::stuck ? extra : missing).push_back(dot);
    }
  }

  [[nodiscard]] bool any() const { return !missing.empty() || !extra.empty(); }
  /// A fault of the glass takes dots away or adds them, and seldom does both.
  [[nodiscard]] bool mixed() const { return !missing.empty() && !extra.empty(); }

  void add_symptoms(const Glyph& wanted, std::vector<WrongDot>& symptoms) const {
    symptoms.insert(symptoms.end(), extra.begin(), extra.end());
    for (int x = 0; x < kDotsAcross; ++x) {
      std::vector<WrongDot> line;
      std::ranges::copy_if(missing, std::back_inserter(line),
                           [&](const WrongDot& dot) { return dot.x == x; });
      const auto used =
          std::ranges::count_if(wanted, [&](std::uint8_t row) { return (row & (0x10 >> x)) != 0; });
      const std::size_t seen = line.size();
      const bool whole = seen >= 2 && 2 * seen > index_of(used);
      for (int y = 0; whole && y < kDotsDown; ++y) {
        if (std::ranges::count(line, y, &WrongDot::y) > 0) continue;
        WrongDot unseen = line[index_of(y) % seen];
        unseen.y = y;
        line.push_back(unseen);
      }
      symptoms.insert(symptoms.end(), line.begin(), line.end());
    }
  }
};

}  // namespace

TextJudgement judge_text(const Photograph& photograph, const std::vector<std::u32string>& expected) {
  const std::vector<std::u32string> read = photograph.text();
  TextJudgement result;
  result.defects = photograph.wrong_dots(expected);
  std::size_t judged = 0, garbled = 0;
  for (std::size_t row = 0; row < read.size(); ++row) {
    for (std::size_t column = 0; column < read[row].size(); ++column) {
      const char32_t wanted = expected[row][column], found = read[row][column];
      const std::optional<Glyph> drawing = drawing_of(wanted);
      ++(drawing ? judged : result.left_out);
      const CellErrors errors(result.defects, row, column);
      if (!drawing || !errors.any()) continue;
      if (found == kOtherCell && errors.mixed()) ++garbled;
      const bool misread = found != wanted && found != kOtherCell;
      if (!misread || !errors.mixed()) errors.add_symptoms(*drawing, result.symptoms);
      if (!misread) continue;
      result.misread.push_back(fmt::format("character {} in row {} reads as {}, not {}", column + 1, row + 1,
                                           quote(to_utf8({&found, 1})), quote(to_utf8({&wanted, 1}))));
    }
  }
  if (judged == 0) throw InputError("--expect: lcdrig has no drawing of any of these characters");
  if (photograph.blank() && !result.symptoms.empty())
    throw InputError(
        "nothing shows between the corners: they are wrong, the picture is too poor, or the glass is blank");
  if (garbled >= 2) {
    throw InputError(fmt::format(
        "{} cells show neither the expected character nor another: check --corners and --geometry, and "
        "expect {} for a custom character",
        garbled, to_utf8({&kOtherCell, 1})));
  }
  return result;
}

}  // namespace lcdrig

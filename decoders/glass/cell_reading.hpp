// Which character each cell of a photograph shows.
#pragma once

#include "decoders/glass/dots.hpp"
#include "decoders/hd44780/font.hpp"

namespace lcdrig {

/// Stands for a custom character, or one that lcdrig has no drawing of.
inline constexpr char32_t kOtherCell = U'□';
/// The two checkerboards: with the top left dot off, and on.
inline constexpr char32_t kEvenCheckerboard = U'▒', kOddCheckerboard = U'▓';

inline constexpr std::size_t kDotsInACell = 40;
/// Row by row. Brightness is signed so that a dot that shows is the higher.
using CellLevels = std::array<float, kDotsInACell>;

CellLevels cell_of(const DotMap<float>& levels, int row, int column);
CellLevels levels_of(const Glyph& glyph);
std::optional<Glyph> drawing_of(char32_t wanted);
/// Other common ways to draw it in five dots by seven, which another ROM may use.
std::vector<Glyph> other_drawings_of(char32_t character);

/// How a dot's level spills into its cell by blur and shadow: the shares of the 3 by 3 dots round it, row by
/// row.
struct Spill {
  std::array<float, 9> shares{0, 0.1F, 0, 0.1F, 1, 0.1F, 0, 0.1F, 0};

  [[nodiscard]] CellLevels operator()(const Glyph& glyph) const;
};

/// The line that leads from a drawing to the levels of a cell.
struct Likeness {
  double ground = 0, contrast = 0, correlation = 0;
};
Likeness likeness(const CellLevels& seen, const CellLevels& drawn);

struct CellMatch {
  char32_t character = U' ';
  /// With the cursor, if it shows.
  Glyph glyph{};
  Likeness likeness;
};

/// The ASCII character that a cell clearly shows but for one missing dot column, if only one fits.
std::optional<char32_t> character_less_a_column(const CellLevels& seen, const Spill& spill);

/// Every drawing that has both dots that show and dots that do not, as it would look.
class Typeface {
 public:
  explicit Typeface(const Spill& spill);

  [[nodiscard]] CellMatch nearest(const CellLevels& seen) const;

 private:
  struct Letter {
    char32_t character = 0;
    Glyph glyph{};
    /// With a mean of 0, and a length that is the smaller the rarer the letter is.
    CellLevels shape{};
  };

  void add(char32_t character, const Glyph& glyph, double favour);

  Spill spill_;
  std::vector<Letter> letters_;
};

}  // namespace lcdrig

// Reads the text in one photograph, and judges its dots if the text is known.
#pragma once

#include "decoders/glass/cell_reading.hpp"
#include "decoders/glass/glass_record.hpp"

namespace lcdrig {

class Photograph {
 public:
  Photograph(const Picture& picture, DotGrid grid);

  /// A row a string. A cursor is left out.
  [[nodiscard]] std::vector<std::u32string> text() const;
  [[nodiscard]] bool negative() const { return negative_; }
  [[nodiscard]] bool blank() const;
  /// False if most of what shows is no character, as when the corners are wrong.
  [[nodiscard]] bool legible() const;

  /// `expected` has a character for each cell. Those without a drawing are not judged, and one cursor is
  /// allowed. Dots that another ROM's drawing or a blinking cursor may explain are borderline.
  [[nodiscard]] std::vector<WrongDot> wrong_dots(const std::vector<std::u32string>& expected) const;

 private:
  struct Cell {
    int row = 0, column = 0;
    CellLevels levels{};
    /// That of the glass beside it.
    double ground = 0;
    CellMatch match;
    /// What a good dot would have here.
    double contrast = 0;
  };

  void read_cells();
  void learn_spill();
  void find_contrasts();
  void settle(Cell& cell) const;
  [[nodiscard]] CellLevels errors_in(const Cell& cell, const Glyph& glyph) const;
  [[nodiscard]] std::vector<WrongDot> wrong_dots_in(const Cell& cell, Glyph glyph, bool cursor) const;

  DotGrid grid_;
  bool negative_;
  Spill spill_;
  std::vector<Cell> cells_;
};

}  // namespace lcdrig

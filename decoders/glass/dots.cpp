#include "decoders/glass/dots.hpp"

#include "decoders/hd44780/font.hpp"

namespace lcdrig {

DotMap<Dot> dots_of(const Screen& screen) {
  const GlassShape shape{static_cast<int>(screen.rows.size()), static_cast<int>(screen.rows.at(0).size())};
  DotMap<Dot> dots{shape, Dot::unknown};
  for (int row = 0; row < shape.rows; ++row) {
    for (int column = 0; column < shape.columns; ++column) {
      const auto code = screen.rows[index_of(row)][index_of(column)];
      const auto rows = code ? glyph(*code, screen, index_of(row)) : std::nullopt;
      for (int i = 0; rows && i < kDotsAcross * kDotsDown; ++i) {
        const int x = i % kDotsAcross;
        const int y = i / kDotsAcross;
        dots((column * kDotsAcross) + x, (row * kDotsDown) + y) =
            ((*rows)[index_of(y)] & (0x10 >> x)) != 0 ? Dot::on : Dot::off;
      }
    }
  }
  return dots;
}

}  // namespace lcdrig

// The slides that show letters: the character set, and what the instructions do to a text.
#pragma once

#include <array>
#include <span>

#include "suites/glass/slide.hpp"

namespace lcdrig {

/// Three characters that tell A00 from other ROMs: in A00, the yen sign and two katakana with many dots.
inline constexpr std::array<std::uint8_t, 3> kRomProbes{0x5C, 0xB7, 0xCE};
/// The printable codes that all ROMs share.
std::vector<std::uint8_t> ascii_codes();
std::vector<std::uint8_t> ascii_and_rom_probes();

/// An operator reads the ROM's letters. A camera judges dots, so it gets them drawn as custom characters.
enum class Lettering : std::uint8_t { rom, custom };

/// The slides use this object, which must outlive them.
class TextSlides {
 public:
  /// Of the first row, in `blink`.
  static constexpr int kBlinkColumn = 5;

  TextSlides(Lcd& lcd, const Geometry& geometry, Lettering lettering)
      : lcd_(lcd), geometry_(geometry), lettering_(lettering) {}

  /// In the first row of a blank screen.
  [[nodiscard]] Screen word(std::string_view letters, std::size_t indent = 0) const;
  /// As many screens as those codes fill.
  [[nodiscard]] std::vector<Slide> pages_of(std::span<const std::uint8_t> codes, Rom rom) const;

  [[nodiscard]] Slide rows_and_columns() const;
  [[nodiscard]] Slide cursor() const;
  [[nodiscard]] Slide blink() const;
  [[nodiscard]] Slide shifted() const;
  [[nodiscard]] Slide shifted_on_entry() const;
  /// Those five in one. The cursor is at the end of the first row.
  [[nodiscard]] Slide all_together() const;

 private:
  [[nodiscard]] Screen lettered(const Screen& screen) const;
  void shift(Side side, int cells) const;
  void place_cursor(int column) const;

  Lcd& lcd_;
  const Geometry& geometry_;
  Lettering lettering_;
};

}  // namespace lcdrig

#include "suites/glass/text_slides.hpp"

#include <algorithm>

#include "decoders/hd44780/font.hpp"
#include "suites/lcd/patterns.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kCustomCharacters = 8;

/// The DDRAM address so many cells on in its line, which is a ring.
int along_the_line(int address, int cells) {
  constexpr int kSecondLine = 0x40, kCellsInALine = 40;
  const int line = address & kSecondLine;
  return line + ((address - line + cells) % kCellsInALine);
}

}  // namespace

std::vector<std::uint8_t> ascii_codes() {
  std::vector<std::uint8_t> codes;
  for (std::uint8_t code = '!'; code <= '}'; ++code) {
    if (std::ranges::count(kRomProbes, code) == 0) codes.push_back(code);
  }
  return codes;
}

std::vector<std::uint8_t> ascii_and_rom_probes() {
  std::vector<std::uint8_t> codes = ascii_codes();
  codes.insert(codes.end(), kRomProbes.begin(), kRomProbes.end());
  return codes;
}

/// For custom lettering, the screen may have up to eight different letters.
Screen TextSlides::lettered(const Screen& screen) const {
  if (lettering_ == Lettering::rom) return screen;
  Screen drawn = screen;
  std::vector<std::uint8_t> letters;
  for (Codes& row : drawn.rows) {
    for (auto& code : row) {
      if (code.value_or(' ') == ' ') continue;
      if (std::ranges::count(letters, code) == 0) letters.push_back(code.value_or(' '));
      code = static_cast<std::uint8_t>(std::ranges::find(letters, code) - letters.begin());
    }
  }
  drawn.custom.assign(kCustomCharacters, Codes(kDotsDown, 0));
  for (std::size_t i = 0; i < letters.size(); ++i)
    std::ranges::copy(glyph(letters[i]).value_or(Glyph{}), drawn.custom.at(i).begin());
  return drawn;
}

void TextSlides::shift(Side side, int cells) const {
  for (int i = 0; i < cells; ++i) lcd_.send(shift_display(side));
}

void TextSlides::place_cursor(int column) const {
  lcd_.send(ddram_address(geometry_.row_addresses.front() + column));
}

Screen TextSlides::word(std::string_view letters, std::size_t indent) const {
  return lettered(pattern(geometry_, [&](std::size_t row, std::size_t column) {
    return row == 0 && column - indent < letters.size() ? letters[column - indent] : ' ';
  }));
}

std::vector<Slide> TextSlides::pages_of(std::span<const std::uint8_t> codes, Rom rom) const {
  const std::size_t cells = geometry_.columns * geometry_.row_addresses.size();
  std::vector<Slide> pages;
  for (std::size_t first = 0; first < codes.size(); first += cells) {
    Screen page = pattern(geometry_, [&](std::size_t row, std::size_t column) {
      const std::size_t at = first + (row * geometry_.columns) + column;
      return at < codes.size() ? codes[at] : ' ';
    });
    page.rom = rom;
    pages.push_back(Slide::of(lcd_, geometry_, page));
  }
  return pages;
}

Slide TextSlides::rows_and_columns() const {
  if (lettering_ == Lettering::rom) return Slide::of(lcd_, geometry_, identity_pattern(geometry_));
  // No letter is the same as that in the next column, the next row, or the next driver's part of the row.
  const Screen letters = pattern(geometry_, [](std::size_t row, std::size_t column) {
    return static_cast<int>('A' + ((column + (column / kCustomCharacters) + (3 * row)) % kCustomCharacters));
  });
  return Slide::of(lcd_, geometry_, lettered(letters));
}

Slide TextSlides::cursor() const {
  constexpr std::string_view kWord = "Cursor";
  const Screen screen = word(kWord);
  return {screen,
          [this, screen, kWord] {
            show(lcd_, geometry_, screen);
            place_cursor(static_cast<int>(kWord.size()));
            lcd_.send(display_control({.display = true, .cursor = true}));
          },
          {{0, kWord.size()}}};
}

Slide TextSlides::blink() const {
  constexpr std::uint8_t kFullBlock = 0xFF;
  const Screen screen = word("Blink");
  Screen picture = screen;
  // An operator is shown where the block is. A camera must not judge that cell by one frame.
  picture.rows[0][kBlinkColumn] = lettering_ == Lettering::rom ? std::optional{kFullBlock} : std::nullopt;
  return {picture, [this, screen] {
            show(lcd_, geometry_, screen);
            place_cursor(kBlinkColumn);
            lcd_.send(display_control({.display = true, .blink = true}));
          }};
}

Slide TextSlides::shifted() const {
  return {word("Shift", 3), [this] {
            show(lcd_, geometry_, word("Shift"));
            shift(Side::right, 4);
            shift(Side::left, 1);
          }};
}

Slide TextSlides::shifted_on_entry() const {
  constexpr std::string_view kWord = "Entry";
  const Screen screen = word(kWord);
  return {screen, [this, screen, kWord] {
            Screen blank = word("");
            blank.custom = screen.custom;
            show(lcd_, geometry_, blank);
            shift(Side::right, 2);
            lcd_.send(return_home());
            lcd_.send(entry_mode(Direction::increment, Shift::display));
            place_cursor(static_cast<int>(kWord.size()));
            for (const auto code : std::span{screen.rows[0]}.first(kWord.size()))
              lcd_.write(code.value_or(' '));
          }};
}

Slide TextSlides::all_together() const {
  // The display ends three cells to the left. It ends elsewhere if any of these does nothing, or all do.
  constexpr int kUndoneByHome = 2, kLeftOnEntry = 5, kRight = 3, kLeft = 1;
  constexpr int kShifted = kLeftOnEntry - kRight + kLeft;
  Screen screen = rows_and_columns().picture;
  const std::size_t last = geometry_.columns - 1U;
  screen.rows[0][last] = lettering_ == Lettering::rom ? std::optional<std::uint8_t>{' '} : std::nullopt;
  const auto stage = [this, screen] {
    show(lcd_, geometry_, screen);
    shift(Side::right, kUndoneByHome);
    lcd_.send(return_home());
    lcd_.send(entry_mode(Direction::increment, Shift::display));
    lcd_.write(std::string(kLeftOnEntry, ' '));
    lcd_.send(entry_mode(Direction::increment));
    shift(Side::right, kRight);
    shift(Side::left, kLeft);
    int cursor_address = 0;
    for (const Geometry::Stretch& cells : geometry_.stretches()) {
      for (std::size_t i = 0; i < cells.length; ++i) {
        const int address = along_the_line(cells.address, static_cast<int>(i) + kShifted);
        lcd_.send(ddram_address(address));
        lcd_.write(screen.rows[cells.row][cells.column + i].value_or(' '));
        if (cells.row == 0) cursor_address = address;
      }
    }
    lcd_.send(ddram_address(cursor_address));
    lcd_.send(display_control({.display = true, .cursor = true, .blink = true}));
  };
  return {screen, stage, {{0, last}}};
}

}  // namespace lcdrig

#include "suites/clones/rom_reader.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>

namespace lcdrig {
namespace {

/// A glass with a ROM of random characters, of which 0x80 to 0xDF are blank.
class RomReader : public testing::Test {
 protected:
  RomReader() {
    std::mt19937 random{1};
    for (int code = kFirstRomCode; code <= 0xFF; ++code) {
      Glyph dots{};
      for (std::uint8_t& row : dots)
        row = code >= 0x80 && code < 0xE0 ? 0 : static_cast<std::uint8_t>(random() % 32);
      truth.glyphs.push_back({static_cast<std::uint8_t>(code), dots});
    }
  }

  [[nodiscard]] DotMap<float> shown(const std::function<bool(int, int)>& lit) const {
    DotMap<float> levels{shape};
    for (int y = 0; y < shape.height(); ++y) {
      for (int x = 0; x < shape.width(); ++x) levels(x, y) = lit(x, y) ? 0.9F : 0.1F;
    }
    for (const auto& [dot, level] : fixed) levels(dot.first, dot.second) = level;
    return levels;
  }

  DotMap<float> see(const Screen& screen) {
    const DotMap<float> levels = shown([&](int x, int y) {
      const int code = code_shown(screen.rows[index_of(y / 8)][index_of(x / 5)].value(), y / 8, x / 5);
      const Glyph dots =
          (code < kFirstRomCode ? glyph(static_cast<std::uint8_t>(code), screen) : truth.at(code)).value();
      return (dots.at(index_of(y % 8)) & (0x10 >> (x % 5))) != 0;
    });
    EXPECT_NE(levels.values, last) << "screen " << screens;
    last = levels.values;
    ++screens;
    return levels;
  }

  CharacterRom read(const std::function<void(const Screen&, DotMap<float>&)>& spoil = {}) {
    GlassSurvey sighting;
    sighting.checkerboard.levels = shown([](int x, int y) { return (x % 5 + y) % 2 == 0; });
    sighting.inverse.levels = shown([](int x, int y) { return (x % 5 + y) % 2 == 1; });
    sighting.all_on.levels = shown([](int, int) { return true; });
    sighting.all_off.levels = shown([](int, int) { return false; });
    return read_rom(sighting, [&](const Screen& screen) {
      DotMap<float> levels = see(screen);
      if (spoil) spoil(screen, levels);
      return levels;
    });
  }

  GlassShape shape{2, 16};
  CharacterRom truth;
  std::map<std::pair<int, int>, float> fixed;
  std::function<int(int, int, int)> code_shown = [](int code, int, int) { return code; };
  std::vector<float> last;
  int screens = 0;
};

TEST_F(RomReader, ReadsEveryCodeTwice) {
  EXPECT_EQ(read().glyphs, truth.glyphs);
  EXPECT_LE(screens, 17);
}

TEST_F(RomReader, DoesNotTakeFaultsOfTheGlassForTheRoms) {
  for (int y = 0; y < shape.height(); ++y) fixed[{32, y}] = 0;
  for (int x = 0; x < shape.width(); x += 7) fixed[{x, 11}] = 1;
  fixed[{53, 2}] = 0.55F;
  EXPECT_EQ(read().glyphs, truth.glyphs);
}

TEST_F(RomReader, OutvotesACellWithAFaultInItsDdram) {
  code_shown = [](int code, int row, int column) { return row == 1 && column == 4 ? code | 0x20 : code; };
  EXPECT_EQ(read().glyphs, truth.glyphs);
}

TEST_F(RomReader, LeavesOutACodeThatIsDoubtfulEverywhere) {
  const CharacterRom rom = read([](const Screen& screen, DotMap<float>& levels) {
    for (int cell = 0; cell < 32; ++cell) {
      if (screen.rows[index_of(cell / 16)][index_of(cell % 16)] == 'A')
        levels(5 * (cell % 16), 8 * (cell / 16)) = 0.6F;
    }
  });
  std::erase_if(truth.glyphs, [](const RomGlyph& known) { return known.code == 'A'; });
  EXPECT_EQ(rom.glyphs, truth.glyphs);
}

TEST_F(RomReader, ReadsNothingWhereOneDotIsDeadInEveryCell) {
  for (int x = 0; x < shape.width(); ++x) fixed[{x, 3}] = fixed[{x, 11}] = 0;
  EXPECT_THAT(read().glyphs, testing::IsEmpty());
}

}  // namespace
}  // namespace lcdrig

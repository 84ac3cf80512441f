#include <gmock/gmock.h>

#include "reports/clones/comparison.hpp"

namespace lcdrig {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

/// Each code's glyph is its two halves.
Fingerprint with_rom() {
  CharacterRom rom;
  for (int code = kFirstRomCode; code <= 0xFF; ++code)
    rom.glyphs.push_back({static_cast<std::uint8_t>(code),
                          {static_cast<std::uint8_t>(code / 16), static_cast<std::uint8_t>(code % 16)}});
  return {.name = "part", .rom = rom};
}

Fingerprint redrawn(std::initializer_list<int> codes) {
  Fingerprint part = with_rom();
  for (const int code : codes) part.rom.value().glyphs.at(index_of(code - kFirstRomCode)).dots[7] = 1;
  return part;
}

TEST(CompareRoms, OneDotOfOneUnitIsNoDropIn) {
  EXPECT_EQ(compare({with_rom()}, {with_rom()}).verdict, Verdict::pass);
  const Comparison result = compare({with_rom()}, {with_rom(), redrawn({0xB1, 0x5C, 0xDF})});
  EXPECT_EQ(result.verdict, Verdict::fail);
  ASSERT_EQ(result.glyphs.size(), 3);
  EXPECT_EQ(result.glyphs[0].reference[7], 0);
  EXPECT_EQ(result.glyphs[0].candidate[7], 1);
  EXPECT_THAT(result.differences.at(0).effect, HasSubstr("0xDF, 0x5C, 0xB1"));
}

TEST(CompareRoms, AGlyphThatSomeReferenceHasIsNoDifference) {
  EXPECT_EQ(compare({with_rom(), redrawn({0xDF})}, {redrawn({0xDF})}).verdict, Verdict::pass);
}

TEST(CompareRoms, SaysWhatItCouldNotCompare) {
  Fingerprint unread = redrawn({0x10});
  unread.rom.value().glyphs.erase(unread.rom.value().glyphs.begin());
  const Comparison gap = compare({with_rom()}, {unread});
  EXPECT_EQ(gap.verdict, Verdict::pass);
  EXPECT_THAT(gap.notes, Contains(HasSubstr("the characters 0x10.")));
  EXPECT_THAT(compare({with_rom()}, {Fingerprint{}}).notes, Contains(HasSubstr("read only the reference's")));
  EXPECT_THAT(compare({Fingerprint{}}, {with_rom()}).notes, Contains(HasSubstr("read only the candidate's")));
  EXPECT_THAT(compare({Fingerprint{}}, {Fingerprint{}}).notes, Not(Contains(HasSubstr("ROM"))));
}

}  // namespace
}  // namespace lcdrig

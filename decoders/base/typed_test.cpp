#include "decoders/base/typed.hpp"

#include <gmock/gmock.h>

#include "decoders/base/enums.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/units.hpp"

namespace lcdrig::test {
namespace {

auto is_refused_as(const char* cause) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

TEST(Typed, WholeNumbersMayHaveGroupsOfThree) {
  for (const auto* text : {"1200", "1,200", "1 200", "1\u00A0200", "1\u202F200", "1'200", "1_200", " 1200\r",
                           "+1200", "1200.00", "1,200.00", "0x4B0"})
    EXPECT_EQ(typed_integer(text), 1200) << text;
  EXPECT_EQ(typed_integer("1.200.000"), 1'200'000);
  for (const auto* text : {"", ",", "1,2", "1,00", "12,00,0", "1 20", ",200", "0,200", "1200,000",
                           "1,200 000", "1.5", "1,200,", "12a", "99,999,999,999,999,999,999"})
    EXPECT_EQ(typed_integer(text), std::nullopt) << text;
}

TEST(Typed, ANumberWithTwoReadingsIsRefusedWithBoth) {
  EXPECT_THAT([] { typed_integer("1.200"); }, is_refused_as("thousands (1200) or decimals (1.2)"));
  EXPECT_THAT([] { parse_duration("1,500 ms"); }, is_refused_as("thousands (1500) or decimals (1.5)"));
  EXPECT_THAT([] { parse_rate("10,000k"); }, is_refused_as("thousands (10000) or decimals (10)"));
}

TEST(Typed, QuantitiesMayHaveADecimalCommaAndAUnit) {
  for (const auto* text : {"1,5s", "1.500", "1 500 ms", "1,500,000 \u03BCs", "1.5\u00A0seconds", "0,025 min"})
    EXPECT_EQ(parse_duration(text), 1500ms) << text;
  for (const auto* text : {"12,000,000", "12 MS/s", "12MSa/s", "12 Msps", "12,0 MHz"})
    EXPECT_EQ(parse_rate(text), Hertz{12e6}) << text;
  for (const auto* text : {"s", "1,2,3", "5m", "1 5 s", "1.5 s s"})
    EXPECT_THROW(parse_duration(text), InputError) << text;
}

TEST(Typed, NamesMatchWithoutCaseSpacesAndDashes) {
  constexpr auto kChoices = spelled("MI1602K", "DM-LCD2004-440", "rw", "db3");
  for (const auto* text : {"mi-1602k", " MI1602K ", "MI 1602 K", "MI\u20131602K\u00A0"})
    EXPECT_EQ(choose(text, kChoices, "name"), 0) << text;
  EXPECT_EQ(choose("dm_lcd2004440", kChoices, "name"), 1);
  EXPECT_EQ(choose("R/W", kChoices, "name"), 2);
  EXPECT_EQ(choose("D3", kChoices, "name"), 3);
  for (const auto* text : {"", "-", "MI1602", "D4"}) EXPECT_THROW(choose(text, kChoices, "name"), InputError);
}

TEST(Typed, OfTwoSimilarNamesNeitherIsGuessed) {
  static constexpr auto kChoices = spelled("AB-12", "AB1-2");
  EXPECT_EQ(choose(" ab1-2", kChoices, "model"), 1);
  EXPECT_THAT([] { choose("AB12", kChoices, "model"); }, is_refused_as("could be AB-12 or AB1-2"));
}

}  // namespace
}  // namespace lcdrig::test

#include <gmock/gmock.h>

#include "decoders/testing/trace.hpp"

namespace lcdrig::test {
namespace {

using namespace std::string_view_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view kHeart = "\x00\x0A\x1F\x1F\x0E\x04\x00\x00"sv;

class Usage : public testing::TestWithParam<Width> {
 protected:
  [[nodiscard]] static Trace started() { return Trace{GetParam()}.init(); }
  static int function(int rest) { return (GetParam() == Width::four_bit ? 0x20 : 0x30) | rest; }

  /// Returns its message.
  static std::string only_warning(const Trace& host, const std::string& id,
                                  const std::string& geometry = "16x2") {
    const Decoded found = decode(host, {.geometry = geometry});
    EXPECT_THAT(found.with(Outcome::warn), ElementsAre(id));
    EXPECT_THAT(found.with(Outcome::fail), IsEmpty());
    return found[id].message;
  }

  static void expect_quiet(const Trace& host, const std::string& id, const std::string& geometry = "16x2") {
    const Decoded found = decode(host, {.geometry = geometry});
    EXPECT_EQ(found[id].outcome, Outcome::pass) << found[id].message;
    EXPECT_THAT(found.with(Outcome::warn), IsEmpty());
  }
};
INSTANTIATE_TEST_SUITE_P(, Usage, testing::ValuesIn(all<Width>()));

TEST_P(Usage, TextInCgram) {
  EXPECT_THAT(only_warning(started().command(0x48).text(kHeart).text("I love it"), "usage.text_in_cgram"),
              HasSubstr("I love it"));
  only_warning(started().command(0x48).text(kHeart).text("7"), "usage.text_in_cgram");
  expect_quiet(started().command(0x48).text(kHeart).command(0x80).text("I love it"), "usage.text_in_cgram");
  expect_quiet(started().command(0x48).text("`jooned`"), "usage.text_in_cgram");
}

TEST_P(Usage, GlyphOverlap) {
  only_warning(started().command(0x40).text(kHeart).command(0x41).text(kHeart), "usage.glyph_overlap");
  expect_quiet(started().command(0x40).text(kHeart).command(0x48).text(kHeart).command(0x43).text("\x01\x02"),
               "usage.glyph_overlap");
}

TEST_P(Usage, LineMode) {
  only_warning(started().command(function(0)).command(0x01).text("one"), "usage.line_mode");
  only_warning(started().command(function(0)).command(0x01).text("one"), "usage.line_mode", "16x1-split");
  expect_quiet(started().command(function(0)).command(0x01).text("one"), "usage.line_mode", "16x1");
  expect_quiet(started().command(function(0)).command(0x01).configure().text("two"), "usage.line_mode");
}

TEST_P(Usage, BusWidth) {
  Trace host = started()
                   .command(GetParam() == Width::four_bit ? 0x38 : 0x28)
                   .command(0x0C)
                   .command(0x01)
                   .text("Hello there");
  only_warning(host, "usage.bus_width");
  EXPECT_EQ(decode(host).row(0), "Hello there");
  expect_quiet(started().text("Hello there"), "usage.bus_width");
}

TEST_P(Usage, RowOverrun) {
  Trace host = started().text("A line that is too long");
  EXPECT_THAT(only_warning(host, "usage.row_overrun"), HasSubstr("\"oo long\""));
  EXPECT_THAT(only_warning(host, "usage.row_overrun", "20x4"), HasSubstr("lands on row 3"));
  only_warning(started().text("0123456789"), "usage.row_overrun", "16x1-split");
  expect_quiet(host.command(0x18), "usage.row_overrun");
  expect_quiet(started().text("Padded" + std::string(34, ' ') + "second row"), "usage.row_overrun");
  expect_quiet(started().text("The first row       The third row       "), "usage.row_overrun", "20x4");
}

TEST_P(Usage, Utf8) {
  EXPECT_THAT(only_warning(started().text("21°C"), "usage.utf8"), HasSubstr("°"));
  only_warning(started().text("Привет"), "usage.utf8");
  expect_quiet(started().text("21\xDF"
                              "C \xC3\xBD\xC4 \xC3\xBD"),
               "usage.utf8");
}

TEST_P(Usage, DisplayOff) {
  only_warning(Trace{GetParam()}.init().command(0x08).text("dark").wait(1s).command(0x02),
               "usage.display_off");
  expect_quiet(started().command(0x08).text("drawn").command(0x0C), "usage.display_off");
  expect_quiet(started().text("shown").command(0x08).wait(1s).command(0x02), "usage.display_off");
}

TEST_P(Usage, InstructionZero) {
  only_warning(started().command(0x00).text("x"), "protocol.undefined_instruction");
  expect_quiet(started().text("x"), "protocol.undefined_instruction");
}

}  // namespace
}  // namespace lcdrig::test

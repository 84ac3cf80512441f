#include <fmt/core.h>

#include <random>

#include "decoders/base/text.hpp"
#include "decoders/glass/cell_reading.hpp"
#include "decoders/glass/picture.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

/// A 16x2 glass with 6 pixels a dot, lit from one side.
struct DrawnGlass {
  static constexpr int kPitch = 6, kMargin = 30;
  /// Each is a pixel off.
  static constexpr const char* kCorners = "31,29,599,31,601,131,29,133";

  DotMap<int> dots{GlassShape{2, 16}};
  bool negative = false, upside_down = false;
  /// The camera has moved by so many pixels.
  int moved = 0;

  explicit DrawnGlass(const std::vector<std::u32string>& rows) {
    for (int y = 0; y < dots.shape.height(); ++y) {
      for (int x = 0; x < dots.shape.width(); ++x) {
        const std::u32string& row = rows[index_of(y / 8)];
        const Glyph drawing = drawing_of(index_of(x / 5) < row.size() ? row[index_of(x / 5)] : U' ').value();
        dots(x, y) = (drawing[index_of(y % 8)] >> (4 - (x % 5))) & 1;
      }
    }
  }

  [[nodiscard]] bool shows(int across, int down) const {
    if (across < 0 || down < 0 || across % kPitch == kPitch - 1 || down % kPitch == kPitch - 1) return false;
    const int x = across / kPitch, y = down / kPitch;
    return x < 95 && y < 17 && x % 6 != 5 && y != 8 && dots(x - (x / 6), y - (y / 9)) != 0;
  }

  [[nodiscard]] std::string jpeg() const {
    Picture picture{630, 162, {}};
    std::minstd_rand noise{1};
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) {
        const int level = shows(x - kMargin - moved, y - kMargin) == negative ? 200 : 70;
        picture.grey.push_back(
            static_cast<std::uint8_t>((level * (2000 - x) / 2000) + static_cast<int>(noise() % 9)));
      }
    }
    if (upside_down) std::ranges::reverse(picture.grey);
    return encode_jpeg(picture);
  }
};

class LookCommand : public ProgramTest {
 protected:
  Finished look(const DrawnGlass& shown, const Words& options,
                const std::string& corners = DrawnGlass::kCorners) const {
    return lcdrig(Words{"look", scratch.write("one.jpg", shown.jpeg()), "--geometry", "16x2", "--corners",
                        corners, "--json", "-"} +
                  options);
  }
  Finished look_at_both(const DrawnGlass& first, const DrawnGlass& second, const Words& options = {}) const {
    return lcdrig(Words{"look", scratch.write("a.jpg", first.jpeg()), scratch.write("b.jpg", second.jpeg()),
                        "--geometry", "16x2", "--json", "-"} +
                  options);
  }
  static DrawnGlass filled(char32_t with) {
    return DrawnGlass{{std::u32string(16, with), std::u32string(16, with)}};
  }

  /// "row,column,y,x kind" for each dot that is clearly wrong.
  static Words wrong_dots(const Document& report) {
    Words dots;
    for (const Document& dot : report["glass"]["defects"]) {
      if (dot["kind"] == "borderline") continue;
      dots.push_back(fmt::format("{},{},{},{} {}", dot["row"].dump(), dot["column"].dump(), dot["y"].dump(),
                                 dot["x"].dump(), dot["kind"].get<std::string>()));
    }
    return dots;
  }
  static void expect_refusal(const Finished& run, const std::string& cause) {
    EXPECT_EQ(run.code, 2) << cause;
    EXPECT_THAT(run.err, HasSubstr(cause));
  }

  DrawnGlass glass{{U"Lot 42: good", U"Hello, World!"}};
  const Words told{"--expect", "Lot 42: good", "--expect", "Hello, World!"};
};

TEST_F(LookCommand, ReadsEitherPolarityAndJudgesNothingUntold) {
  for (const bool negative : {false, true}) {
    glass.negative = negative;
    const Finished run = look(glass, {});
    ASSERT_EQ(run.code, 0) << run.err;
    const Document report = run.json();
    EXPECT_EQ(report["display"]["text"], Document({"Lot 42: good    ", "Hello, World!   "}));
    EXPECT_EQ(report["glass"]["negative"], negative);
    EXPECT_THAT(run.err, HasSubstr("No dot was judged"));
  }
}

TEST_F(LookCommand, PassesASoundGlassAndNamesADeadAndAStuckDot) {
  EXPECT_EQ(look(glass, told).json()["verdict"], "pass");
  glass.dots(0, 3) = 0;
  glass.dots(72, 10) = 1;
  const Finished run = look(glass, told);
  EXPECT_EQ(run.code, 1);
  EXPECT_EQ(wrong_dots(run.json()), (Words{"0,0,3,0 dead", "1,14,2,2 stuck"}));
}

TEST_F(LookCommand, NamesAColumnOfWhichTheTextUsesTwoDots) {
  for (int y = 0; y < 8; ++y) glass.dots(6, y) = 0;
  const Document report = look(glass, told).json();
  EXPECT_EQ(wrong_dots(report), (Words{"0,1,2,1 dead", "0,1,6,1 dead"}));
  EXPECT_EQ(report["findings"][0], "dot column 2 of character 2 is missing in row 1: an open segment line");
}

TEST_F(LookCommand, OtherTextFailsWithoutBlamingALine) {
  const Finished run = look(glass, {"--expect", "Lot 47: good", "--expect", "Hello, World!"});
  EXPECT_EQ(run.code, 1);
  EXPECT_THAT(run.json()["findings"].get<Words>(),
              testing::ElementsAre(HasSubstr("character 6 in row 1 reads as")));
}

TEST_F(LookCommand, AllowsOneCursorButNotTwo) {
  for (int x = 65; x < 70; ++x) glass.dots(x, 15) = 1;
  EXPECT_EQ(look(glass, told).code, 0);
  for (int x = 65; x < 70; ++x) glass.dots(x, 7) = 1;
  EXPECT_EQ(look(glass, told).code, 1);
}

TEST_F(LookCommand, OneBlockMayBeTheBlinkingCursor) {
  const Finished one = look(DrawnGlass{{U"Lot 42: good█", U"Hello, World!"}}, told);
  EXPECT_EQ(one.code, 0);
  EXPECT_THAT(one.err, HasSubstr("40 unresolved"));
  EXPECT_EQ(look(DrawnGlass{{U"Lot 42: good██", U"Hello, World!"}}, told).code, 1);
}

TEST_F(LookCommand, DoesNotBlameTheGlassForWrongCornersOrABlankPicture) {
  expect_refusal(look(glass, told, "601,131,29,133,31,29,599,31"), "check --corners");
  expect_refusal(look(filled(U' '), told), "nothing shows");
}

TEST_F(LookCommand, FindsCheckerboardsUnaidedAndTheDotsThatDoNotSwitch) {
  DrawnGlass even = filled(kEvenCheckerboard), odd = filled(kOddCheckerboard);
  const Document sound = look_at_both(even, odd).json();
  EXPECT_EQ(sound["verdict"], "pass");
  EXPECT_NEAR(sound["glass"]["corners"][2][0].get<double>(), 599.5, 1.5);
  EXPECT_NEAR(sound["glass"]["corners"][2][1].get<double>(), 131.5, 1.5);
  even.dots(37, 3) = odd.dots(37, 3) = 0;
  even.dots(60, 9) = odd.dots(60, 9) = 1;
  EXPECT_EQ(wrong_dots(look_at_both(even, odd).json()), (Words{"0,7,3,2 dead", "1,12,1,0 stuck"}));
  expect_refusal(look_at_both(even, even), "opposite patterns");
}

TEST_F(LookCommand, RefusesOnePatternTwiceHoweverTheCameraMoved) {
  DrawnGlass again = filled(kEvenCheckerboard), odd = filled(kOddCheckerboard);
  for (const int pixels : {2, DrawnGlass::kPitch}) {
    again.moved = odd.moved = pixels;
    expect_refusal(look_at_both(filled(kEvenCheckerboard), again), "opposite");
    EXPECT_EQ(look_at_both(filled(kEvenCheckerboard), odd).code, 0);
  }
}

TEST_F(LookCommand, RefusesAPairWithOneUpsideDown) {
  for (const char32_t pattern : {kEvenCheckerboard, kOddCheckerboard}) {
    DrawnGlass turned = filled(pattern);
    turned.upside_down = true;
    expect_refusal(look_at_both(filled(kEvenCheckerboard), turned), "upside down");
  }
}

TEST_F(LookCommand, CornersThatAreADotOffFailNoSoundGlassAndHideNoDeadDot) {
  const std::string corners = "36,36,606,36,606,138,36,138";
  EXPECT_EQ(look(glass, told, corners).code, 0);
  glass.dots(0, 3) = 0;
  EXPECT_EQ(wrong_dots(look(glass, told, corners).json()), Words{"0,0,3,0 dead"});
}

TEST_F(LookCommand, JudgesAllOnAgainstAllOffByTheCorners) {
  DrawnGlass on = filled(U'█');
  const Words corners{"--corners", DrawnGlass::kCorners};
  EXPECT_EQ(look_at_both(on, filled(U' '), corners).code, 0);
  on.dots(37, 3) = 0;
  EXPECT_EQ(wrong_dots(look_at_both(on, filled(U' '), corners).json()), Words{"0,7,3,2 dead"});
}

TEST_F(LookCommand, RefusesWrongCalls) {
  expect_refusal(look(glass, {}, "1,2,3"), "eight numbers");
  expect_refusal(look(glass, {}, "30,30,30,132,600,132,600,30"), "clockwise");
  expect_refusal(look(glass, {}, "30,30,900,30,900,132,30,132"), "outside the picture");
  expect_refusal(look(glass, {"--expect", std::string(17, 'x')}), "longer than a row");
  expect_refusal(look(glass, told + Words{"--expect", "third"}), "3 rows");
  expect_refusal(lcdrig({"look", "one.jpg", "--geometry", "16x2"}), "needs --corners");
}

TEST_F(LookCommand, RefusesFilesThatAreNoWholePicture) {
  const auto read = [&](const std::string& bytes) {
    return lcdrig(
        {"look", scratch.write("bad.jpg", bytes), "--geometry", "16x2", "--corners", DrawnGlass::kCorners});
  };
  const std::string whole = glass.jpeg();
  expect_refusal(read("GIF89a"), "neither a JPEG nor a PNG");
  expect_refusal(read(whole.substr(0, whole.size() / 2)), "cut short");
  expect_refusal(read(whole + std::string(kLargestPictureFile, '\0')), "is over");
}

class LookAtRealDisplays : public LookCommand {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(photo("expected.json")))
      GTEST_SKIP() << "there is no folder `photos` beside that of LCDRIG_CAPTURES";
    labels = Document::parse(slurp(photo("expected.json")));
  }
  static std::string photo(const std::string& name) { return recorded("../photos/" + name).value_or(""); }

  /// Told the text, with each corner a pixel off both ways.
  Document report_on(const std::string& name) {
    const Document& label = labels[name];
    Words corners,
        call{"look", photo(name), "--geometry", label["geometry"].get<std::string>(), "--json", "-"};
    for (const Document& corner : label["corners"]) {
      for (const Document& number : corner)
        corners.push_back(std::to_string(number.get<int>() + (jitter() % 2 == 0 ? 1 : -1)));
    }
    for (const Document& row : label["rows"]) call.push_back("--expect=" + row.get<std::string>());
    return lcdrig(call + Words{"--corners", join(corners, ",")}).json();
  }

  Document labels;
  std::mt19937 jitter{1};
};

TEST_F(LookAtRealDisplays, ReadsTheCellsAndFailsOnlyTheFaulty) {
  int cells = 0, right = 0;
  for (const auto& [name, label] : labels.items()) {
    const Document report = report_on(name);
    EXPECT_EQ(report["verdict"], label["note"].get<std::string>().starts_with("DEFECT") ? "fail" : "pass")
        << name;
    const std::u32string read = to_utf32(join(report["display"]["text"].get<Words>(), ""));
    const std::u32string shown = to_utf32(join(label["rows"].get<Words>(), ""));
    for (std::size_t i = 0; i < shown.size(); ++i, ++cells) right += read.at(i) == shown[i] ? 1 : 0;
  }
  EXPECT_GE(right, 0.98 * cells);
}

TEST_F(LookAtRealDisplays, PassesASoundGlassWhoseCornersAreADotOff) {
  const Finished run = lcdrig({"look", photo("fpga-backlit.jpg"), "--geometry", "16x2", "--corners",
                               "103.1,82,571.1,84,570.1,196,102.1,195", "--expect", "HELLO WORLD FPGA",
                               "--expect", "IceBreakerLCD OK"});
  EXPECT_EQ(run.code, 0) << run.out;
}

TEST_F(LookAtRealDisplays, NamesTheFaultyColumns) {
  EXPECT_THAT(report_on("missing-column.jpg")["findings"].get<Words>(),
              testing::ElementsAre(HasSubstr("dot column 2 of character 10 is missing in rows 1 and 2")));
  EXPECT_THAT(report_on("weak-columns.jpg")["findings"].get<Words>(),
              testing::Contains(HasSubstr("dot column 1 of character 8")));
}

TEST_F(LookAtRealDisplays, FindsTheGridOfTwoCheckerboards) {
  const Document report = lcdrig({"look", photo("checker-even.jpg"), photo("checker-odd.jpg"), "--geometry",
                                  "16x2", "--json", "-"})
                              .json();
  EXPECT_THAT(report["glass"]["defects"], testing::IsEmpty());
  for (std::size_t i = 0; i < 8; ++i) {
    EXPECT_NEAR(report["glass"]["corners"][i / 2][i % 2].get<double>(),
                labels["checker-even.jpg"]["corners"][i / 2][i % 2].get<double>(), 3);
  }
}

}  // namespace
}  // namespace lcdrig::test

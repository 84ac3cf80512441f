#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using testing::ContainsRegex;
using WiringTable = ProgramTest;

TEST_F(WiringTable, FollowsTheModelsPinsAndWarnsOfAnUnusualOrder) {
  EXPECT_THAT(lcdrig({"wiring", "--model", "MI1602K"}).out,
              AllOf(ContainsRegex("12 +DB3 +25 +46 +11"), HasSubstr("WARNING")));
  EXPECT_THAT(lcdrig({"wiring", "--model", "RG2004"}).out,
              AllOf(ContainsRegex(" 6 +E +35 +31 +0"), Not(HasSubstr("WARNING"))));
}

TEST_F(WiringTable, GivesEachBacklightsBallastAndItsRating) {
  EXPECT_THAT(lcdrig({"wiring", "--model", "MI4002G"}).out,
              ContainsRegex("yellow-green +2.2 Ω +3 W +1020 mA"));
  EXPECT_THAT(
      lcdrig({"wiring", "--model", "MI1602K"}).out,
      AllOf(ContainsRegex("side-white +47 Ω +0.5 W"), ContainsRegex("array-yellow-green +9.1 Ω +2 W")));
  EXPECT_THAT(lcdrig({"wiring", "--model", "RG2004"}).out,
              AllOf(HasSubstr("0 Ω, a wire"), HasSubstr("absolute maximum of 20 mA")));
}

TEST_F(WiringTable, TheManualShowsThePictureThatIsDrawn) {
  const Finished uno =
      lcdrig({"wiring", "--model", "generic-16x2", "--board", "uno", "--picture", "uno.svg"});
  EXPECT_THAT(uno.out, ContainsRegex("10 +DB3 +A3"));
  EXPECT_EQ(slurp(scratch.path("uno.svg")), slurp(LCDRIG_SOURCE "/docs/jumpers.svg"));
  EXPECT_THAT(
      lcdrig({"wiring", "--model", "MI1602K", "--circuit", "jumpers"}).out,
      AllOf(ContainsRegex("12 +DB3 +D25"), ContainsRegex("1 +BL. +5V, through"), HasSubstr("WARNING")));
}

TEST_F(WiringTable, ReadsEveryExampleBenchFile) {
  const auto files = json_files_in(LCDRIG_SOURCE "/docs/benches");
  EXPECT_EQ(files.size(), 5);
  for (const auto& file : files)
    EXPECT_EQ(lcdrig({"wiring", "--model", "RG2004", "--bench", file}).code, 0) << file;
}

}  // namespace
}  // namespace lcdrig::test

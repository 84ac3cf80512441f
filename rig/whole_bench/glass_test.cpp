// Runs with the virtual camera.
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class WithACamera : public ProgramTest {
 protected:
  [[nodiscard]] Finished look(const Words& options, const std::string& cases = "Glass.*",
                              const std::string& model = "MI1602K") const {
    return run_virtual(Words{"--camera", "--analyzer", "none", "--filter", cases} + options, model);
  }
};

TEST_F(WithACamera, EveryModelPassesWithNoCaseOfTheGlassSkipped) {
  for (const char* model : {"MI1602K", "MI2004A", "MI4002G", "RG2004", "DM-LCD2004-440"}) {
    const Document report = run_virtual({"--camera"}, model).json();
    EXPECT_EQ(report["verdict"], "pass") << model << ": " << report.value("error", "");
    for (const auto& each : report["checks"]) {
      if (each["id"].get<std::string>().starts_with("Glass.")) {
        EXPECT_EQ(each["outcome"], "pass") << model << ": " << each;
      }
    }
    EXPECT_EQ(report["glass"]["defects"], Document::array());
    EXPECT_FALSE(report["glass"].contains("photograph"));
  }
}

TEST_F(WithACamera, TheGlassTakesAtMostFourAndAHalfSecondsOfTheFixturesClock) {
  for (const char* model : {"MI1602K", "MI2004A", "MI4002G"})
    EXPECT_LE(look({}, "Glass.*", model).json()["bench"]["time_s"], 4.5) << model;
}

TEST_F(WithACamera, ASingleDotIsNamedExactly) {
  int seed = 0;
  for (const std::string kind : {"dead", "stuck"}) {
    for (const auto& [place, dot] : {std::pair{"0,0,0,0", Document{0, 0, 0, 0}},
                                     {"3,19,7,4", {3, 19, 7, 4}},
                                     {"1,7,3,2", {1, 7, 3, 2}}}) {
      const Document report = look({"--fault", kind + "-dot:" + place, "--seed", std::to_string(++seed)},
                                   "Glass.AllDots*", "MI2004A")
                                  .json();
      EXPECT_EQ(report["verdict"], "fail");
      ASSERT_EQ(report["glass"]["defects"].size(), 1) << kind << place;
      const Document found = report["glass"]["defects"][0];
      EXPECT_EQ(Document({found["row"], found["column"], found["y"], found["x"]}), dot);
      EXPECT_EQ(found["kind"], kind);
      EXPECT_TRUE(report["glass"].contains("photograph"));
    }
  }
}

struct Planted {
  std::string fault, cases, diagnosis;
};
class GlassFault : public WithACamera, public testing::WithParamInterface<Planted> {};
INSTANTIATE_TEST_SUITE_P(
    , GlassFault,
    testing::Values(
        Planted{"open-segment:0,6,2", "Glass.AllDotsOn",
                "dot column 3 of character 7 is missing in rows 1 and 2: an open segment line"},
        Planted{"shorted-segments:0,6,2", "Glass.*Checkerboard", "two segment lines are shorted"},
        Planted{"shorted-segments:0,6,4", "Glass.Crosstalk", "two segment lines are shorted"},
        Planted{"open-common:1,3", "Glass.AllDotsOn", "dot row 4 is missing in row 2: an open common line"},
        Planted{"shorted-commons:0,3", "Glass.*Checkerboard", "two common lines are shorted"},
        Planted{"dead-driver:1", "Glass.AllDotsOn",
                "characters 9 to 16 are missing in rows 1 and 2: a dead driver chip"},
        Planted{"weak-dot:1,7,3,2,40", "Glass.*Checkerboard", "of character 8 in row 2 is faint"},
        Planted{"no-cursor", "Glass.Cursor", "the cursor does not show"},
        Planted{"no-blink", "Glass.Blink", "no block blinks"},
        Planted{"display-stays-on", "Glass.DisplayOff", "the display stays on"},
        Planted{"display-shift-dead", "Glass.DisplayShift", "the display does not shift"},
        Planted{"display-shift-dead", "Glass.ShiftOnEntryAndHome", "does not shift with each write"}),
    [](const auto& each) { return test_name(each.param.fault) + std::to_string(each.index); });

TEST_P(GlassFault, FailsWithItsDiagnosis) {
  const Document report = look({"--fault", GetParam().fault}, GetParam().cases).json();
  ASSERT_EQ(report["verdict"], "fail") << report.value("error", "");
  EXPECT_THAT(report["diagnosis"][0]["text"], HasSubstr(GetParam().diagnosis));
}

TEST_F(WithACamera, AFigureThatNoDatasheetLimitsOnlyWarns) {
  for (const auto& [fault, id, text] :
       {std::tuple{"uneven-contrast", "Glass.EvenContrast", "the contrast of the faintest cell"},
        {"crosstalk", "Glass.Crosstalk", "crosstalk makes blank cells show"}}) {
    const Document found = check(look({"--fault", fault}, id).json(), id);
    EXPECT_EQ(found["outcome"], "warn");
    EXPECT_THAT(found["message"], AllOf(HasSubstr(text), HasSubstr("a person must look")));
  }
}

TEST_F(WithACamera, GhostsAreNotTakenForAnotherText) {
  // On this glass they pass half way.
  const Words options{"--fault",       "crosstalk",      "--seed",        "390117038",
                      "--bench-fault", "camera-flicker", "--bench-fault", "camera-limited-range"};
  EXPECT_THAT(checks_with(look(options, "Glass.RowsAndColumns", "MI1602K").json(), "fail"),
              testing::IsEmpty());
}

TEST_F(WithACamera, ABorderlineDotIsLeftToAPerson) {
  // The fault is a share of the light. On this glass it comes to about 60 % in grey levels, which are judged.
  const Document report = look({"--fault", "weak-dot:1,7,3,2,74"}, "Glass.*Checkerboard").json();
  EXPECT_EQ(report["verdict"], "pass");
  EXPECT_EQ(checks_with(report, "unresolved").size(), 1);
}

TEST_F(WithACamera, ARomOtherThanTheProfilesOnlyWarns) {
  Document profile = lcdrig({"models", "MI1602K", "--json", "-"}).json();
  profile["name"] = "EURO1602";
  profile["rom"] = "A02";
  std::filesystem::create_directories(scratch.path("lab/models"));
  write_file(scratch.path("lab/models/EURO1602.json"), profile.dump());
  for (const auto& [model, rom, warning] : {std::tuple{"MI1602K", "rom:A02", "ROM is not the A00"},
                                            {"EURO1602", "rom:A00", "ROM is not the A02"},
                                            {"EURO1602", "rom:A02", ""},
                                            {"generic-16x2", "rom:A02", ""}}) {
    const Finished run = look({"--trait", rom, "--profiles", "lab"}, "Glass.CharacterSet", model);
    ASSERT_EQ(run.code, 0) << run.err;
    const Document found = check(run.json(), "Glass.CharacterSet");
    EXPECT_EQ(found["outcome"], *warning == '\0' ? "pass" : "warn") << model << ' ' << rom;
    EXPECT_THAT(found.value("message", ""), HasSubstr(warning));
  }
}

class WebcamQuirk : public WithACamera, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, WebcamQuirk,
                         testing::Values("stall:300", "stall:1500", "stall:2300", "slow", "flicker",
                                         "limited-range", "cut-frames:3"),
                         [](const auto& each) { return test_name(each.param) + std::to_string(each.index); });

TEST_P(WebcamQuirk, FailsNoGoodGlassAndHidesNoDeadDot) {
  const Words quirk{"--bench-fault", "camera-" + GetParam()};
  const Document good = look(quirk).json();
  EXPECT_EQ(good["verdict"], "pass") << good.value("error", "");
  EXPECT_THAT(checks_with(good, "unresolved"), testing::IsEmpty());
  EXPECT_THAT(checks_with(good, "warn"), testing::IsEmpty());
  const Document bad = look(quirk + Words{"--fault", "dead-dot:1,7,3,2"}, "Glass.AllDotsOn").json();
  EXPECT_EQ(bad["verdict"], "fail") << bad.value("error", "");
  EXPECT_EQ(bad["glass"]["defects"].size(), 1);
}

TEST_F(WithACamera, FlickerAndLimitedRangeTogetherHideNoDots) {
  // This camera has a dark rim round the dots, which misleads unless black is known.
  const Words quirks{"--bench-fault", "camera-flicker", "--bench-fault", "camera-limited-range"};
  EXPECT_EQ(look(quirks + Words{"--seed", "290035188"}, "Glass.AllDotsOn", "RG2004").code, 0);
}

TEST_F(WithACamera, GlareIsSeenInLimitedRange) {
  const Finished run = look({"--bench-fault", "camera-glare", "--bench-fault", "camera-limited-range"});
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.json().value("error", ""), HasSubstr("there is glare"));
}

TEST_F(WithACamera, ASlowCameraCannotProveThatNothingBlinks) {
  const Document report =
      look({"--fault", "no-blink", "--bench-fault", "camera-slow:300"}, "Glass.Blink").json();
  EXPECT_EQ(check(report, "Glass.Blink")["outcome"], "unresolved");
}

TEST_F(WithACamera, NoFaultOfTheCameraIsBlamedOnTheModule) {
  for (const auto& [fault, advice] : {std::pair{"frozen", "frozen"},
                                      {"missing", "camera"},
                                      {"cut-frames:1", "cut short"},
                                      {"covered", "lens"},
                                      {"dark", "light"},
                                      {"blurred", "focus"},
                                      {"glare", "glare"},
                                      {"far", "closer"},
                                      {"out-of-view", "camera"},
                                      {"partly-out-of-view", "out of view"}}) {
    const Finished run = look({"--bench-fault", std::string{"camera-"} + fault});
    EXPECT_EQ(run.code, 3) << fault;
    EXPECT_THAT(run.json().value("error", ""), HasSubstr(advice)) << fault;
  }
}

TEST_F(WithACamera, ADeadGlassIsSaidToBeBeyondTheCamera) {
  const Finished run = look({"--fault", "dead-glass"});
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.json()["error"], AllOf(HasSubstr("wholly dead"), HasSubstr("need a negative one")));
}

}  // namespace
}  // namespace lcdrig::test

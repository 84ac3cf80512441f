#include "decoders/base/error.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class TypedValues : public ProgramTest {
 protected:
  [[nodiscard]] Finished plan(const Words& options) const {
    return lcdrig(Words{"lot", "plan", "--json", "-", "--model", " mi-1602k"} + options);
  }

  /// A profile MINE, whose first defect rule is for `checks`.
  void write_profile_with_rule(const std::string& checks) const {
    Document model = Document::parse(slurp(data_directory() / "profiles/models/MI1602K.json"));
    model["name"] = "MINE";
    auto& rules = model["quality"]["defects"];
    rules.insert(rules.begin(), Document{{"checks", checks}, {"class", "minor"}});
    scratch.write("mine/mine.json", model.dump());
  }
};

TEST_F(TypedValues, ASizeMayHaveThousands) {
  for (const Words& size : {Words{"--size", "1,200"}, Words{"--size", " 1 200 "}, Words{"--size", "1", "200"},
                            Words{"--size=1", "200", "--severity", "Normal "}})
    EXPECT_EQ(plan(size).json()["size"], 1200);
  const Finished refused = plan({"--size", "1.200"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.err, HasSubstr("--size: \"1.200\" is ambiguous"));
  EXPECT_EQ(plan({"--size", "1", "2"}).code, 2);
}

TEST_F(TypedValues, AnAqlWithADecimalCommaIsRefusedWithTheCause) {
  for (const char* aqls : {"major=0.40,minor=2.5", " Major = 0.4 % ; minor=2.5%,", "major=0.4 minor=2.5"}) {
    const Document plans = plan({"--size", "500", "--aql", aqls}).json()["plans"];
    EXPECT_EQ(plans["major"]["aql"], 0.4) << aqls;
    EXPECT_EQ(plans["minor"]["aql"], 2.5) << aqls;
  }
  for (const auto& [aqls, cause] : {std::pair{"major=0,65", "decimal comma"},
                                    {"major=1,5,minor=2,5", "decimal comma"},
                                    {"major=0.65,major=1.5", "twice"},
                                    {"major", "CLASS=AQL"}}) {
    const Finished refused = plan({"--size", "500", "--aql", aqls});
    EXPECT_EQ(refused.code, 2);
    EXPECT_THAT(refused.err, HasSubstr(cause));
  }
}

TEST_F(TypedValues, OptionsTakeTheirUnits) {
  const Words run{"run",      "--model",      "MI1602K", "--bench", "Virtual ",
                  "--filter", " Exec*clear*", "--json",  "-"};
  for (const Words& units : {Words{"--fosc", "220kHz", "--load", "40 pF"}, Words{"--fosc", "0,22", "MHz"}})
    EXPECT_NEAR(lcdrig(run + units).json()["oscillator_khz"].get<double>(), 220, 10);
  EXPECT_THAT(lcdrig(run + Words{"--fosc", "270Hz"}).err, HasSubstr("is no frequency"));
  EXPECT_THAT(lcdrig(run + Words{"--load", "40nF"}).err, HasSubstr("is no capacitance"));
}

TEST_F(TypedValues, ABenchFileMayUseADatasheetsNamesAndAWindowsCodePage) {
  const std::string text =
      "{\"name\": \"Pr\xFC\x66platz\","
      R"( "schema": "lcdrig.bench/1", "fixture": {"port": " /dev/x "},
      "analyzer": {"driver": "demo", "samplerate_hz": 1e6, "channels":
          {"E": "0", "RS": "1", "R/W": "2 ", "D4": "4", "D5": "5", "DB6": "6", "d7": "7"}}})";
  const BenchSetup setup = from_json<BenchFile>(text, "bench").setup;
  EXPECT_EQ(setup.name, "Prüfplatz");
  EXPECT_EQ(setup.fixture.port, "/dev/x");
  EXPECT_EQ(setup.analyzer.value().channels, (Words{"", "", "", "", "4", "5", "6", "7", "1", "2", "0"}));
  EXPECT_THAT([&] { from_json<BenchFile>(replaced(text, R"("D4")", R"("db4": "3", "D4")"), "bench"); },
              testing::ThrowsMessage<InputError>(HasSubstr("is given twice, as db4 and D4")));
}

TEST_F(TypedValues, ADefectRuleThatMatchesNoCheckIsReported) {
  EXPECT_THAT(lcdrig({"models"}).out, AllOf(HasSubstr("MI1602K"), Not(HasSubstr("Warning"))));
  for (const auto& [checks, hint] : {std::pair{"Suply.*", "matches no check"},
                                     {"usage.*", "matches no check"},
                                     {"supply.*", "letter case"},
                                     {"Supply", "end it with *"},
                                     {"cosmetic.*", "quality.cosmetics"},
                                     {"*", "earlier rules"}}) {
    write_profile_with_rule(checks);
    const Finished shown = lcdrig({"models", "--profiles", "mine"});
    EXPECT_EQ(shown.code, 0);
    EXPECT_THAT(shown.out, AllOf(HasSubstr("of the MINE profile"), HasSubstr(hint))) << checks;
  }
  write_profile_with_rule("readback.*");
  EXPECT_THAT(lcdrig({"models", "MINE", "--profiles", "mine"}).out,
              AllOf(HasSubstr("MINE"), Not(HasSubstr("Warning"))));

  write_profile_with_rule("Suply.*");
  const Finished opened = lcdrig({"lot", "open", "--model", "MINE", "--profiles", "mine", "--size", "9",
                                  "--supplier", "Acme", "--order", "PO1"});
  EXPECT_EQ(opened.code, 0);
  EXPECT_THAT(opened.out, HasSubstr("\"Suply.*\" of the MINE profile matches no check"));
}

}  // namespace
}  // namespace lcdrig::test

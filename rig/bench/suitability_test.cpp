// A module that the bench would harm or cannot drive is refused before the port is opened.
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class Profile : public ProgramTest {
 protected:
  void SetUp() override {
    scratch.write(
        "bench.json",
        Document{{"schema", "lcdrig.bench/1"}, {"fixture", {{"port", scratch.path("no-port")}}}}.dump());
  }

  Words like_the_rg2004(const Document& changes) {
    Document model = Document::parse(slurp(LCDRIG_SOURCE "/decoders/profiles/models/RG2004.json"));
    model.merge_patch(changes);
    model["name"] = "OURS";
    scratch.write("profiles/ours.json", model.dump());
    return {"--model", "OURS", "--profiles", "profiles"};
  }

  static Document volts(double value) {
    return {{"value", value}, {"unit", "V"}, {"source", "its datasheet"}};
  }
  static Document pins(const std::string& enable, const std::string& last) {
    return {{"pins",
             {"VSS", "VDD", "V0", "RS", "R/W", enable, "DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7",
              last}}};
  }
};

TEST_F(Profile, ThatTheBenchWouldHarmOrCannotDriveIsRefused) {
  const std::vector<std::pair<Document, std::string>> cases{
      {{{"vdd", {{"min", volts(3.0)}, {"typical", volts(3.3)}, {"max", volts(3.6)}}}}, "maximum is 3.6 V"},
      {{{"vdd", {{"max", volts(4.99)}}}}, "would harm it"},
      {{{"vdd", {{"min", nullptr}, {"typical", volts(3.3)}, {"max", nullptr}}}}, "could harm it"},
      {{{"vdd", {{"min", volts(5.5)}, {"max", volts(6)}}}}, "too low for it"},
      {pins("E", "E2"), "pin 15 is a second E line"},
      {pins("E", "en_b"), "second E line"},
      {pins("E1", "E2"), "two E lines"},
      {{{"geometry", {{"row_addresses", {0, 64, 0, 64}}}}}, "rows 1 and 3 overlap"},
      {{{"geometry", {{"row_addresses", {0, 64, 20, 80}}}}}, "rows 2 and 4 overlap"}};
  for (const auto& [changes, cause] : cases) {
    for (const Words& command : {Words{"run", "--bench", "bench.json"}, Words{"run", "--bench", "virtual"},
                                 Words{"characterize", "--bench", "bench.json"}, Words{"wiring"}}) {
      const Finished refused = lcdrig(command + like_the_rg2004(changes));
      EXPECT_EQ(refused.code, 2) << command[0] << cause;
      EXPECT_THAT(refused.err, HasSubstr(cause));
    }
  }
}

TEST_F(Profile, WithTheRg2004sLimitsGetsAsFarAsThePort) {
  for (const Document& changes :
       {Document::object(), Document{{"vdd", {{"max", volts(5.0)}}}}, pins("E", "VEE")}) {
    EXPECT_THAT(lcdrig(Words{"run", "--bench", "bench.json"} + like_the_rg2004(changes)).err,
                HasSubstr("no-port"));
    EXPECT_EQ(lcdrig(Words{"wiring"} + like_the_rg2004(changes)).code, 0);
  }
}

TEST_F(Profile, ThatIsRefusedStillOpens) {
  like_the_rg2004({{"vdd", {{"min", volts(3.0)}, {"max", volts(3.6)}}}});
  EXPECT_EQ(lcdrig({"models", "OURS", "--profiles", "profiles"}).code, 0);
}

}  // namespace
}  // namespace lcdrig::test

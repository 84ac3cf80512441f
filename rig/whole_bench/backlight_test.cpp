// The backlight is tested where that is safe, and the supply is held to the module's absolute maximum.
#include "rig/bench/bench_file.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using testing::ElementsAre;

class Lamp : public ProgramTest {
 protected:
  [[nodiscard]] Finished supply(const std::string& model, const Words& options) const {
    return run_virtual(options + Words{"--filter", "Supply.*", "--analyzer", "none"}, model);
  }
  [[nodiscard]] Finished on_bench(const std::string& model, const BenchSetup& setup,
                                  const Words& options = {}) const {
    const std::string file = scratch.write("bench.json", to_json(BenchFile{setup}));
    return lcdrig(Words{"run", "--model", model, "--bench", file, "--filter", "Supply.*"} + options);
  }
  static VirtualSetup holding(const std::string& model, const Words& faults = {}) {
    VirtualSetup setup = good_setup(faults);
    setup.model = Catalog{}.model(model);
    setup.analyzer = VirtualAnalyzer::none;
    return setup;
  }
};

TEST_F(Lamp, TheOnlyVariantIsTestedUnasked) {
  for (const std::string model : {"MI4002G", "RG2004", "DM-LCD2004-440"}) {
    const Document good = supply(model, {}).json();
    EXPECT_EQ(good["verdict"], "pass") << model;
    for (const char* id : {"Supply.BacklightConducts", "Supply.BacklightBelowMaximum"})
      EXPECT_EQ(check(good, id)["outcome"], "pass") << model;
    EXPECT_THAT(checks_with(supply(model, {"--fault", "backlight:0"}).json(), "fail"),
                testing::Contains("Supply.BacklightConducts"));
  }
}

TEST_F(Lamp, AShortFailsEveryVariant) {
  const std::vector<std::pair<std::string, Words>> runs{{"MI4002G", {}},
                                                        {"MI4002G", {"--circuit", "rev-a"}},
                                                        {"RG2004", {}},
                                                        {"DM-LCD2004-440", {}},
                                                        {"MI1602K", {"--backlight", "side-white"}},
                                                        {"MI1602K", {"--backlight", "array-yellow-green"}},
                                                        {"MI2004A", {"--backlight", "side-white"}},
                                                        {"MI2004A", {"--backlight", "array-yellow-green"}}};
  for (const auto& [model, options] : runs) {
    const Document run = supply(model, options + Words{"--fault", "backlight-short"}).json();
    EXPECT_THAT(checks_with(run, "fail"), ElementsAre("Supply.NoShortCircuit")) << model;
    EXPECT_THAT(run["diagnosis"][0]["text"].get<std::string>(), HasSubstr("short from BL+")) << model;
  }
}

TEST_F(Lamp, AShortOnVddIsNotBlamedOnIt) {
  const Document run = supply("MI4002G", {"--fault", "supply-short"}).json();
  EXPECT_THAT(run["diagnosis"][0]["text"].get<std::string>(),
              AllOf(HasSubstr("short from VDD"), Not(HasSubstr("backlight"))));
}

TEST_F(Lamp, AnAssumedMaximumWarnsAndTheCutOffFails) {
  const Document high = supply("MI4002G", {"--fault", "backlight:800"}).json();
  EXPECT_THAT(checks_with(high, "warn"), ElementsAre("Supply.BacklightBelowMaximum"));
  EXPECT_THAT(check(high, "Supply.BacklightBelowMaximum").dump(), HasSubstr("(assumed)"));
  EXPECT_EQ(supply("MI4002G", {"--fault", "backlight:1950"}).code, 1);
}

TEST_F(Lamp, ACurrentThatALegalVoltageExplainsIsNotFailed) {
  const auto outcome = [&](const std::string& milliamps, const std::string& id) {
    return check(supply("DM-LCD2004-440", {"--fault", "backlight:" + milliamps}).json(), id)["outcome"];
  };
  EXPECT_EQ(outcome("240", "Supply.BacklightBelowMaximum"), "unresolved");
  EXPECT_EQ(outcome("290", "Supply.BacklightBelowMaximum"), "fail");
  EXPECT_EQ(outcome("130", "Supply.BacklightAboveMinimum"), "unresolved");
  EXPECT_EQ(outcome("100", "Supply.BacklightAboveMinimum"), "fail");
}

TEST_F(Lamp, ABenchThatCannotTellAShortSaysSo) {
  const Words shorted{"--circuit",          "rev-a",   "--backlight",
                      "array-yellow-green", "--fault", "backlight-short"};
  EXPECT_EQ(check(supply("MI2004A", shorted).json(), "Supply.NoShortCircuit")["outcome"], "unresolved");
}

TEST_F(Lamp, TheSummarySaysWhyItWasNotTested) {
  const VirtualBench bench{holding("MI4002G")};
  BenchSetup setup = bench.setup();
  EXPECT_THAT(on_bench("MI4002G", setup).out,
              AllOf(HasSubstr("backlight 340 mA"), Not(HasSubstr("not tested"))));
  setup.ballast.reset();
  EXPECT_THAT(on_bench("MI4002G", setup).out,
              HasSubstr("The backlight was not tested: the bench file has no ballast_ohms"));
  EXPECT_THAT(lcdrig({"run", "--model", "MI1602K", "--bench", "virtual", "--filter", "Supply.*"}).out,
              HasSubstr("not tested: say which the module has, with --backlight side-white or array"));
}

TEST_F(Lamp, ACutOffBehindAnUnknownBallastIsNotHeldAgainstTheModule) {
  VirtualSetup inside = holding("MI4002G", {"backlight-short"});
  inside.camera = true;
  const VirtualBench bench{inside};
  BenchSetup setup = bench.setup();
  EXPECT_EQ(on_bench("MI4002G", setup).code, 1);
  setup.ballast.reset();
  const Finished unknown = on_bench("MI4002G", setup);
  EXPECT_EQ(unknown.code, 3);
  EXPECT_THAT(unknown.out, HasSubstr("either it is shorted, or the ballast"));
  EXPECT_EQ(on_bench("MI4002G", setup, {"--backlight", "yellow-green"}).code, 1);
}

TEST_F(Lamp, ANegativeBallastIsRefused) {
  const Finished run = on_bench("MI4002G", {.fixture = {.port = "absent"}, .ballast = Ohms{-1}});
  EXPECT_EQ(run.code, 2);
  EXPECT_THAT(run.err, HasSubstr("ballast_ohms"));
}

using AbsoluteMaximum = Lamp;

TEST_F(AbsoluteMaximum, AboveItTheBenchIsAtFaultAndSwitchesOff) {
  VirtualSetup inside = holding("RG2004");
  inside.bench_faults = {"vdd:5.15"};
  const VirtualBench bench{inside};
  const Finished run = on_bench("RG2004", bench.setup());
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.out, HasSubstr("above the RG2004's absolute maximum"));
  EXPECT_TRUE(eventually([&] { return !bench.telemetry().powered; }));
  EXPECT_EQ(supply("MI2004A", {"--bench-fault", "vdd:5.15"}).code, 0);
}

TEST_F(AbsoluteMaximum, ASupplyThatMayBeWithinItIsNoError) {
  EXPECT_EQ(supply("RG2004", {"--strict"}).code, 0);
  const Words uno{"--board", "uno", "--bench-fault", "vdd:5.15", "--filter", "Supply.*:Pins.*"};
  EXPECT_EQ(run_virtual(uno, "RG2004").code, 0);
}

}  // namespace
}  // namespace lcdrig::test

#include <fmt/core.h>

#include <random>

#include "reports/clones/fingerprint.hpp"
#include "rig/testing/browser.hpp"

namespace lcdrig::test {
namespace {

using testing::Contains;

class Clones : public ProgramTest {
 protected:
  /// Makes every measurement and runs few cases, which is quick. Returns the fingerprint's file.
  std::string measure(const std::string& file, const Words& part, const std::string& cases = "Supply.*") {
    return characterize(file, Words{"--filter", cases, "--analyzer", "none"} + part);
  }

  std::string characterize(const std::string& file, const Words& part) {
    const Finished run =
        lcdrig(Words{"characterize", "--model", "MI1602K", "--bench", "virtual", "--json", "-"} + part);
    EXPECT_EQ(run.code, 0) << run.err;
    EXPECT_LE(run.json()["bench"]["time_s"], 45);
    return scratch.write(file, run.out);
  }

  /// What breaks if such a part replaces an ST7066U.
  std::string breakage(const Words& part, const std::string& cases = "Supply.*") {
    const Finished run = lcdrig({"compare", measure("st.json", {}, cases), measure("clone.json", part, cases),
                                 "--json", "-", "--html", "comparison.html"});
    EXPECT_EQ(run.code, 1);
    const Document comparison = run.json();
    std::string text;
    for (const Document& difference : comparison["differences"]) {
      if (difference["can_break_host"] == true) text += difference.dump();
    }
    return text;
  }

  static inline const Words kSlowClear{"--fault", "slow-clear:4000"};
};

TEST_F(Clones, OscillatorSpreadIsNoDifference) {
  EXPECT_EQ(lcdrig({"compare", measure("a/1.json", {"--fosc", "270"}),
                    measure("b/1.json", {"--fosc", "255", "--seed", "2"})})
                .code,
            0);
  measure("a/2.json", {"--fosc", "300", "--seed", "3"});
  measure("b/2.json", {"--fosc", "280", "--seed", "4"});
  EXPECT_EQ(lcdrig({"compare", "a", "b"}).code, 0);
  measure("b/3.json", kSlowClear);
  EXPECT_EQ(lcdrig({"compare", "a", "b"}).code, 1);
}

TEST_F(Clones, OnlyACameraTellsA02FromA00) {
  const Words a02{"--trait", "rom:A02", "--seed", "2"};
  const Fingerprint ours =
      load_json<Fingerprint>(measure("ours.json", {"--camera", "--fault", "dead-dot:1,7,3,2"}));
  ASSERT_EQ(ours.rom.value().glyphs.size(), kRomCodes);
  for (std::uint8_t code = 0x20; code < 0x7E; ++code)
    EXPECT_EQ(ours.rom.value().at(code), glyph(code)) << +code;

  measure("clone.json", a02 + Words{"--camera"});
  const Finished seen = lcdrig({"compare", "ours.json", "clone.json", "--html", "comparison.html"});
  EXPECT_EQ(seen.code, 1);
  EXPECT_THAT(seen.out, AllOf(HasSubstr("BREAKS    character_rom"), HasSubstr("0xDF"), HasSubstr("│█▀█  │"),
                              Not(HasSubstr("Not compared"))));
  EXPECT_THAT(load_in_browser(scratch.path("comparison.html")), HasSubstr("Both glyphs of 0xDF"));

  const Finished blind = lcdrig({"compare", "ours.json", measure("blind.json", a02), "--json", "-"});
  EXPECT_EQ(blind.code, 0);
  EXPECT_EQ(blind.json()["partial"], true);
  EXPECT_THAT(blind.out, HasSubstr("ROMs could not be compared"));
}

TEST_F(Clones, AnAip31066LosesCharacters) {
  EXPECT_THAT(breakage({"--controller", "AIP31066", "--name", "<script>"}),
              AllOf(HasSubstr("a driver that waits 40"), HasSubstr("loses characters")));
  EXPECT_THAT(load_in_browser(scratch.path("comparison.html")),
              AllOf(HasSubstr("SIMULATED"), HasSubstr("<svg"), HasSubstr("loses characters")));
  EXPECT_EQ(lcdrig({"report", "clone.json", "--html", "part.html"}).code, 0);
  EXPECT_THAT(load_in_browser(scratch.path("part.html")), HasSubstr("&lt;script&gt;"));
}

TEST_F(Clones, AnOledIsFarSlowerOnData) {
  EXPECT_THAT(breakage({"--controller", "OLED"}), HasSubstr("loses characters"));
}

TEST_F(Clones, ASlowClearBreaksOnlyHostsThatWaitForClear) {
  EXPECT_THAT(breakage(kSlowClear), AllOf(HasSubstr("Clear"), Not(HasSubstr("after data"))));
}

TEST_F(Clones, SlowInstructionsDoNotPassForASlowOscillator) {
  EXPECT_THAT(breakage({"--fault", "slow:ddram_address,52", "--fault", "slow:write_data,52"}),
              AllOf(HasSubstr("execution.other"), HasSubstr("execution.data")));
}

TEST_F(Clones, ABrokenInstructionIsNoDropIn) {
  const std::string cases = "ReturnHome.*:ExecutionTime.*write_data*";
  EXPECT_THAT(breakage({"--fault", "home-clears"}, cases), HasSubstr("ReturnHome."));
  EXPECT_THAT(breakage({"--controller", "OLED"}, cases),
              AllOf(HasSubstr("ExecutionTime."), Not(HasSubstr("check.ReturnHome.")),
                    Not(HasSubstr("readback.data"))))
      << "slow is not broken";
}

TEST_F(Clones, NoPartThatFailsARunIsADropIn) {
  const std::string good = characterize("good.json", {});
  const Document run = Document::parse(slurp(good))["conformance"];
  EXPECT_EQ(run["thorough"], true);
  EXPECT_THAT(checks_with(run, "fail"), testing::IsEmpty());
  EXPECT_EQ(lcdrig({"compare", good, good}).code, 0);
  for (const auto& [fault, finding] : {std::pair{"idd:4.0", "Supply.CurrentBelowMaximum"},
                                       {"reset-two-lines", "PowerOn."},
                                       {"busy-early:8", "check."},
                                       {"open:db3", "Pins."}}) {
    const Finished compared =
        lcdrig({"compare", good, characterize("bad.json", {"--fail-fast", "--fault", fault})});
    EXPECT_EQ(compared.code, 1) << fault;
    EXPECT_THAT(compared.out, AllOf(HasSubstr(finding), HasSubstr("no drop-in")));
  }
  EXPECT_EQ(lcdrig({"compare", good, measure("few.json", {}), "--json", "-"}).json()["verdict"],
            "inconclusive");
}

TEST_F(Clones, APartThatStopsTheProbesGetsAFingerprintWithNoMeasurements) {
  EXPECT_THAT(breakage({"--fault", "busy-hangs:500"}), HasSubstr("the busy flag does not fall"));
  EXPECT_EQ(lcdrig({"report", "clone.json", "--html", "part.html"}).code, 0);
  const Finished against = lcdrig(
      {"decode",
       LCDRIG_SOURCE "/rig/testing/released/3729985/reports/MI1602K/lots/PO-2/units/B2_20261221T030534Z.sr",
       "--against", "clone.json"});
  EXPECT_EQ(against.code, 2);
  EXPECT_THAT(against.err, HasSubstr("was not measured"));
}

TEST_F(Clones, AFaultOfTheBenchGivesNoFingerprint) {
  const Finished run = lcdrig({"characterize", "--model", "MI1602K", "--bench", "virtual", "--fail-fast",
                               "--bench-fault", "loose-probe:db5", "--json", "-"});
  EXPECT_EQ(run.code, 3);
  EXPECT_EQ(run.out, "");
}

TEST_F(Clones, NoOutputReplacesAnInputOrAnotherOutput) {
  const std::string before = slurp(measure("a.json", {}));
  EXPECT_EQ(lcdrig({"compare", "a.json", "a.json", "--json", "./a.json"}).code, 2);
  EXPECT_EQ(lcdrig({"compare", "a.json", "a.json", "--json", "out", "--html", "out"}).code, 2);
  EXPECT_EQ(lcdrig({"compare", "a.json", "a.json", "--json", "/dev/null", "--html", "/dev/null"}).code, 0);
  EXPECT_EQ(slurp(scratch.path("a.json")), before);
}

TEST_F(Clones, IdentificationKeepsToTheEvidence) {
  const auto identity = [&](const Words& part) {
    return load_json<Fingerprint>(measure("part.json", part)).identification.consistent_with;
  };
  EXPECT_THAT(identity({}), AllOf(Contains("ST7066U"), Not(Contains("AIP31066"))));
  EXPECT_THAT(identity({"--controller", "AIP31066"}),
              AllOf(Contains("AIP31066"), Contains("KS0066U"), Not(Contains("ST7066U"))));
  measure("known/odd.json", kSlowClear + Words{"--name", "our odd part"});
  EXPECT_THAT(identity(kSlowClear + Words{"--known", "known"}), Contains(HasSubstr("our odd part")));
  EXPECT_THAT(identity({"--known", "known"}), Not(Contains(HasSubstr("our odd part"))));
}

class RandomPart : public Clones, public testing::WithParamInterface<unsigned> {};

TEST_P(RandomPart, IsMeasuredToAStepWithEveryQuirk) {
  std::mt19937 random{GetParam()};
  const auto between = [&](unsigned low, unsigned high) {
    return low + static_cast<unsigned>(random() % (high - low + 1));
  };
  using enum Interval;
  const std::map<Interval, unsigned> truth{
      {enable_pulse_width, between(20, 450)}, {enable_cycle, between(300, 1200)},
      {address_setup, between(0, 300)},       {address_hold, between(0, 200)},
      {data_setup, between(0, 300)},          {data_hold, between(0, 200)},
      {read_data_delay, between(30, 380)}};
  Words part{"--seed", std::to_string(GetParam()), "--fosc", std::to_string(between(200, 340))};
  for (const auto& [interval, length] : truth)
    part = part + Words{"--trait", fmt::format("{}:{}", name(interval), length)};
  std::map<Quirk, Response> quirks;
  for (const Quirk quirk : all<Quirk>()) {
    const auto& responses = info(quirk).responses;
    quirks[quirk] = responses[random() % 2];
    part = part + Words{"--trait", fmt::format("{}:{}", name(quirk), name(quirks[quirk]))};
  }
  const auto found = load_json<Fingerprint>(measure("part.json", part));
  for (const auto& [quirk, response] : quirks)
    EXPECT_EQ(name(found.behaviour.at(quirk)), name(response)) << name(quirk);
  for (const auto& [interval, length] : truth) {
    const Threshold& threshold = found.thresholds.at(interval);
    ASSERT_TRUE(threshold.works()) << name(interval);
    EXPECT_GE(threshold.works()->count(), length) << name(interval);
    if (threshold.fails()) {
      EXPECT_LT(threshold.fails()->count(), length) << name(interval);
      // A step of the fixture, and the doubt that the circuit adds at both ends.
      EXPECT_LE(*threshold.works() - *threshold.fails(), 62.5ns + 48ns) << name(interval);
    } else {
      EXPECT_THAT(threshold.text(), HasSubstr("at most")) << name(interval);
    }
  }
}
INSTANTIATE_TEST_SUITE_P(, RandomPart, testing::Range(1U, 13U));

TEST_F(Clones, ProbingCausesNoContentionAndLeavesThePartGood) {
  const VirtualBench bench{good_setup()};
  const Words on_bench{"--model", "MI1602K", "--bench", bench_file(bench)};
  EXPECT_EQ(lcdrig(Words{"characterize", "--filter", "Interface.*"} + on_bench).code, 0);
  EXPECT_EQ(bench.telemetry().contentions, 0);
  EXPECT_FALSE(bench.telemetry().powered);
  EXPECT_EQ(lcdrig(Words{"run", "--filter", "-Sequences.*"} + on_bench).code, 0);
}

TEST_F(Clones, AWrongFingerprintIsRefusedWithTheCause) {
  const std::string good = slurp(measure("good.json", {}));
  for (const auto& [text, cause] : {std::pair{good.substr(0, 200), "not valid JSON"},
                                    {replaced(good, "fingerprint/1", "unit/1"), "unit"},
                                    {replaced(good, "fingerprint/1", "fingerprint/2"), "newer"},
                                    {replaced(good, "\"execution\"", "\"other\""), "execution"}}) {
    const Finished run = lcdrig({"compare", "good.json", scratch.write("bad.json", text)});
    EXPECT_EQ(run.code, 2) << cause;
    EXPECT_THAT(run.err, AllOf(HasSubstr("bad.json"), HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace lcdrig::test

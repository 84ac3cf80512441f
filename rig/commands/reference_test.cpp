#include "reports/records/reference_log.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class ReferenceCheck : public ProgramTest {
 protected:
  [[nodiscard]] Finished on(const VirtualSetup& setup, const Words& call) const {
    const VirtualBench bench{setup};
    const Document sensors =
        Document::parse(slurp(LCDRIG_SOURCE "/docs/benches/beaglelogic.json"))["sensors"];
    const std::string file =
        bench_file(bench, {{"reference_days", 30}, {"analyzer", nullptr}, {"sensors", sensors}});
    return lcdrig(call + Words{"--model", "MI1602K", "--serial", "REF", "--bench", file, "--json", "-"});
  }
  [[nodiscard]] Document bench_of_a_run() const {
    return on(good_setup(), {"run", "--filter", "Pins.*"}).json()["bench"];
  }
};

TEST_F(ReferenceCheck, IsDueUntilItPassesAndAgainOnceItHasDrifted) {
  EXPECT_EQ(bench_of_a_run()["reference_due"], true);
  const Document first = on(good_setup(), {"reference", "--repeat", "2"}).json();
  EXPECT_EQ(first["verdict"], "pass");
  Document bench = bench_of_a_run();
  EXPECT_EQ(bench["reference_checked"], first["started"]);
  EXPECT_FALSE(bench.contains("reference_due"));

  const Finished drifted = on(good_setup({"idd:0.9"}), {"reference", "--repeat", "2"});
  EXPECT_EQ(drifted.code, 1);
  EXPECT_NEAR(drifted.json()["readings"]["idd_ma"]["drift"], -0.3, 0.05);
  bench = bench_of_a_run();
  EXPECT_EQ(bench["reference_checked"], first["started"]);
  EXPECT_EQ(bench["reference_due"], true);
}

TEST_F(ReferenceCheck, ASimulatedOneNeverCountsForARealBench) {
  UnitRecord run{.verdict = Verdict::pass, .started = timestamp(), .vdd = Volts{5.0}};
  const ReferenceRecord simulated = judge_reference({run}, {});
  log_reference_check(scratch.path("b.json"), simulated);
  run.bench.kind = BenchKind::hardware;
  note_reference_check(scratch.path("b.json"), std::chrono::days{30}, run.bench);
  EXPECT_TRUE(run.bench.reference_due);
  EXPECT_EQ(run.bench.reference_checked, "");
  EXPECT_EQ(judge_reference({run}, {simulated}).readings.at(ReferenceRecord::Gauge::vdd).drift, std::nullopt);
}

TEST_F(ReferenceCheck, FailsOnAWideSpreadAndLapsesWithTime) {
  std::vector<UnitRecord> runs(
      2, UnitRecord{.verdict = Verdict::pass, .started = "2020-01-01T00:00:00.000Z", .vdd = Volts{5.0}});
  log_reference_check(scratch.path("b.json"), judge_reference(runs, {}));
  for (const int days : {1, 36500}) {
    BenchRecord bench;
    note_reference_check(scratch.path("b.json"), std::chrono::days{days}, bench);
    EXPECT_EQ(bench.reference_due, days == 1);
  }
  runs.back().vdd = Volts{4.8};
  EXPECT_THAT(judge_reference(runs, {}).reason, HasSubstr("vdd_v varies"));
}

}  // namespace
}  // namespace lcdrig::test

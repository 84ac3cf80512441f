// A real probe rings now and then.
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using Glitch = ProgramTest;

const Words kFewCases{"--filter", "March.*00:WriteData.*:Sequences.RandomWalk/8bit"};

Words ids_of(const Document& report) {
  Words ids;
  for (const Document& each : report["checks"]) ids.push_back(each["id"]);
  return ids;
}

TEST_F(Glitch, MakesTheRigRepeatThatCaseAndSaySo) {
  const Words usual = ids_of(run_virtual(kFewCases).json());
  for (const Words& bench :
       {Words{"--bench-fault", "probe-glitch:200"},
        Words{"--bench-fault", "probe-glitch:260", "--analyzer", "8ch", "--samplerate", "24M"},
        Words{"--bench-fault", "probe-glitch:200", "--analyzer", "buffered"}}) {
    const Finished run = run_virtual(kFewCases + bench);
    ASSERT_EQ(run.code, 0) << run.err;
    const Document report = run.json();
    EXPECT_EQ(report["bench"]["glitches"], 1) << bench[1];
    EXPECT_THAT(run.err, HasSubstr("a glitch on E"));
    EXPECT_THAT(report["checks"].dump(), HasSubstr("run again after a glitch on E"));
    EXPECT_THAT(ids_of(report), testing::UnorderedElementsAreArray(usual));
  }
}

TEST_F(Glitch, DoesNotSaveABadModule) {
  for (const Words& more : {Words{}, Words{"--fail-fast"}}) {
    const Finished run = run_virtual(Words{"--filter", "March.*00", "--fault", "ddram-stuck:0x27,5,1",
                                           "--bench-fault", "probe-glitch:200"} +
                                     more);
    EXPECT_EQ(run.code, 1) << run.err;
    EXPECT_THAT(check(run.json(), "March.CMinusOverDdramAndCgram/background_00")["message"],
                AllOf(HasSubstr("RAM is faulty"), HasSubstr("run again")));
  }
}

}  // namespace
}  // namespace lcdrig::test

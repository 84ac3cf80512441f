// A fault in one kind of strobe fails one case, and the diagnosis names the strobe.
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using StrobeFaults = ProgramTest;

TEST_F(StrobeFaults, FailOneCaseThatNamesTheStrobe) {
  const std::vector<std::array<std::string, 3>> faults{
      {"late-read:250", "BusTiming.ReadDataDelay", "read data delay"},
      {"long-address-setup:140", "BusTiming.AddressSetup", "set-up is 58.5 ns ± 18.5 ns"},
      {"long-cycle:1320", "BusTiming.EnableCycle", "E cycle"}};
  for (const auto& [fault, id, words] : faults) {
    const Document run = run_virtual({"--filter", "BusTiming.*", "--fault", fault}).json();
    Words failed = checks_with(run, "fail");
    std::erase_if(failed, [](const std::string& each) { return !each.starts_with("BusTiming."); });
    EXPECT_THAT(failed, testing::ElementsAre(id)) << fault;
    EXPECT_THAT(run["diagnosis"][0]["text"].get<std::string>(), testing::HasSubstr(words)) << fault;
  }
}

TEST_F(StrobeFaults, AGoodPartPassesWithoutAnAnalyzerAndTheReportSaysHowFar) {
  const Document run = run_virtual({"--filter", "BusTiming.*", "--analyzer", "none"}).json();
  EXPECT_EQ(run["verdict"], "pass");
  EXPECT_THAT(check(run, "BusTiming.DataHold")["message"].get<std::string>(),
              testing::HasSubstr("proved at 62.2 ns ± 22.1 ns"));
}

}  // namespace
}  // namespace lcdrig::test

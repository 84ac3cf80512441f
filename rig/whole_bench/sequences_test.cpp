// Faults that no catalogue lists, through the whole bench.
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using Unlisted = ProgramTest;

TEST_F(Unlisted, FaultsFailTheModuleAndAreNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"any=clear,if-ram=cgram,ram=cgram", "Clear, the next write goes to CGRAM"},
      {"any=entry-mode,ram=ddram", "the next write goes to DDRAM"},
      {"any=display-shift,id=1", "I/D has changed"},
      {"written=0xC3,byte.0=flip", "Write Data 0xC3"},
      {"code=0x9B,if-c=1,slow=150", "Set DDRAM Address 0x1B, BF stays high"},
      {"code=0x15,phase=flip", "nibble phase"}};
  for (const auto& [fault, words] : faults) {
    const Finished run =
        run_virtual({"--fault", "when:" + fault, "--filter", "Sequences.*", "--analyzer", "none"});
    EXPECT_EQ(run.code, 1) << fault;
    const Document diagnosis = run.json()["diagnosis"];
    ASSERT_EQ(diagnosis.size(), 1) << fault;
    EXPECT_THAT(diagnosis[0]["text"], HasSubstr(words));
  }
}

TEST_F(Unlisted, AStrobeThatFailsInOneModeIsNamedWithItsInterval) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"strobe=data-write,rs-hold=+65,if-c=1,lost", "RS hold is"},
      {"strobe=data-write,data-setup=+65,if-s=1,lost", "data set-up is"},
      {"strobe=instruction,data-hold=+65,if-b=1,lost", "data hold is"},
      {"strobe=instruction,rw-setup=+65,if-n=0,lost", "R/W set-up is"},
      {"strobe=data-read,pulse=+65,if-id=0,address.0=flip", "E is high for"},
      {"strobe=data-read,read-delay=+65,if-ram=cgram,late", "read data delay"},
      {"strobe=status-read,long-low=1000,if-f=1,id=flip", "E is low for as long as"},
      {"strobe=data-write,long-high=1000,if-dl=1,lost", "E is high for as long as"},
      {"strobe=status-read,rs-setup=+65,if-s=1,byte.7=0", "Return Home, BF reads low while the part is busy"},
      {"strobe=instruction,long-high=1000,if-n=1,n=1", "after an initialisation that ends with"},
      {"strobe=data-write,db0-3-low,if-d=0,lost", "DB0-3"}};
  for (const auto& [fault, words] : faults) {
    const Finished run = run_virtual(
        {"--fault", "when:" + fault, "--filter", "Sequences.Every*", "--analyzer", "none", "--fail-fast"});
    ASSERT_EQ(run.code, 1) << fault;
    EXPECT_THAT(run.json()["diagnosis"][0]["text"], HasSubstr(words));
  }
}

TEST_F(Unlisted, AFaultOfOneCodeAfterAnotherNeedsAThoroughRun) {
  const Words options{"--fault",    "when:code=0xD3,after=home,lost",
                      "--filter",   "Sequences.EveryCode*8bit",
                      "--analyzer", "none",
                      "--fail-fast"};
  EXPECT_EQ(run_virtual(options).code, 0);
  const Finished run = run_virtual(options + Words{"--thorough"});
  EXPECT_EQ(run.code, 1);
  EXPECT_THAT(run.json()["diagnosis"][0]["text"], HasSubstr("after Return Home, Set DDRAM Address 0x53, BF"));
}

TEST_F(Unlisted, WhatIsUndefinedIsRecordedAndNotJudged) {
  const Document report = run_virtual({"--trait", "cgram_upper_bits:ones", "--filter",
                                       "Sequences.EveryCodeAndByte/8bit", "--strict"})
                              .json();
  EXPECT_EQ(report["verdict"], "pass");
  EXPECT_THAT(check(report, "Sequences.EveryCodeAndByte/8bit")["message"], HasSubstr("CGRAM bits 7-5: ones"));
}

TEST_F(Unlisted, AQuickSampleOfGeneratedFaultsIsCaught) {
  const Document list =
      Document::parse(lcdrig({"faults", "--generated", "20", "--seed", "5", "--json", "-"}).out);
  int caught = 0;
  for (const Document& fault : list["faults"]) {
    const Finished run = run_virtual({"--fault", fault["spec"], "--fail-fast", "--analyzer", "none"});
    EXPECT_LE(run.code, 1) << fault.dump();
    caught += run.code == 1 || !checks_with(run.json(), "warn").empty() ? 1 : 0;
  }
  EXPECT_GE(caught, 18);
}

}  // namespace
}  // namespace lcdrig::test

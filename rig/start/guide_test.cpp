#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class FirstVerdict : public ProgramTest {
 protected:
  static VirtualSetup bare_uno() {
    VirtualSetup setup = good_setup();
    setup.board = Board::uno;
    setup.circuit = CircuitKind::jumpers;
    setup.bench_faults = {"other-sketch"};
    return setup;
  }
  [[nodiscard]] Finished fed(const std::string& input, const std::string& arguments) const {
    return Process{{"sh", "-c", input + " | \"$0\" " + arguments, "lcdrig"}, scratch.path()}.finish();
  }
};

TEST_F(FirstVerdict, ARehearsalLeadsPastAWrongWireToAVerdict) {
  Process start{{"lcdrig", "start", "--bench", "virtual", "--bench-fault", "crossed-wires:rs,e"},
                scratch.path(),
                Process::Terminal::pty};
  start.await("Which module is it?");
  start.type("2004A\r");
  EXPECT_THAT(start.await("Replace the sketch that is on it? [y/n]"), HasSubstr("generic-20x4"));
  start.type("y");
  EXPECT_THAT(start.await("press Enter (q stops)"),
              AllOf(HasSubstr("D10"), HasSubstr("┴"), HasSubstr("wiring-uno.svg")));
  start.type("\r");
  EXPECT_THAT(start.await("press Enter (q stops)"), HasSubstr("D8 goes to E (pin 6), not RS (pin 4)"));
  start.type("\r");
  EXPECT_THAT(start.await("press Enter (q stops)"), HasSubstr("Turn the trimmer"));
  start.type("\r");
  start.await("[y/n]");
  start.type("n");
  start.await("Does every dot show?");
  start.type("n");
  start.await("Reject this unit? [y/n]");
  start.type("y");
  const Finished finished = start.finish();
  EXPECT_EQ(finished.code, 1);
  EXPECT_THAT(finished.out, AllOf(HasSubstr("(simulated)"), HasSubstr("lcdrig bundle")));
  EXPECT_THAT(slurp(scratch.path("lcdrig-reports/generic-20x4/wiring-uno.svg")), HasSubstr("Arduino Uno"));
  EXPECT_EQ(lcdrig({"run", "--model", "generic-20x4", "--bench", "bench.json"}).code, 3);
}

TEST_F(FirstVerdict, WithYesItFlashesAPortAndWritesABenchFileThatWorks) {
  const VirtualBench bench{bare_uno()};
  const std::string other = scratch.write("bench.json", "someone else's");
  const Finished start = lcdrig(
      {"start", "--port", bench.setup().fixture.port, "--board", "uno", "--model", "MI1602K", "--yes"});
  ASSERT_EQ(start.code, 0) << start.err;
  EXPECT_THAT(start.out, AllOf(HasSubstr("WARNING"), HasSubstr("SIMULATED"), HasSubstr("Nobody looked"),
                               Not(HasSubstr("?"))));
  EXPECT_EQ(slurp(other), "someone else's");
  EXPECT_EQ(lcdrig({"run", "--model", "MI1602K", "--bench", "bench-2.json", "--filter", "Interface.*"}).code,
            0);
}

TEST_F(FirstVerdict, TheSketchStaysUnlessItsOwnerAgrees) {
  const VirtualBench bench{bare_uno()};
  const Finished start = fed("echo n", "start --model generic-16x2 --port " + bench.setup().fixture.port);
  EXPECT_EQ(start.code, 3);
  EXPECT_THAT(start.err, HasSubstr("left as it is"));
  EXPECT_THAT(lcdrig({"run", "--model", "MI1602K", "--bench", bench_file(bench)}).err,
              HasSubstr("does not answer"));
}

TEST_F(FirstVerdict, WithNobodyToAskItEnds) {
  EXPECT_EQ(fed("true", "start --bench virtual").code, 3);
  EXPECT_EQ(fed("yes nonsense", "start --bench virtual").code, 2);
  const Finished wrong = lcdrig({"start", "--bench", "virtual", "--yes", "--bench-fault", "rw-grounded"});
  EXPECT_EQ(wrong.code, 3);
  EXPECT_THAT(wrong.err, HasSubstr("tied to ground"));
  EXPECT_EQ(lcdrig({"start", "--fault", "open:db3"}).code, 2);
}

TEST_F(FirstVerdict, RunAsksAboutTheGlassOnlyWithLook) {
  const std::string run = "run --model MI1602K --bench virtual --filter 'Glass.*' --look --json -";
  EXPECT_EQ(fed("yes", run).json()["looked"], true);
  const Document blank = fed("printf '%s\\n' n n y", run).json();
  EXPECT_EQ(blank["verdict"], "fail");
  EXPECT_THAT(blank["diagnosis"].dump(), HasSubstr("need a negative one"));
  EXPECT_EQ(fed("true", run).code, 3);
}

TEST_F(FirstVerdict, FourAnswersPassEveryCaseOfTheGlassAndANoLeadsToTheCase) {
  const auto answered = [&](const std::string& answers) {
    return fed("printf '%s\\n' " + answers,
               "run --model MI1602K --bench virtual --filter 'Glass.*' --look --json -")
        .json();
  };
  const auto of_the_glass = testing::StartsWith("Glass.");
  EXPECT_THAT(checks_with(answered("y y y y"), "pass"), testing::Contains(of_the_glass).Times(13));
  // No to the third look; then yes to the rows and to the characters, and no to the cursor, which is
  // confirmed.
  EXPECT_EQ(checks_with(answered("y y n y y n y"), "fail"), Words{"Glass.Cursor"});
  // No to the characters; then yes to each page of ASCII, and no to those that differ from ROM to ROM.
  EXPECT_EQ(checks_with(answered("y y y n y y y n"), "warn"), Words{"Glass.CharacterSet"});
}

}  // namespace
}  // namespace lcdrig::test

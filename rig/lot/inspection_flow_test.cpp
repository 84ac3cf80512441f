// The inspector's job, through a pty.
#include <csignal>
#include <thread>

#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

/// The questions about the glass of a good module.
constexpr int kLooks = 4;

class Inspection : public ProgramTest {
 protected:
  void open(int size, const Words& more = {"--virtual"}) const {
    ASSERT_EQ(lcdrig(Words{"lot", "open", "--model", "MI1602K", "--supplier", "Acme", "--order", "PO/7",
                           "--size", std::to_string(size)} +
                     more)
                  .code,
              0);
  }
  static Words inspect(const Words& more) {
    return Words{"lcdrig", "lot", "inspect", "PO/7", "--bench", "virtual", "--analyzer", "none"} + more;
  }
  [[nodiscard]] Document decision() const { return lcdrig({"lot", "decide", "PO/7", "--json", "-"}).json(); }
};

TEST_F(Inspection, PlansAreGivenWithTheClassesThatTheModelHas) {
  const Document plan = lcdrig({"lot", "plan", "--model", "MI4002G", "--size", "1000", "--severity",
                                "tightened", "--json", "-"})
                            .json();
  EXPECT_EQ(
      plan["plans"],
      Document::parse(
          R"({"major": {"aql": 0.65, "n": 125, "ac": 1, "re": 2}, "minor": {"aql": 1.5, "n": 80, "ac": 2, "re": 3}})"));
  EXPECT_EQ(lcdrig({"lot", "plan", "--model", "DM-LCD2004-440", "--size", "10"}).code, 2);
  EXPECT_EQ(lcdrig({"lot", "plan", "--model", "RG2004", "--size", "0"}).code, 2);
}

TEST_F(Inspection, SurvivesAKillAnEmptySocketAndADuplicate) {
  open(3);
  {
    Process first{inspect({"--no-look", "--plant", "B=empty-socket"}), scratch.path(),
                  Process::Terminal::pty};
    first.await("Unit 1 of 3. Seat it");
    first.type("A\r\n");
    EXPECT_THAT(first.await("Unit 2 of 3"), AllOf(HasSubstr("████"), HasSubstr("PASS"),
                                                  HasSubstr("safe to unplug"), HasSubstr("1 of 3")));
    first.type("B\r");
    EXPECT_THAT(first.await("Unit 2 of 3"), AllOf(HasSubstr("socket is empty"), HasSubstr("does not count")));
    first.type("B\r");
    first.await("do not unplug");
    first.signal(SIGKILL);
  }
  Process second{inspect({"--no-look"}), scratch.path(), Process::Terminal::pty};
  second.await("Unit 2 of 3");
  second.type("A\r");
  EXPECT_THAT(second.await("Test it again? [y/n]"), HasSubstr("tested already, and passed"));
  second.type("n");
  for (const auto* serial : {"B\r", "../<b>=C\r"}) {
    second.await("Seat it");
    second.type(serial);
  }
  const Finished finished = second.finish();
  EXPECT_EQ(finished.code, 0);
  EXPECT_THAT(finished.out, AllOf(HasSubstr("ACCEPT"), HasSubstr("no operator to look")));
  const Document lot = decision();
  EXPECT_EQ(lot["units"][2]["serial"], "../<b>=C");
  EXPECT_EQ(lot["units"][0]["attempts"].size(), 1);
  EXPECT_EQ(lot["bench_errors"].size(), 1);
}

TEST_F(Inspection, ARetestIsKeptAndOnlyAWaiverClearsTheUnit) {
  open(2);
  Process loop{inspect({"--no-look", "--plant", "A=open:db3"}), scratch.path(), Process::Terminal::pty};
  loop.await("Seat it");
  loop.type("A\r");
  EXPECT_THAT(loop.await("Seat it"),
              AllOf(HasSubstr("DB3 (pin 12) is open"), HasSubstr("certain to be REJECTED")));
  loop.type("A\r");
  loop.await("[y/n]");
  loop.type("y");
  loop.await("Type the reason");
  loop.type("reseated\r");
  loop.await("Seat it");
  loop.type("q\r");
  EXPECT_EQ(loop.finish().code, 1);
  EXPECT_EQ(decision()["decision"], "reject");
  EXPECT_EQ(decision()["units"][0]["attempts"][1]["lot"]["retest_reason"], "reseated");
  EXPECT_THAT(lcdrig({"lot", "waive", "PO/7", "--serial", "A", "--reason", "bent pin"}).out,
              AllOf(HasSubstr("INCOMPLETE"), HasSubstr("bent pin")));
}

TEST_F(Inspection, TheOperatorJudgesTheGlassAndRecordsCosmeticDefects) {
  open(2);
  Process loop{inspect({"--number"}), scratch.path(), Process::Terminal::pty};
  loop.await("Mark it 0001");
  loop.type("\r");
  loop.await("Cosmetic defects?");
  loop.type("?\r");
  EXPECT_THAT(loop.await("Cosmetic defects?"), HasSubstr("12   minor     scratch"));
  loop.type("0002\r");  // The next label, scanned too soon.
  loop.await("Record missing or wrong part? [y/n]");
  loop.type("n");
  loop.await("Cosmetic defects?");
  loop.type("12\r");
  loop.await("Record scratch? [y/n]");
  loop.type("y");
  EXPECT_THAT(loop.await("[y/n]"), HasSubstr("█████  █████"));
  loop.type("SCANNED-n\r");
  std::this_thread::sleep_for(7s);  // Longer than the fixture stays on for a silent host.
  std::string pictures;
  for (int look = 1; look < kLooks; ++look) {
    loop.type("y");
    pictures += loop.await("[y/n]");
  }
  loop.type("Y");
  loop.await("Defects on the lit glass?");
  loop.type("\r");
  EXPECT_THAT(pictures, AllOf(HasSubstr("1ABCDEFGHIJKLMN_"), HasSubstr("123456789:;<"),
                              HasSubstr("and then like this")));
  EXPECT_THAT(loop.await("Mark it 0002"), HasSubstr("minor defect: scratch"));
  loop.type("\r");
  loop.await("Cosmetic defects?");
  loop.type("\r");
  loop.await("all go off? [y/n]");
  loop.type("n");
  loop.await("Does every dot show?");
  loop.type("n");
  loop.await("Reject this unit? [y/n]");
  loop.type("y");
  EXPECT_EQ(loop.finish().code, 1);
  const Document lot = decision();
  EXPECT_EQ(lot["units"][0]["defect_class"], "minor");
  EXPECT_EQ(lot["units"][0]["attempts"][0]["looked"], true);
  EXPECT_EQ(lot["units"][1]["attempts"][0]["failed_checks"], Document{"Glass.AllDotsOn"});
}

TEST_F(Inspection, ASlipOrASlowScannerRejectsNothing) {
  open(1);
  Process loop{inspect({"--number", "--by", "Inspector A"}), scratch.path(), Process::Terminal::pty};
  loop.await("Mark it 0001");
  loop.type("\r");
  loop.await("Cosmetic defects?");
  loop.type("\r");
  EXPECT_THAT(loop.await("all go off? [y/n]"), Not(HasSubstr("goes back")));
  for (const char key : std::string{"SNY03\r"}) {
    loop.type(std::string{key});
    std::this_thread::sleep_for(300ms);
  }
  loop.type("y");
  EXPECT_THAT(loop.await("showing faintly? (b goes back) [y/n]"), Not(HasSubstr("Reject")));
  loop.type("b");
  loop.await("all go off? [y/n]");
  loop.type("n");
  loop.await("Does every dot show? (b goes back) [y/n]");
  loop.type("n");
  loop.await("Reject this unit? [y/n]");
  loop.type("n");
  loop.await("Does every dot show? (b goes back) [y/n]");
  loop.type("b");
  loop.await("all go off? [y/n]");
  for (int look = 1; look < kLooks; ++look) {
    loop.type("y");
    loop.await("[y/n]");
  }
  loop.type("y");
  loop.await("Defects on the lit glass?");
  loop.type("b\r");
  loop.await("these characters? (b goes back) [y/n]");
  loop.type("y");
  loop.await("Defects on the lit glass?");
  loop.type("\r");
  EXPECT_EQ(loop.finish().code, 0);
  const Document attempt = decision()["units"][0]["attempts"][0];
  EXPECT_EQ(attempt["lot"]["inspector"], "Inspector A");
  const auto units = scratch.path() + "/lcdrig-reports/MI1602K/lots/" + file_name_for("PO/7") + "/units/";
  const Document report = Document::parse(read_file(units + attempt["report"].get<std::string>(), 1 << 24));
  EXPECT_THAT(checks_with(report, "pass"), testing::Contains("Glass.AllDotsOn").Times(1));
  for (const char* id : {"Glass.AllDotsOn", "Glass.AllDotsOff"})
    EXPECT_EQ(check(report, id)["message"], "run again as the operator went back");
}

TEST_F(Inspection, ADefectOfTheLitGlassIsAskedAboutWhileItIsLit) {
  open(1);
  Process loop{inspect({"--camera"}), scratch.path(), Process::Terminal::pty};
  loop.await("Seat it");
  loop.type("WRONG\r");
  loop.await("Cosmetic defects?");
  loop.type("?\r");
  EXPECT_THAT(loop.await("Cosmetic defects?"), AllOf(HasSubstr("scratch"), Not(HasSubstr("pinhole"))));
  loop.type("b\r");
  loop.await("Seat it");
  loop.type("A\r");
  loop.await("Cosmetic defects?");
  loop.type("\r");
  EXPECT_THAT(loop.await("Defects on the lit glass?"),
              AllOf(HasSubstr("pinhole"), Not(HasSubstr("safe to unplug"))));
  loop.type("1\r");
  loop.await("Record spot or pinhole on the glass? [y/n]");
  loop.type("y");
  EXPECT_EQ(loop.finish().code, 1);
  const Document lot = decision();
  ASSERT_EQ(lot["units"].size(), 1);
  EXPECT_EQ(lot["units"][0]["serial"], "A");
  EXPECT_EQ(lot["units"][0]["defect_class"], "minor");
}

/// One module that stays in the socket of a bench that a file describes.
class SeatedModule : public Inspection {
 protected:
  void SetUp() override { open(3); }
  /// `feed` is a shell command whose output is the standard input. It can read what lcdrig prints from log.
  [[nodiscard]] Finished fed_by(const std::string& feed, const std::string& options = "") const {
    const std::string script =
        ": >log; (" + feed + R"() | "$0" lot inspect PO/7 --bench "$1" )" + options + " >log";
    Finished finished = Process{{"sh", "-c", script, "lcdrig", bench_file(bench)}, scratch.path()}.finish();
    finished.out = read_file(scratch.path() + "/log", 1 << 20);
    return finished;
  }
  static std::string after_the_verdict_of(const std::string& serial) {
    return "for i in $(seq 1200); do grep -q 'PASS  " + serial + "' log && break; sleep 0.1; done; ";
  }

  VirtualBench bench{[] {
    VirtualSetup setup = good_setup();
    setup.analyzer = VirtualAnalyzer::none;
    return setup;
  }()};
};

TEST_F(SeatedModule, SerialsThatWereWaitingDoNotMakeThreeUnitsOfIt) {
  const Finished finished = fed_by(R"(printf 'A\nB\nC\n')");
  EXPECT_EQ(finished.code, 2);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("before the last verdict"), HasSubstr("--serials")));
  EXPECT_EQ(decision()["units"].size(), 1);
}

TEST_F(SeatedModule, NorDoesAStreamOfEnters) {
  write_file(scratch.path() + "/list.txt", "A\nB\nC\n");
  EXPECT_EQ(fed_by("yes ''", "--number").code, 2);
  EXPECT_EQ(decision()["units"].size(), 1);
  EXPECT_EQ(fed_by("yes ''", "--serials list.txt").code, 2);
  EXPECT_EQ(decision()["units"].size(), 2);
}

TEST_F(SeatedModule, AHandlerThatWaitsForEachVerdictIsBelieved) {
  const Finished finished =
      fed_by("echo A; " + after_the_verdict_of("A") + "echo B; " + after_the_verdict_of("B") + "echo C");
  EXPECT_EQ(finished.code, 0) << finished.err;
  EXPECT_THAT(finished.out, HasSubstr("ACCEPT"));
}

TEST_F(SeatedModule, ASerialListWaitsForEachChange) {
  write_file(scratch.path() + "/list.txt", std::string{"\xFF\xFE"
                                                       "A\0\r\0\n\0a\0\r\0\n\0B\0",
                                                       16});
  Process loop{{"lcdrig", "lot", "inspect", "PO/7", "--no-look", "--serials", "list.txt", "--bench",
                bench_file(bench)},
               scratch.path(),
               Process::Terminal::pty};
  loop.await("Unit 1 of 3. Seat A.");
  loop.type("\r\r\r");
  loop.await("Unit 2 of 3. Seat B.");
  loop.type("q\r");
  EXPECT_EQ(loop.finish().code, 1);
  EXPECT_EQ(decision()["units"].size(), 1);
}

TEST_F(Inspection, TheVirtualBenchTakesAListAndSaysWhyItTestsNothing) {
  open(2);
  const auto fed = [&](const std::string& lines) {
    return Process{{"sh", "-c", R"(printf "$1" | "$0" lot inspect PO/7 --bench virtual --analyzer none)",
                    "lcdrig", lines},
                   scratch.path()}
        .finish()
        .out;
  };
  EXPECT_THAT(fed(""), HasSubstr("No unit was tested: the input ended"));
  EXPECT_THAT(fed("\xEF\xBB\xBFsn1\nSN1\nSn1\n"), AllOf(HasSubstr("INCOMPLETE"), Not(HasSubstr("No unit"))));
  EXPECT_THAT(fed("sn1\n"), HasSubstr("No unit was tested: each serial that came had been tested"));
  EXPECT_THAT(fed("sn1\nsn2\n"), HasSubstr("ACCEPT"));
  EXPECT_THAT(fed("sn3\n"), HasSubstr("No unit was tested: the sample is complete"));
}

TEST_F(Inspection, TheInspectorCanSayThatAnEmptySocketIsADeadUnit) {
  open(1);
  const Words empty{"--plant", "A=empty-socket"};
  Process loop{inspect(Words{"--no-look"} + empty + empty + empty), scratch.path(), Process::Terminal::pty};
  for (const std::string answer : {"", "n", "y"}) {
    loop.await("Seat it");
    loop.type("A\r");
    if (answer.empty()) continue;
    loop.await("[y/n]");
    loop.type(answer);
  }
  EXPECT_EQ(loop.finish().code, 1);
  const Document lot = decision();
  EXPECT_EQ(lot["bench_errors"].size(), 2);
  EXPECT_EQ(lot["units"][0]["defect_class"], "critical");
}

TEST_F(Inspection, SomeoneWhoPipesTheOutputIsStillAsked) {
  open(2);
  Process loop{{"sh", "-c", R"("$0" lot inspect PO/7 --bench virtual | cat)", "lcdrig"},
               scratch.path(),
               Process::Terminal::pty};
  loop.await("Seat it");
  loop.type("q\r");
  EXPECT_THAT(loop.finish().out, HasSubstr("INCOMPLETE"));
  EXPECT_THAT(decision()["units"], testing::IsEmpty());
}

TEST_F(Inspection, TwoBenchesShareALot) {
  open(4);
  Process one{inspect({"--number"}), scratch.path()};
  Process two{inspect({"--number"}), scratch.path()};
  EXPECT_THAT(one.finish().out, HasSubstr("PASS"));
  EXPECT_THAT(two.finish().out, HasSubstr("PASS"));
  const Document lot = decision();
  EXPECT_EQ(lot["decision"], "accept");
  for (const Document& unit : lot["units"]) EXPECT_EQ(unit["attempts"].size(), 1);
}

TEST_F(Inspection, VirtualResultsNeverEnterAHardwareLot) {
  open(2, {});
  EXPECT_THAT((Process{inspect({}), scratch.path()}.finish().err), HasSubstr("never enter a hardware lot"));
  const VirtualBench bench{good_setup()};
  const Finished disguised = Process{{"sh", "-c", R"(echo A | "$0" lot inspect PO/7 --bench "$1")", "lcdrig",
                                      bench_file(bench, {{"kind", "hardware"}})},
                                     scratch.path()}
                                 .finish();
  EXPECT_EQ(disguised.code, 2);
  EXPECT_THAT(decision()["units"], testing::IsEmpty());
}

}  // namespace
}  // namespace lcdrig::test

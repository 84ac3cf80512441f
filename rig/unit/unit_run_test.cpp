// No good module is failed, and no fault of the bench is held against the module.
#include <csignal>

#include "fixtures/virtual/faults/faults.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using testing::Contains;
using testing::IsEmpty;

template <class Target>
Words examples(const std::vector<FaultKind<Target>>& kinds) {
  Words specs;
  for (const auto& kind : kinds) {
    if (!kind.needs_camera && !kind.needs_jumpers) specs.push_back(kind.with(kind.example));
  }
  return specs;
}

class WithFault : public ProgramTest, public testing::WithParamInterface<std::string> {};
const auto by_kind = [](const auto& each) { return test_name(each.param.substr(0, each.param.find(':'))); };

class BenchFault : public WithFault {};
INSTANTIATE_TEST_SUITE_P(, BenchFault, testing::ValuesIn(examples(bench_fault_kinds())), by_kind);

TEST_P(BenchFault, IsAnErrorThatSaysWhatToCheckUnlessTheRunRecovers) {
  const std::map<std::string, std::string> advice{{"empty-socket", "socket is empty"},
                                                  {"loose-probe", "probe on DB5 (channel P8_41)"},
                                                  {"swapped-probes", "DB4 (channel P8_44) and DB6"},
                                                  {"loose-sense-wire", "disagree on DB2"},
                                                  {"floating-sense-wire", "disagree on DB2"},
                                                  {"pulled-up-socket", "socket is empty"},
                                                  {"stuck-switch", "VDD stays at 5.0"},
                                                  {"slow-supply", "supply switch faster"},
                                                  {"loose-drive-wire", "disagree on DB2"},
                                                  {"dropped-samples", "dropped samples"},
                                                  {"analyzer-clock", "its rate"},
                                                  {"analyzer-gone", "analyzer stopped"},
                                                  {"analyzer-silent", "gone silent"},
                                                  {"dead-serial", "stopped answering"},
                                                  {"fixture-reset", "was reset"},
                                                  {"fixture-unplugged", "USB cable"},
                                                  {"wrong-firmware", "lcdrig flash"},
                                                  {"other-sketch", "lcdrig flash"},
                                                  {"ringing-probe", "keeps seeing glitches on E"},
                                                  {"vdd", "bench's supply"}};
  const auto expected = advice.find(GetParam().substr(0, GetParam().find(':')));
  Process process{{"lcdrig", "run", "--model", "MI1602K", "--bench", "virtual", "--json", "-",
                   "--bench-fault", GetParam()},
                  scratch.path()};
  const Finished run = process.finish();
  EXPECT_FALSE(process.left_something());
  EXPECT_EQ(json_files_in(scratch.path()).size(), 1);
  if (expected == advice.end()) {
    // An operation that ran twice would have put the analyzer out of step.
    EXPECT_EQ(run.code, 0) << run.err;
    EXPECT_EQ(run.json()["bench"]["retries"] > 0, GetParam().find("-serial") != std::string::npos);
    return;
  }
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.json()["error"], HasSubstr(expected->second));
  EXPECT_THAT(run.json()["diagnosis"], IsEmpty());
}

using Benches = ProgramTest;

TEST_F(Benches, EverySingleFaultOnTheDataLinesGetsItsPins) {
  for (int line = 0; line < 8; ++line) {
    const std::string signal = "db" + std::to_string(line);
    for (const std::string kind :
         {"open:", "stuck-low:", "stuck-high:", "dead-input:", "dead-output:", "bridge:e,"}) {
      const Document pins = kind == "bridge:e," ? Document{9 + line, 8} : Document{9 + line};
      EXPECT_EQ(run_virtual({"--fault", kind + signal, "--analyzer", "none"}).json()["diagnosis"][0]["pins"],
                pins)
          << kind << signal;
    }
  }
}

TEST_F(Benches, AReadDelayFailsOnlyBeyondWhatASlowEdgeOfEExplains) {
  const auto outcome = [&](const std::string& delay, const std::string& circuit = "rev-a") {
    const Finished run =
        run_virtual({"--filter", "ReadData.*", "--circuit", circuit, "--trait", "read_data_delay:" + delay});
    return check(run.json(), "timing.read_data_delay")["outcome"];
  };
  EXPECT_EQ(outcome("80", "rev-b"), "pass");
  EXPECT_EQ(outcome("104", "rev-b"), "unresolved");
  EXPECT_EQ(outcome("112", "rev-b"), "fail");
  EXPECT_EQ(outcome("112"), "unresolved");
  EXPECT_EQ(outcome("135"), "fail");
}

TEST_F(Benches, ASlowAnalyzerMayMissAFlagThatFallsLateInARead) {
  const Finished run =
      run_virtual({"--fosc", "337", "--seed", "1592779593", "--samplerate", "1M", "--analyzer", "8ch",
                   "--trait", "read_data_delay:50", "--trait", "undefined:random"},
                  "MI4002G");
  EXPECT_EQ(run.code, 0) << run.err;
  EXPECT_EQ(run_virtual({"--samplerate", "1M", "--bench-fault", "loose-probe:db7"}).code, 3);
}

struct Variant {
  Words options, skipped;
};
class LesserBench : public ProgramTest, public testing::WithParamInterface<Variant> {};
INSTANTIATE_TEST_SUITE_P(, LesserBench,
                         testing::Values(Variant{{"--analyzer", "none"},
                                                 {"timing.enable_cycle", "protocol.write_while_busy"}},
                                         Variant{{"--analyzer", "8ch", "--samplerate", "24M"}, {}},
                                         Variant{{"--samplerate", "12M"}, {}},
                                         Variant{{"--samplerate", "1M"}, {"BusTiming.EnablePulseWidth"}},
                                         Variant{{"--analyzer", "buffered"}, {}},
                                         Variant{{"--no-power-switch"}, {"PowerOn.ClearsTheDisplay"}},
                                         Variant{{"--no-current-sensor"}, {"Supply.CurrentBelowMaximum"}}),
                         [](const auto& each) { return test_name(each.param.options.back()); });

TEST_P(LesserBench, RunsWhatItCanAndSkipsTheRestWithAReason) {
  const Document good = run_virtual(GetParam().options).json();
  EXPECT_EQ(good["verdict"], "pass") << good.value("error", "");
  EXPECT_EQ(check(good, "readback.data")["outcome"], "pass");
  EXPECT_EQ(check(good, "ExecutionTime.IsWithinTheLimit/clear_display_4bit")["outcome"], "pass");
  EXPECT_NEAR(good["oscillator_khz"].get<double>(), 270, 5);
  for (const std::string& id : GetParam().skipped) {
    EXPECT_EQ(check(good, id)["outcome"], "skipped") << id;
    EXPECT_THAT(check(good, id)["message"], Not(IsEmpty()));
  }
  const Document bad =
      run_virtual(GetParam().options + Words{"--fault", "slow-clear:2300", "--fault", "ddram-stuck:0x4b,1,1",
                                             "--filter", "WriteData.*"})
          .json();
  EXPECT_THAT(checks_with(bad, "fail"),
              testing::IsSupersetOf({"busy.execution_time", "WriteData.StoresEveryBit/8bit"}));
}

class OnABench : public ProgramTest {
 protected:
  [[nodiscard]] Words call(const Document& changes = Document::object()) const {
    return {"lcdrig", "run", "--model", "MI1602K", "--json", "-", "--bench", bench_file(bench, changes)};
  }
  [[nodiscard]] Finished run(const Words& options, const Document& changes = Document::object()) const {
    return Process{call(changes) + options, scratch.path()}.finish();
  }
  [[nodiscard]] bool powered(bool wanted) const {
    return eventually([&] { return bench.telemetry().powered == wanted; });
  }

  VirtualBench bench{good_setup()};
};

TEST_F(OnABench, NoFileCanPassASimulatorOffAsHardware) {
  EXPECT_EQ(run({"--filter", "Pins.*"}, {{"kind", "hardware"}}).json()["bench"]["kind"], "virtual");
}

TEST_F(OnABench, ARunNeverDrivesAgainstTheModuleOrOverrunsTheUart) {
  EXPECT_EQ(run({}).code, 0);
  EXPECT_EQ(bench.telemetry().contentions, 0);
  EXPECT_EQ(bench.telemetry().uart_overruns, 0);
  EXPECT_FALSE(bench.telemetry().powered);
}

TEST_F(OnABench, ThePollDelayIsHonoured) {
  const Document report = run({"--filter", "*write_data*"}, {{"poll_delay_us", 80}}).json();
  EXPECT_EQ(report["verdict"], "pass");
  EXPECT_THAT(checks_with(report, "skipped"),
              testing::IsSupersetOf(
                  {"BusyFlag.IsRaisedBy/write_data_8bit", "ExecutionTime.IsWithinTheLimit/write_data_8bit"}));
}

TEST_F(OnABench, ASignalEndsTheRunWithThePowerOffAndTheResultsSaved) {
  for (const int number : {SIGINT, SIGTERM}) {
    Process process{call(), scratch.path()};
    ASSERT_TRUE(powered(true));
    process.signal(number);
    const Finished ended = process.finish();
    EXPECT_EQ(ended.code, 3);
    EXPECT_THAT(ended.json()["error"], HasSubstr("interrupted"));
    EXPECT_FALSE(bench.telemetry().powered);
    EXPECT_FALSE(process.left_something());
  }
  EXPECT_EQ(json_files_in(scratch.path("lcdrig-reports")).size(), 2);
}

TEST_F(OnABench, TheFixtureSwitchesOffWhenItsHostIsKilled) {
  Process process{call(), scratch.path()};
  ASSERT_TRUE(powered(true));
  process.signal(SIGKILL);
  process.finish();
  EXPECT_TRUE(powered(false));
  EXPECT_TRUE(eventually([&] { return !process.left_something(); }));
}

TEST_F(OnABench, ASecondRunIsRefusedOrWaits) {
  Process first{call(), scratch.path()};
  ASSERT_TRUE(powered(true));
  first.signal(SIGSTOP);
  const Finished refused = run({});
  Process patient{call() + Words{"--wait", "5min", "--filter", "Pins.*"}, scratch.path()};
  first.signal(SIGCONT);
  EXPECT_EQ(refused.code, 3);
  EXPECT_THAT(refused.err, HasSubstr("in use by another run"));
  EXPECT_EQ(first.finish().code, 0);
  EXPECT_EQ(patient.finish().code, 0);
}

TEST_F(OnABench, AFullDiskIsAnErrorAndLeavesNoPartialReport) {
  const Finished full =
      Process{Words{"prlimit", "--fsize=2000"} + call() + Words{"--filter", "Pins.*"}, scratch.path()}
          .finish();
  EXPECT_EQ(full.code, 3);
  EXPECT_THAT(full.json()["error"], HasSubstr("free space"));
  EXPECT_THAT(checks_with(full.json(), "pass"), Contains("Pins.NoneIsOpen"));
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path("lcdrig-reports/MI1602K")));
}

TEST_F(OnABench, AMalformedBenchFileNamesTheFileTheFieldAndTheChoices) {
  const std::vector<std::pair<Document, std::string>> changes{
      {{{"fixture", nullptr}}, "field fixture: is missing"},
      {{{"kind", "real"}}, "virtual, hardware"},
      {{{"analyser", 1}}, "the fields here are schema, name"},
      {{{"analyzer", {{"driver", "fx3"}}}}, "fx2lafw"},
      {{{"analyzer", {{"channels", {{"e", "D99"}}}}}}, "P8_45, P8_46"},
      {{{"analyzer", {{"channels", {{"rw", nullptr}}}}}}, "analyzer.channels: lacks R/W"},
      {{{"analyzer", {{"samplerate_hz", 2e8}}}}, "up to 100 MHz"}};
  for (const auto& [change, message] : changes) {
    const Finished refused = run({}, change);
    EXPECT_EQ(refused.code, 2) << message;
    EXPECT_THAT(refused.err, AllOf(HasSubstr(bench_file(bench)), HasSubstr(message)));
  }
  EXPECT_THAT(run({"--fault", "open:e"}).err, HasSubstr("only to --bench virtual"));
  EXPECT_EQ(run({}, {{"fixture", {{"port", scratch.path("no-such-port")}}}}).code, 3);
}

TEST_F(OnABench, AnAnalyzerThatWatchesSomethingElseIsTheBenchsFault) {
  const Document channels{{"e", "D0"},      {"rs", "D1"},     {"rw", "D2"},    {"db4", "D4"},
                          {"db5", "D5"},    {"db6", "D6"},    {"db7", "D7"},   {"db0", nullptr},
                          {"db1", nullptr}, {"db2", nullptr}, {"db3", nullptr}};
  const Finished ended =
      run({}, {{"analyzer",
                {{"driver", "demo"}, {"conn", nullptr}, {"samplerate_hz", 1e6}, {"channels", channels}}}});
  EXPECT_EQ(ended.code, 3) << ended.err;
  EXPECT_THAT(ended.json()["bench"]["analyzer"], HasSubstr("Demo"));
}

TEST_F(Benches, WithoutACurrentSensorAnEmptySocketIsStillNoDeadModule) {
  EXPECT_EQ(run_virtual({"--no-current-sensor", "--bench-fault", "pulled-up-socket"}).code, 3);
  EXPECT_EQ(run_virtual({"--no-current-sensor", "--fault", "dead-controller"}).code, 1);
}

TEST_F(Benches, ALinkThatKeepsFailingEndsTheRun) {
  const Finished run = run_virtual({"--bench-fault", "corrupt-serial:3"});
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.json()["error"], HasSubstr("USB cable"));
}

TEST_F(Benches, NoPinFaultMakesTheFixtureDriveAgainstTheModule) {
  for (const auto* fault : {"open:rw", "stuck-high:rw", "dead-controller", "bridge:rw,e", "open:rs"}) {
    VirtualSetup setup = good_setup();
    setup.faults = {fault};
    const VirtualBench bench{setup};
    EXPECT_EQ(lcdrig({"run", "--model", "MI1602K", "--bench", bench_file(bench)}).code, 1) << fault;
    EXPECT_EQ(bench.telemetry().contentions, 0) << fault;
  }
}

TEST_F(Benches, StockSigrokCliAndARunBothUseTheStandAloneVirtualBench) {
  Process bench{{"lcdrig", "virtual-bench", "--out", "bench.json", "--boot-time", "1s"}, scratch.path()};
  bench.await("Bench file");
  const std::string conn = Document::parse(slurp(scratch.path("bench.json")))["analyzer"]["conn"];
  EXPECT_THAT(conn, HasSubstr("127.0.0.1"));
  EXPECT_EQ((Process{{"sigrok-cli", "-d", "beaglelogic:conn=" + conn, "--samples", "3M", "-o", "idle.sr"},
                     scratch.path()}
                 .finish()
                 .code),
            0);
  // sigrok-cli loses a sample wherever TCP splits one.
  EXPECT_THAT((Process{{"sigrok-cli", "-i", "idle.sr", "--show"}, scratch.path()}.finish().out),
              testing::ContainsRegex("sample count: (3000000|2999...)"));
  const Document report =
      lcdrig({"run", "--model", "MI1602K", "--bench", "bench.json", "--json", "-"}).json();
  EXPECT_EQ(report["verdict"], "pass");
  EXPECT_EQ(report["bench"]["kind"], "virtual");
  bench.signal(SIGINT);
  EXPECT_EQ(bench.finish().code, 0);
  EXPECT_FALSE(bench.left_something());
}

}  // namespace
}  // namespace lcdrig::test

// The station's flow, driven as its page drives it.
#include <random>
#include <thread>

#include "rig/testing/running_station.hpp"

namespace lcdrig::test {
namespace {

using StationFlow = StationTest;

TEST_F(StationFlow, AnAnswerCountsOnceAndOnlyForItsOwnQuestion) {
  start();
  open_lot("3");
  const Document step = asked()["step"];
  EXPECT_EQ(answer("yes"), 409);
  EXPECT_EQ(answer("text", {{"step", step}, {"text", "A"}}), 200);
  EXPECT_EQ(answer("text", {{"step", step}, {"text", "B"}}), 409);
  EXPECT_EQ(answer("cosmetics", {{"step", step}}), 409);
  EXPECT_EQ(answer("text", {{"text", "B"}}), 409);
  EXPECT_EQ(answer("back"), 200);
  EXPECT_EQ(answer("text", {{"step", step}, {"text", "B"}}), 409);
  EXPECT_EQ(asked()["question"]["kind"], "serial");
}

TEST_F(StationFlow, TheSupplyGoesOffWhenThePageOrTheStationIsGone) {
  const VirtualBench bench{good_setup()};
  const auto power_up = [&] {
    answer("text", {{"text", "A"}});
    answer("cosmetics");
    EXPECT_EQ(asked()["supply"], "on");
    EXPECT_TRUE(bench.telemetry().powered);
  };
  start({"--bench", bench_file(bench, {{"kind", "virtual"}, {"analyzer", nullptr}}), "--page-timeout", "2s"});
  open_lot("3");
  power_up();
  ASSERT_TRUE(eventually([&] { return !bench.telemetry().powered; }));
  const Document after = asked();
  EXPECT_EQ(after["supply"], "off");
  EXPECT_EQ(after["test"]["verdict"], "error");
  EXPECT_EQ(after["lot"]["inspected"], 0);
  power_up();
  kill();
  EXPECT_TRUE(eventually([&] { return !bench.telemetry().powered; }));
}

TEST_F(StationFlow, ALookThatWasAskedForFollowsATestThatEndsEarly) {
  start({"--bench", "virtual", "--analyzer", "none", "--camera"});
  open_lot("3");
  answer("look_over");
  answer("text", {{"text", "A"}, {"fault", "open:db3"}});
  answer("cosmetics");
  const Document after = asked();
  EXPECT_EQ(after["test"]["verdict"], "fail");
  EXPECT_EQ(after["question"]["kind"], "cosmetics");
  answer("back");
  answer("text", {{"text", "B"}, {"fault", "open:db3"}});
  EXPECT_EQ(asked()["question"]["kind"], "serial");
}

TEST_F(StationFlow, AKillLosesNoUnitThatWasShown) {
  std::mt19937 random{1};
  std::size_t shown = 0;
  start();
  open_lot("50");
  for (int round = 0; round < 4; ++round) {
    for (const std::string& serial : {"A" + std::to_string(round), "B" + std::to_string(round)}) {
      shown = asked()["lot"]["inspected"];
      answer("text", {{"text", serial}, {"fault", "open:db3"}});
      answer("cosmetics");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds{random() % 200});
    const Document old_step = state()["step"];
    kill();
    EXPECT_TRUE(eventually([&] { return !station->left_something(); }));
    start();
    EXPECT_EQ(answer("resume", {{"id", "L1"}, {"step", old_step}}), 409);
    answer("resume", {{"id", "L1"}});
    if (asked()["stage"] == "decision") answer("inspect");
    const Document lot = asked()["lot"];
    EXPECT_GE(lot["inspected"], shown);
    EXPECT_EQ(lot["damaged"], Document::array());
  }
  EXPECT_GE(shown, 4);
}

TEST_F(StationFlow, WaivesAndReopensWithAReasonAndSignsOnlyWhatWasShown) {
  start();
  open_lot("1");
  answer("text", {{"text", "A"}, {"fault", "open:db3"}});
  approve();
  answer("text", {{"text", "a"}});
  answer("yes");
  answer("text", {{"text", "it was not seated"}});
  EXPECT_EQ(approve()["test"]["verdict"], "pass");
  answer("stop");
  EXPECT_EQ(asked()["lot"]["decision"], "reject");
  EXPECT_EQ(http_call(port, "GET " + asked()["lot"]["failed"][0]["report"].get<std::string>()).status, 200);
  answer("waive", {{"serial", "A"}, {"text", " "}});
  EXPECT_EQ(asked()["notices"].size(), 1);
  lcdrig({"lot", "waive", "L1", "--serial", "A", "--reason", "from another desk"});
  answer("sign_off");
  EXPECT_THAT(asked()["notices"].dump(), HasSubstr("has changed"));
  EXPECT_EQ(asked()["lot"]["closed"], false);
  answer("sign_off");
  EXPECT_EQ(asked()["lot"]["closed"], true);
  EXPECT_EQ(answer("inspect"), 409);
  answer("reopen", {{"text", "one more look"}});
  EXPECT_THAT(asked()["lot"]["history"].dump(), AllOf(HasSubstr("ACCEPT"), HasSubstr("one more look")));
}

TEST_F(StationFlow, ARealBenchHasNoPracticeUnitsAndNoSimulatedLots) {
  lcdrig(
      {"lot", "open", "--virtual", "--model", "MI1602K", "--size", "2", "--supplier", "S", "--order", "V"});
  start({"--bench", scratch.write("bench.json", R"({"schema": "lcdrig.bench/1", "power_switch": false,
                                                    "fixture": {"port": ")" +
                                                    scratch.path("no-port") + "\"}}")});
  const Document first = asked();
  EXPECT_EQ(first["simulated"], false);
  EXPECT_EQ(first["supply"], "always_on");
  EXPECT_EQ(first["lots"], Document::array());
  open_lot("2");
  EXPECT_EQ(answer("text", {{"text", "A"}, {"fault", "open:db3"}}), 400);
  answer("text", {{"text", "A"}});
  const Document after = approve();
  EXPECT_EQ(after["test"]["verdict"], "error");
  EXPECT_EQ(after["lot"]["inspected"], 0);
}

}  // namespace
}  // namespace lcdrig::test

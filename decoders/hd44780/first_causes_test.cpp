#include <gmock/gmock.h>

#include "decoders/testing/trace.hpp"

namespace lcdrig::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

TEST(FirstCause, ASlowAnalyzerBlamesNeitherHostNorModule) {
  for (const Width width : all<Width>()) {
    Trace host{width, true};
    host.low = 2330ns;
    host.init().text("Hello there").command(0x80).read().read();
    const Decoded slow = decode(sampled(host.edges, {1e6}), host.lines(), {.sample_period = 1us});
    EXPECT_EQ(slow.checks.front().id, "capture.sample_rate");
    EXPECT_THAT(slow.checks.front().message, HasSubstr("MHz or faster"));
    EXPECT_THAT(slow.with(Outcome::fail), IsEmpty());
    EXPECT_EQ(
        decode(sampled(host.edges, {4e6}), host.lines(), {.sample_period = 250ns})["capture.sample_rate"]
            .outcome,
        Outcome::pass);
  }
}

TEST(FirstCause, TheModuleIsNotJudgedAfterASlip) {
  Trace host{Width::four_bit, true};
  host.init().text("Hello");
  Trace slipped = host;
  slipped.nibble(true, 4).wait(60us).command(0x80).text("again");
  for (Trace* trace : {&host, &slipped}) trace->clear_time = 5ms;
  EXPECT_THAT(decode(host.command(0x01)).with(Outcome::fail), ElementsAre("busy.execution_time"));
  EXPECT_THAT(decode(slipped.command(0x01)).with(Outcome::fail), ElementsAre("protocol.nibble_pairing"));
}

TEST(FirstCause, AnEightBitHostIsAskedForItsLowLines) {
  for (const bool polls : {false, true}) {
    Trace host{Width::eight_bit, polls};
    host.init().text("Hello there").command(0xC0).text("Second row");
    for (Edge& edge : host.edges) edge.levels &= ~kLowNibble;
    const Decoded found = decode(host.edges, kAllLines & ~kLowNibble);
    EXPECT_THAT(found.with(Outcome::fail), IsEmpty());
    EXPECT_THAT(found.with(Outcome::warn), ElementsAre("protocol.undefined_level"));
    EXPECT_THAT(found["protocol.undefined_level"].message, HasSubstr("DB0-DB3"));
  }
}

TEST(FirstCause, LongPollsBeforeTheFirstWriteAreAllCounted) {
  Trace host{Width::eight_bit};
  for (int i = 0; i < 3000; ++i) host.strobe(false, true, 0x80);
  host.wait(20ms).init().text("Hello there");
  int reads = 0;
  CaptureDecoder decoder{
      {}, survey_bus(host.edges, kAllLines), [&](const Transfer& transfer, const ControllerState&) {
        reads += transfer.read ? 1 : 0;
      }};
  decoder.add(host.edges);
  decoder.finish();
  EXPECT_EQ(reads, 3000);
}

TEST(StrayPulses, ACaptureThatBeginsInsideAPulseIsNobodysFault) {
  Trace host{Width::eight_bit};
  host.command(0x01).command(0x06).wait(2ms).init().text("Hi");
  host.edges.erase(host.edges.begin(), std::ranges::find_if(host.edges, [](const Edge& edge) {
                     return has(edge.levels, Signal::e);
                   }));
  const Decoded found = decode(host);
  EXPECT_THAT(found.with(Outcome::warn), IsEmpty());
  EXPECT_THAT(found.notes, Contains(HasSubstr("begins inside a pulse")));
}

TEST(StrayPulses, AHostResetInMidByteIsNotCuredByAPullDown) {
  Trace host{Width::four_bit};
  const Decoded found = decode(host.init().text("First").nibble(true, 4).wait(50ms).init().text("Again"));
  EXPECT_EQ(found.row(0), "Again");
  EXPECT_THAT(found["protocol.stray_pulse"].message, HasSubstr("reset"));
  EXPECT_THAT(found["protocol.stray_pulse"].occurrences.at(0).cure, Not(HasSubstr("pull")));
}

TEST(StrayPulses, AnExpandersPowerUpIsExplained) {
  Trace host{Width::four_bit};
  host.edges = {{{}, host.lines(), 0}};
  const Decoded found = decode(host.wait(50ms).set(kAllLines, 0).wait(100ms).init().text("Hi"));
  EXPECT_THAT(found.with(Outcome::warn), IsEmpty());
  EXPECT_THAT(found.notes, Contains(HasSubstr("expander")));
}

TEST(Ws0010, ItsStartUpIsNoSlipAndItsModeIsNoShift) {
  Trace host{Width::four_bit};
  for (const int nibble : {0, 0, 0, 0, 0, 2}) host.nibble(false, nibble).wait(1ms);
  const Decoded found = decode(host.configure().command(0x17).text("OLED"));
  EXPECT_EQ(found.row(0), "OLED");
  EXPECT_THAT(found.with(Outcome::warn), IsEmpty());
  EXPECT_THAT(found.with(Outcome::fail), IsEmpty());
  EXPECT_EQ(decode(Trace{Width::four_bit}.init().command(0x17).text("LCD")).row(0), " LCD");
}

TEST(NoTiming, JudgesTheProtocolAlone) {
  Trace host{Width::four_bit};
  host.setup = host.pulse = host.data_setup = 10ns;
  host.low = host.short_wait = host.long_wait = 20ns;
  host.init(20ns).text("Bench");
  EXPECT_THAT(decode(host).with(Outcome::fail), Not(IsEmpty()));
  EXPECT_THAT(decode(host, {.timed = false}).with(Outcome::fail), IsEmpty());
  EXPECT_EQ(decode(host, {.timed = false}).row(0), "Bench");
  EXPECT_THAT(decode(host.nibble(true, 4).command(0xC0).text("x"), {.timed = false}).with(Outcome::fail),
              ElementsAre("protocol.nibble_pairing"));
}

}  // namespace
}  // namespace lcdrig::test

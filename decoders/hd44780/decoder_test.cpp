// Each check, broken by the fault that it is there for, in both bus widths.
#include "decoders/hd44780/decoder.hpp"

#include <gmock/gmock.h>

#include "decoders/testing/trace.hpp"

namespace lcdrig::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Traffic : public testing::TestWithParam<Width> {
 protected:
  Trace host{GetParam()};
  Trace poller{GetParam(), true};
  const DecodeAs hd44780{"HD44780U"};
};
INSTANTIATE_TEST_SUITE_P(, Traffic, testing::ValuesIn(all<Width>()),
                         [](const auto& each) { return std::string{name(each.param)}; });

TEST_P(Traffic, AGoodHostAndModulePassEveryCheck) {
  poller.init().command(0x40).text("\x04\x0E").command(0x80);
  poller.text("Hello").command(0xC0).text("world").command(0x81).read().read().wait(60us).status();
  const Decoded decoded = decode(poller);
  EXPECT_EQ(decoded.row(0), "Hello");
  EXPECT_EQ(decoded.row(1), "world");
  for (const Check& check : decoded.checks) {
    const bool applies = check.id != "protocol.nibble_pairing" || GetParam() == Width::four_bit;
    EXPECT_EQ(check.outcome, applies ? Outcome::pass : Outcome::skipped) << check.id << ": " << check.message;
  }
}

TEST_P(Traffic, WhatWasNeverMeasuredIsSkippedWithAReason) {
  const Decoded decoded = decode(host.init().text("x"));
  EXPECT_EQ(decoded["busy.execution_time"].outcome, Outcome::skipped);
  EXPECT_THAT(decoded["readback.data"].message, HasSubstr("read"));
}

TEST_P(Traffic, PulseTooShort) {
  host.init().pulse = 100ns;
  host.low = 1500ns;
  const Decoded decoded = decode(host.text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("timing.enable_pulse_width"));
  EXPECT_EQ(decoded.row(0), "abc");
  const Check& check = decoded["timing.enable_pulse_width"];
  EXPECT_EQ(check.measurement.value().text(), "100 ns ± 1.00 ns, at least 140 ns");
  ASSERT_EQ(check.occurrences.size(), 1);
  EXPECT_EQ(check.occurrences[0].count, GetParam() == Width::four_bit ? 6 : 3);
  EXPECT_THAT(check.occurrences[0].cure, HasSubstr("longer"));
  EXPECT_TRUE(check.occurrences[0].waveform);
}

TEST_P(Traffic, ACycleThatSuitsAnHd44780BreaksAnSt7066) {
  poller.pulse = poller.data_setup = 300ns;
  poller.low = 600ns;
  poller.init().text("abc");
  EXPECT_THAT(decode(poller).with(Outcome::fail), ElementsAre("timing.enable_cycle"));
  EXPECT_THAT(decode(poller, hd44780).with(Outcome::fail), IsEmpty());
}

TEST_P(Traffic, SomeControllersLimitTheLowTimeToo) {
  poller.setup = poller.read_hold = 60ns;
  poller.data_setup = 700ns;
  poller.low = 150ns;
  poller.init().text("abc");
  EXPECT_THAT(decode(poller, {"KS0066U"})["timing.enable_pulse_width"].message, HasSubstr("E low time"));
  EXPECT_THAT(decode(poller, hd44780).with(Outcome::fail), IsEmpty());
}

TEST_P(Traffic, RsChangingWithTheRise) {
  host.setup = 0ns;
  EXPECT_THAT(decode(host.init().text("abc"), hd44780).with(Outcome::fail),
              ElementsAre("timing.address_setup"));
  EXPECT_THAT(decode(host).with(Outcome::unresolved), ElementsAre("timing.address_setup"));
}

TEST_P(Traffic, RsChangingWithTheFall) {
  host.init().address_hold = 0ns;
  const Decoded decoded = decode(host.text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("timing.address_hold"));
  EXPECT_EQ(decoded.row(0), "abc");
}

TEST_P(Traffic, RsChangingWhileEIsHigh) {
  host.init().address_hold = -200ns;
  host.strobe(true, false, 0x41).address_hold.reset();
  if (GetParam() == Width::four_bit) host.nibble(true, 1);
  EXPECT_THAT(decode(host.wait(60us).text("abc")).with(Outcome::fail),
              ElementsAre("protocol.control_during_enable"));
}

TEST_P(Traffic, DataChangingWithTheFall) {
  host.init().data_hold = 0ns;
  const Decoded decoded = decode(host.text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("timing.data_hold"));
  EXPECT_EQ(decoded.row(0), "abc");
}

TEST_P(Traffic, DataArrivingLate) {
  host.init().data_setup = 20ns;
  EXPECT_THAT(decode(host.text("abc")).with(Outcome::fail), ElementsAre("timing.data_setup"));
}

TEST_P(Traffic, AnIntervalWithinASampleOfItsLimitIsUnresolvedAndSaysWhatWouldSettleIt) {
  host.pulse = 170ns;
  host.low = 1500ns;
  host.init().text("abc");
  const Decoded decoded =
      decode(sampled(host.edges, {12e6}), host.lines(), {.sample_period = period_of({12e6})});
  EXPECT_THAT(decoded.with(Outcome::fail), IsEmpty());
  EXPECT_EQ(decoded["timing.enable_pulse_width"].outcome, Outcome::unresolved);
  EXPECT_EQ(decoded["timing.enable_pulse_width"].settling_rate, Hertz{40e6});
}

TEST_P(Traffic, NoWaitAfterClear) {
  const Decoded decoded = decode(host.init().send(false, 0x01).wait(60us).text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("protocol.write_while_busy"));
  EXPECT_THAT(decoded["protocol.write_while_busy"].message, HasSubstr("wait after Clear is 60.0 µs"));
}

TEST_P(Traffic, OnlyTwoMillisecondsAfterClear) {
  const Decoded decoded = decode(host.init().send(false, 0x01).wait(2ms).text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), IsEmpty());
  EXPECT_THAT(decoded.with(Outcome::warn), ElementsAre("protocol.write_while_busy"));
  EXPECT_EQ(decoded["protocol.write_while_busy"].message,
            "wait after Clear is 2.00 ms; a part with a 190 kHz oscillator needs 2.16 ms and would lose the "
            "next character");
}

TEST_P(Traffic, CgramBytesTooClose) {
  host.init().command(0x40).short_wait = 5us;
  host.text("\x0E\x11\x11\x1F\x11\x11\x11\x01").short_wait = 60us;
  const Decoded decoded = decode(host.wait(60us).command(0x80).text("abc"));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("protocol.write_while_busy"));
  EXPECT_EQ(decoded["protocol.write_while_busy"].count, 7);
  EXPECT_EQ(decoded.screen.custom.at(0).at(3), 0x1F);
}

TEST_P(Traffic, AWriteAfterAStatusThatSaidBusy) {
  EXPECT_THAT(decode(host.init().send(true, 'a').status().text("b")).with(Outcome::fail),
              ElementsAre("protocol.write_while_busy"));
}

TEST_P(Traffic, AFirstInitialisationWaitOfFourMilliseconds) {
  const Decoded decoded = decode(host.init(4ms).text("abc"));
  EXPECT_THAT(decoded.with(Outcome::warn), ElementsAre("protocol.init_sequence"));
  EXPECT_THAT(decoded["protocol.init_sequence"].message, HasSubstr("4.00 ms"));
}

TEST_P(Traffic, RwLeftHighAfterAPoll) {
  poller.init().text("a");
  poller.read_delay = -200ns;  // The host's own data, there before E rises.
  poller.read_hold = 600ns;
  poller.strobe(true, true, 0x62);
  if (GetParam() == Width::four_bit) poller.strobe(true, true, 0x20);
  const Decoded decoded = decode(poller);
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("protocol.read_direction"));
  EXPECT_THAT(decoded["protocol.read_direction"].occurrences.at(0).cure, HasSubstr("R/W low"));
}

TEST_P(Traffic, AStaleReadIsAWarningAndIsNotCompared) {
  const Decoded decoded = decode(poller.init().text("ab").read(0x55));
  EXPECT_THAT(decoded.with(Outcome::fail), IsEmpty());
  EXPECT_THAT(decoded.with(Outcome::warn), ElementsAre("protocol.read_direction"));
}

TEST_P(Traffic, RowOffsetsOfAnotherGeometry) {
  host.init().command(0x90).text("third row");
  EXPECT_THAT(decode(host, {.geometry = "20x4"})["protocol.row_offset"].message, HasSubstr("16x4"));
  EXPECT_THAT(decode(host, {.geometry = "16x4"}).with(Outcome::warn), IsEmpty());
  host = Trace{GetParam()};
  host.init().command(0x94).text("third").command(0xD4).text("fourth");
  EXPECT_THAT(decode(host, {.geometry = "20x4"}).with(Outcome::warn), IsEmpty());
  EXPECT_THAT(decode(host, {.geometry = "16x4"}).with(Outcome::warn), ElementsAre("protocol.row_offset"));
  EXPECT_THAT(decode(host.command(0x18), {.geometry = "16x2"}).with(Outcome::warn), IsEmpty())
      << "a host that scrolls";
}

TEST_P(Traffic, AnAddressOffTheMap) {
  const Decoded decoded = decode(host.init().command(0x80 + 0x29).text("abc"));
  EXPECT_THAT(decoded.with(Outcome::warn), ElementsAre("protocol.ddram_address"));
  EXPECT_EQ(decoded.row(1), " abc");
}

TEST_P(Traffic, ASlowOscillatorIsGoodDownTo190Kilohertz) {
  poller.clear_time = 2150us;
  EXPECT_EQ(decode(poller.init())["busy.execution_time"].outcome, Outcome::pass);
  poller.clear_time = 2200us;
  EXPECT_THAT(decode(poller.command(0x01)).with(Outcome::fail), ElementsAre("busy.execution_time"));
}

TEST_P(Traffic, ABusyFlagThatNeverFalls) {
  poller.init().execution = 1s;
  poller.send(true, 'a');
  for (int i = 0; i < 100; ++i) poller.status();
  EXPECT_THAT(decode(poller)["busy.execution_time"].message, HasSubstr("more than"));
}

TEST_P(Traffic, ABusyFlagThatFallsAtOnceOrNeverRises) {
  for (const Picos time : {Picos{0us}, Picos{5us}}) {
    Trace trace = poller;
    trace.init().execution = time;
    EXPECT_THAT(decode(trace.text("a")).with(Outcome::fail), ElementsAre("busy.asserted"));
  }
}

TEST_P(Traffic, AHomeThatIsQuickIsGood) {
  poller.init().clear_time = 37us;
  EXPECT_THAT(decode(poller.command(0x02).text("a")).with(Outcome::fail), IsEmpty());
}

TEST_P(Traffic, ReadDataThatComesLateOrGoesEarly) {
  Trace early = poller.init().text("a").command(0x80);
  early.read_hold = 2ns;
  EXPECT_THAT(decode(early.read()).with(Outcome::fail), ElementsAre("timing.read_data_hold"));
  poller.read_delay = 200ns;
  EXPECT_THAT(decode(poller.read()).with(Outcome::fail), ElementsAre("timing.read_data_delay"));
}

TEST_P(Traffic, TheBusyFlagMayFallWhileEIsHigh) {
  poller.init().send(true, 'a').wait(36500ns).read_delay = 600ns;
  poller.strobe(false, true, 0x01);
  if (GetParam() == Width::four_bit) poller.strobe(false, true, 0x10);
  EXPECT_THAT(decode(poller).with(Outcome::fail), IsEmpty());
}

TEST_P(Traffic, AReadThatDisagreesWithWhatWasWritten) {
  const Decoded decoded = decode(poller.init().text("ab").command(0x81).read(0x08));
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("readback.data"));
  EXPECT_EQ(decoded["readback.data"].message, "DDRAM 0x01 reads 0x6A where 0x62 was written (DB3)");
}

TEST_P(Traffic, CgramBitsSevenToFiveNeedNotExist) {
  EXPECT_EQ(
      decode(poller.init().command(0x40).text("\xFF").command(0x40).read(0xE0))["readback.data"].outcome,
      Outcome::pass);
}

TEST_P(Traffic, AnAddressCounterThatIsWrongOnceItHasSettled) {
  const auto report = [&](Picos after) {
    Trace trace = host;
    trace.init().send(true, 'a').wait(after).strobe(false, true, 0x00);
    if (GetParam() == Width::four_bit) trace.strobe(false, true, 0x00);
    return decode(trace).with(Outcome::fail);
  };
  EXPECT_THAT(report(40us), IsEmpty()) << "an HD44780U moves it after BF falls";
  EXPECT_THAT(report(100us), ElementsAre("readback.address"));
}

TEST_P(Traffic, UndefinedDataLeavesTheCellUnknown) {
  host.init().text("a");
  const std::size_t from = host.edges.size();
  host.text("b");
  for (Edge& edge : std::span{host.edges}.subspan(from)) edge.undefined = bit(Signal::db7);
  const Decoded decoded = decode(host.text("c"));
  EXPECT_EQ(decoded.row(0), "a░c");
  EXPECT_THAT(decoded.with(Outcome::warn), Contains("protocol.undefined_level"));
}

TEST_P(Traffic, TheScreenFollowsShiftsAndTheEntryMode) {
  host.init().text("abcdef").command(0x18).command(0x18).command(0x1C);
  EXPECT_EQ(decode(host).row(0), "bcdef");
  host.command(0x02).command(0x04).command(0xC2).text("xyz").command(0x07).command(0x86).text("g");
  EXPECT_EQ(decode(host).row(0), "bcdefg");
  EXPECT_EQ(decode(host).row(1), "yx");
}

TEST_P(Traffic, TextRunsOnFromRowOneToRowThree) {
  const Decoded decoded =
      decode(host.init().text(std::string(20, '1') + std::string(20, '3') + "22"), {.geometry = "20x4"});
  EXPECT_EQ(decoded.row(1), "22");
  EXPECT_EQ(decoded.row(2), std::string(20, '3'));
}

TEST(Decoder, NoPauseAfterTheSwitchToFourBit) {
  Trace host{Width::four_bit};
  host.nibble(false, 3)
      .wait(5ms)
      .nibble(false, 3)
      .wait(1ms)
      .nibble(false, 3)
      .wait(1ms)
      .nibble(false, 2)
      .configure()
      .text("abc");
  const Decoded decoded = decode(host);
  EXPECT_THAT(decoded.with(Outcome::fail), ElementsAre("protocol.write_while_busy"));
  EXPECT_THAT(decoded["protocol.write_while_busy"].message, HasSubstr("switch to 4-bit"));
  EXPECT_EQ(decoded.row(0), "abc");
}

TEST(Decoder, AFaultThatRepeatsIsOneFindingWithACount) {
  Trace host{Width::eight_bit};
  host.init().short_wait = 10us;
  const Check check = decode(host.text(std::string(20001, 'x')))["protocol.write_while_busy"];
  ASSERT_EQ(check.occurrences.size(), 1);
  EXPECT_EQ(check.occurrences[0].count, 20000);
}

}  // namespace
}  // namespace lcdrig::test

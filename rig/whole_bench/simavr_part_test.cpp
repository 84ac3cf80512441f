// The suites against a model that other people wrote: the HD44780 part of simavr 1.6.
// docs/clones-reference.md gives the cause of each deviation.
#include <dlfcn.h>
#include <sim_avr.h>

extern "C" {
#include <parts/hd44780.h>
}

#include <set>

#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

/// Gives the part the clock and the wires that it expects of an AVR.
class SimavrPart : public Part {
 public:
  SimavrPart() { avr_.frequency = pins::kClockHz; }

  void set_power(bool on, Picos time) override {
    avr_cycle_timer_reset(&avr_);
    avr_.cycle = cycle_at(time);
    powered_ = on;
    // The library leaves OpenGL symbols open that only its drawing code needs.
    if (on) init_(&avr_, &lcd_, 16, 2);
  }

  void set_inputs(Lines levels, Picos time) override {
    // An answer upsets the part's own record of E, so that it would take any word during the pulse for a new
    // one.
    const bool answering = reading() && has(levels, Signal::e);
    if (!powered_ || answering) return;
    avr_.cycle = cycle_at(time);
    if (reading()) release_at_ = time + 30ns;
    levels_ = levels;
    const auto set = [&](int irq, Signal signal) {
      avr_raise_irq(lcd_.irq + irq, has(levels, signal) ? 1 : 0);
    };
    if (!reading()) {
      for (const Signal signal : signals_in(kDataLines))
        set(IRQ_HD44780_D0 + static_cast<int>(signal), signal);
    }
    set(IRQ_HD44780_RS, Signal::rs);
    set(IRQ_HD44780_RW, Signal::rw);
    set(IRQ_HD44780_E, Signal::e);
  }

  [[nodiscard]] Picos next_event() const override {
    const auto* timer = avr_.cycle_timers.timer;
    return std::min(release_at_, powered_ && timer != nullptr ? Picos{Cycles{timer->when}} : Picos::max());
  }

  void run_event(Picos time) override {
    avr_.cycle = cycle_at(time);
    avr_cycle_timer_process(&avr_);
    if (time >= release_at_) release_at_ = Picos::max();
    driving_ = reading() || release_at_ != Picos::max();
  }

  /// The part has no high impedance of its own, so it is let onto the bus only during a read.
  [[nodiscard]] Drive output() const override {
    if (!powered_ || !driving_) return {};
    const Lines lines = (lcd_.flags & (1U << HD44780_FLAG_D_L)) != 0 ? kDataLines : kHighNibble;
    return {lines, lcd_.readpins & lines};
  }

 private:
  static avr_cycle_count_t cycle_at(Picos time) {
    return static_cast<avr_cycle_count_t>(std::chrono::floor<Cycles>(time).count());
  }
  [[nodiscard]] bool reading() const { return has(levels_, Signal::e) && has(levels_, Signal::rw); }

  decltype(&hd44780_init) init_ = reinterpret_cast<decltype(&hd44780_init)>(
      ::dlsym(::dlopen("libsimavrparts.so.1", RTLD_LAZY), "hd44780_init"));
  avr_t avr_{};
  hd44780_t lcd_{};
  Lines levels_ = 0;
  bool powered_ = false, driving_ = false;
  Picos release_at_ = Picos::max();
};

using SimavrsPart = ProgramTest;

TEST_F(SimavrsPart, FailsWhereItDepartsFromTheDatasheet) {
  ASSERT_NE(::dlopen("libsimavrparts.so.1", RTLD_LAZY), nullptr) << ::dlerror();
  VirtualSetup setup = good_setup();
  setup.other_part = [] { return std::make_unique<SimavrPart>(); };
  const VirtualBench bench{setup};
  const Finished run = lcdrig({"run", "--model", "MI1602K", "--bench", bench_file(bench), "--json", "-"});
  EXPECT_EQ(run.code, 1) << run.err;
  const Words departures{"BusTiming.DataSetup",
                         "PowerOn.IsBusyUntilTheResetEnds",
                         "PowerOn.ClearsTheDisplay",
                         "PowerOn.IncrementsOnAnEightBitBus",
                         "PowerOn.HasOneLine",
                         "AddressCounter.CountsUpThroughBothLines",
                         "AddressCounter.CountsDownThroughBothLines",
                         "AddressCounter.CountsThroughCgramBothWays",
                         "AddressCounter.CountsAfterReadsBothWays",
                         "AddressCounter.FollowsCursorShiftsWhateverTheEntryMode",
                         "AddressCounter.CountsThroughOneLineBothWays",
                         "ClearDisplay.WritesSpacesToAllDdram",
                         "ClearDisplay.SetsAddressToZero",
                         "ClearDisplay.RestoresIncrement",
                         "ClearDisplay.LeavesCgram",
                         "CursorOrDisplayShift.CursorMovesOneEachWay",
                         "CursorOrDisplayShift.CursorGoesToLineTwoAfterDigitForty",
                         "CursorOrDisplayShift.DisplayShiftLeavesAddressAndDdram",
                         "March.CMinusOverDdramAndCgram",
                         "Ram.EveryAddressHasItsOwnCell",
                         "ReadBusyFlagAndAddress.GivesEveryAddressBit",
                         "ReadData.CursorShiftServesAsAddressSet",
                         "Sequences.EveryCodeAndByte",
                         "Sequences.EveryStart",
                         "Sequences.RandomWalk",
                         "busy.asserted",
                         "readback.address",
                         "readback.data"};
  for (const std::string id : {"Sequences.EveryCodeAndByte/8bit", "Sequences.EveryStart/8bit"})
    EXPECT_THAT(check(run.json(), id)["message"], HasSubstr("BF is low within"));
  std::set<std::string> failed;
  for (const std::string& id : checks_with(run.json(), "fail")) failed.insert(id.substr(0, id.find('/')));
  EXPECT_THAT(failed, testing::UnorderedElementsAreArray(departures));
  EXPECT_THAT(checks_with(run.json(), "warn"),
              testing::ElementsAre("AddressCounter.WrapsAtTheEndsOfTwoLines",
                                   "AddressCounter.WrapsAtTheEndsOfOneLine"));
}

}  // namespace
}  // namespace lcdrig::test

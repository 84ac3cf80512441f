// The internal reset circuit, and initialising by instruction.
#include <algorithm>

#include "suites/runner/case.hpp"

namespace lcdrig {
namespace {

using enum Memory;

class PowerOn : public Case {
 protected:
  /// Time for the bench's supply switch to rise.
  static constexpr Picos kFirstPoll = 2ms;

  void SetUp() override {
    if (!session.bench().setup().power_switch) GTEST_SKIP() << "the bench has no power switch";
    if (controller.power_on.basis == Basis::assumed) {
      session.running().unpromised = "no datasheet promises that this controller resets itself";
      if (any_before(Outcome::fail)) GTEST_SKIP() << "not run, as the reset has been warned of already";
    }
    shares_reset_ = follows_a_good_reset();
    if (shares_reset_) return session.unsettle();
    Case::SetUp();
    if (IsSkipped()) return;
    // Whatever the cells lean to, these must not survive.
    lcd.write_at(ddram, 0x00, "stale");
    lcd.power_cycle(session.is_watched());
    session.unsettle();
  }

  void TearDown() override {
    // The next case must not meet a reset that BF has hidden.
    if (HasFailure()) lcd.wait(limit().value);
    Case::TearDown();
  }

  [[nodiscard]] Limit<Picos> limit() const {
    Limit<Picos> longest = controller.power_on;
    if (const auto& oscillator = controller.oscillator) {
      longest.value = picos(longest.value * (oscillator->nominal.value / oscillator->slowest.value));
      longest.source += ", on the slowest oscillator";
    }
    // A slow oscillator has a case of its own to fail.
    if (const auto& busy = session.bench().slowness().busy;
        busy[Duty::clear] > 0s && busy[Duty::other] > 0s) {
      longest.value = picos(longest.value * (Seconds{busy[Duty::clear]} / controller.slowest(Duty::clear)));
      longest.source += ", and longer as this part's is slower still";
    }
    return longest;
  }

  /// For cases that are not about the flag itself.
  void outwait_reset() {
    if (!shares_reset_) lcd.await_reset(controller.power_on.value);
  }

 private:
  [[nodiscard]] bool any_before(Outcome outcome) const {
    return std::ranges::any_of(session.cases(), [&](const CaseRun& run) {
      return run.check.id.starts_with("PowerOn.") && run.check.outcome == outcome;
    });
  }

  /// No case here sets a mode or touches what a later one looks at, so one reset serves them all.
  [[nodiscard]] bool follows_a_good_reset() const {
    const auto& cases = session.cases();
    if (cases.size() < 2) return false;
    const Check& before = cases[cases.size() - 2].check;
    return before.id.starts_with("PowerOn.") && before.outcome == Outcome::pass;
  }

  bool shares_reset_ = false;
};

TEST_F(PowerOn, IsBusyUntilTheResetEnds) {
  const BusyPeriod poll = lcd.busy(lcd.await_reset(kFirstPoll));
  if (controller.power_on.value > 2 * kFirstPoll && !poll.last_high) {
    blame({"the busy flag is low straight after power-on: the reset circuit does not work"});
    return;
  }
  // The datasheets count from VDD reaching 4.5 V, which is somewhere before the first poll.
  const Seconds doubt = Seconds{kFirstPoll} / 2;
  const Limit<Picos> longest = limit();
  record(Measurement::of(poll.last_read - doubt, doubt + Lcd::clock_error(poll.last_read), Bound::max,
                         longest.value + (!poll.last_high ? 2 * kFirstPoll : Picos{}), longest.citation()));
}

TEST_F(PowerOn, ClearsTheDisplay) {
  outwait_reset();
  EXPECT_EQ(lcd.address(), 0x00);
  EXPECT_EQ(lcd.read_at(ddram, 0x00, 40), std::string(40, ' '));
}

TEST_F(PowerOn, IncrementsOnAnEightBitBus) {
  outwait_reset();
  lcd.write_at(ddram, 0x13, "AB");
  EXPECT_EQ(lcd.address(), 0x15);
}

TEST_F(PowerOn, HasOneLine) {
  outwait_reset();
  lcd.send(ddram_address(0x27));
  lcd.send(shift_cursor(Side::right));
  EXPECT_EQ(lcd.address(), 0x28);
}

class Initialisation : public Case {
 protected:
  void expect_recovery(Width to) {
    lcd.initialise(to, LineMode::two_lines, Lcd::Pace::datasheet);
    lcd.write_at(ddram, 0x42, "Init");
    EXPECT_EQ(lcd.address(), 0x46);
    EXPECT_EQ(lcd.read_at(ddram, 0x41, 6), " Init ");
  }

  /// With the 3 that follows, this makes Return Home: the slowest thing that the first pulse can complete.
  void leave_half_a_byte() {
    lcd.transfer({.value = 0x00, .width = Width::four_bit, .poll = false, .half = true}, Intent::half_byte);
  }
};

TEST_F(Initialisation, From8bitTo8bit) { expect_recovery(Width::eight_bit); }

TEST_F(Initialisation, From8bitTo4bit) {
  lcd.initialise(Width::eight_bit);
  expect_recovery(Width::four_bit);
}

TEST_F(Initialisation, From4bitTo4bit) { expect_recovery(Width::four_bit); }
TEST_F(Initialisation, From4bitTo8bit) { expect_recovery(Width::eight_bit); }

TEST_F(Initialisation, FromHalfAByteInto4bit) {
  leave_half_a_byte();
  expect_recovery(Width::four_bit);
}

TEST_F(Initialisation, FromHalfA4bitByteInto8bit) {
  leave_half_a_byte();
  expect_recovery(Width::eight_bit);
}

}  // namespace
}  // namespace lcdrig

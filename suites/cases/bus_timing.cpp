// Every kind of strobe must work at the tightest and at the slowest legal timing, and on a bus that is
// shared.
#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "suites/runner/case.hpp"
#include "suites/sequences/conformance.hpp"
#include "suites/sequences/lcd_player.hpp"
#include "suites/sequences/methods.hpp"
#include "suites/sequences/tour.hpp"

namespace lcdrig {
namespace {

using enum Stress;
using sequences::Awkward;

class BusTiming : public Case {
 protected:
  void SetUp() override {
    if (const auto cause = failed("OrdinaryStrobes")) GTEST_SKIP() << "not run, as " << *cause << " failed";
    Case::SetUp();
  }

  /// Tries every kind of strobe in each of these ways, in the mode in which a case starts.
  void hold(const std::vector<Awkward>& ways) {
    sequences::Exercises exercises;
    for (const Awkward& way : ways)
      std::ranges::move(every_strobe(usual_mode(), way), std::back_inserter(exercises));
    std::erase_if(exercises, [&](const sequences::Exercise& exercise) {
      return would_fail_again(exercise.acts.back());
    });
    player_.assume_initialised();
    play({errand(rules_.dialect, usual_mode(), exercises)});
  }

  void hold_to_limit(Interval interval, std::initializer_list<Stress> stresses) {
    const Limit<Picos>& limit = controller.timing[interval];
    if (limit.basis >= Basis::assumed) session.running().unpromised = "the profile only assumes this limit";
    const Band<Nanos> proved = limits_.proved(interval);
    const bool on_some_lines = interval >= Interval::data_setup && limits_.tightest_lines() != kDataLines;
    passes_with(
        fmt::format("proved at {} at the module{}, the nearest that the fixture can get to the limit of {}",
                    format_band(proved), on_some_lines ? " on DB4-7, and at a step more on DB0-3" : "",
                    format_duration(limit.value)),
        Measurement::of(proved.middle(), proved.half_width(), Bound::min, limit.value, limit.citation()));
    std::vector<Awkward> ways;
    for (const Stress stress : stresses) ways.push_back({stress});
    hold(ways);
  }

  void hold_slowly() {
    const Awkward::Time slow = thorough() ? 20ms : 2ms;
    passes_with("proved up to " + format_duration(slow));
    hold(std::vector<Awkward>{{.stress = slow_high, .length = slow}, {.idle = slow}});
  }

  void hold_to_every_limit() {
    passes_with("proved at " + all_proved());
    std::vector<Awkward> ways;
    for (const StressRow& row : stress_table()) {
      if (!row.takes_long) ways.push_back({row.stress});
    }
    hold(ways);
  }

  void hold_in_every_mode() {
    if (!thorough()) GTEST_SKIP() << "it runs only with --thorough";
    const auto chapters = chapters_of(sequences::Method::every_interval, width(), rules_.dialect);
    passes_with(fmt::format("proved at {}, in {}", all_proved(), plural(chapters.size(), "mode")));
    session.unsettle();
    lcd.only_witness();
    play(chapters);
  }

  /// The case before this one that found the bus at fault, among those whose names begin so.
  [[nodiscard]] std::optional<std::string> failed(std::string_view name = "") const {
    for (const CaseRun& run : session.cases()) {
      if (run.check.outcome == Outcome::fail && run.check.id.starts_with(fmt::format("BusTiming.{}", name)))
        return run.check.id;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool thorough() const { return session.plan().thorough; }

  void passes_with(std::string message, std::optional<Measurement> measurement = {}) {
    passed_ = {{}, Outcome::pass, 0, 0, std::move(measurement), std::move(message)};
  }

  [[nodiscard]] sequences::Mode usual_mode() const { return {.function = {width()}}; }

  [[nodiscard]] std::string all_proved() const {
    std::vector<std::string> each;
    for (const Interval interval : all<Interval>()) {
      if (interval != Interval::read_data_hold)
        each.push_back(fmt::format("{} {}", label(interval), format_band(limits_.proved(interval))));
    }
    return join(each);
  }

  /// A short read needs its data in time, and a write that may be taken for a read gets its data late.
  bool would_fail_again(sequences::Act act) {
    const Stress stress = act.awkward.value_or(Awkward{}).stress;
    std::optional<std::string> cause;
    if (stress == enable_high && reads(act.strobe_kind())) cause = failed("ReadDataDelay");
    if (stress == rw_setup && !reads(act.strobe_kind())) cause = failed("DataSetup");
    if (cause) left_out_ = fmt::format("not run in full, as {} failed", *cause);
    return cause.has_value();
  }

  bool fails_with_ordinary_strobes(const std::vector<sequences::Chapter>& chapters) {
    sequences::LcdPlayer plain{lcd, Strobes::ordinary};
    return std::ranges::any_of(chapters, [&](const sequences::Chapter& chapter) {
      return !deviations(rules_, chapter, plain.play(chapter), sequences::Standing::required).empty();
    });
  }

  void play(const std::vector<sequences::Chapter>& chapters) {
    const auto failures = conform(player_, rules_, chapters, 1).failures;
    if (!failures.empty()) session.unsettle();
    // That is for other cases to name.
    if (!failures.empty() && !failures.front().needs_awkward_strobes() &&
        fails_with_ordinary_strobes(chapters))
      GTEST_SKIP() << "not judged, as the module fails with ordinary strobes too";
    if (const auto& why = left_out_ ? left_out_ : player_.obstacle(); why && failures.empty())
      GTEST_SKIP() << *why;
    session.running().check.merge(passed_);
    if (failures.empty()) return;
    const bool intermittent = failures.front().cause() == "Intermittent";
    blame({.text = failures.front().text, .cause = intermittent ? "BusTiming.Intermittent" : ""});
  }

  StrobeLimits limits_ = lcd.strobes();
  sequences::LcdPlayer player_{lcd, Strobes::stressed};
  sequences::Rules rules_ = player_.rules();
  std::optional<std::string> left_out_;
  Check passed_;
};

/// For a case whose strobes rely on the intervals before it.
#define SKIP_AFTER_A_FAILURE() \
  if (const auto cause = failed()) GTEST_SKIP() << "not run, as " << *cause << " failed"

TEST_F(BusTiming, OrdinaryStrobes) {
  const auto& slower = session.preflight().slower_strobes;
  if (!slower) return;
  // An ordinary strobe lengthens some intervals only together, so both are named.
  const std::map<std::optional<Interval>, std::string_view> words{
      {Interval::enable_cycle, "E cycle, and E's low time,"},
      {Interval::address_hold, "hold time of RS, R/W and the data"},
      {Interval::address_setup, "set-up time of RS, R/W and the data"},
      {Interval::enable_pulse_width, "E pulse, which is also the time for data to come,"},
      {std::nullopt, "whole strobe, in each of its parts,"}};
  blame({fmt::format(
      "it fails with strobes that keep the datasheet with room to spare, and works once the {} is {}",
      words.at(slower->interval), format_duration(slower->length))});
}

TEST_F(BusTiming, ReadDataDelay) { hold_to_limit(Interval::read_data_delay, {read_delay}); }
TEST_F(BusTiming, DataSetup) { hold_to_limit(Interval::data_setup, {data_setup, early_data}); }
TEST_F(BusTiming, DataHold) { hold_to_limit(Interval::data_hold, {data_hold}); }
TEST_F(BusTiming, EnablePulseWidth) { hold_to_limit(Interval::enable_pulse_width, {enable_high}); }
TEST_F(BusTiming, AddressSetup) { hold_to_limit(Interval::address_setup, {rs_setup, rw_setup}); }
TEST_F(BusTiming, AddressHold) { hold_to_limit(Interval::address_hold, {rs_hold, rw_hold}); }
TEST_F(BusTiming, SlowHost) { hold_slowly(); }

TEST_F(BusTiming, EnableCycle) {
  SKIP_AFTER_A_FAILURE();
  hold_to_limit(Interval::enable_cycle,
                {cycle_after_status, cycle_before_status, low_after_status, low_before_status});
  // The two pulses of an ordinary 4-bit transfer come closer than any that the module has taken so far.
  constexpr Picos kAsFarAsAPoll = 4us;
  if (HasFailure()) use_strobes(lcd, SlowerStrobes{Interval::enable_cycle, kAsFarAsAPoll});
}

TEST_F(BusTiming, SharedBus) {
  SKIP_AFTER_A_FAILURE();
  hold(std::vector<Awkward>{{shared_bus}});
}

TEST_F(BusTiming, EveryStrobeInEveryMode) {
  SKIP_AFTER_A_FAILURE();
  hold_in_every_mode();
}

/// Between two nibbles is where a host's pulses come closest.
TEST_F(BusTiming, EnableCycleOfA4bitWrite) {
  SKIP_AFTER_A_FAILURE();
  hold_to_limit(Interval::enable_cycle, {cycle_between_nibbles, low_between_nibbles});
}

TEST_F(BusTiming, SlowHostOnA4bitBus) {
  SKIP_AFTER_A_FAILURE();
  hold_slowly();
}

TEST_F(BusTiming, Every4bitStrobe) {
  SKIP_AFTER_A_FAILURE();
  hold_to_every_limit();
}

TEST_F(BusTiming, Every4bitStrobeInEveryMode) {
  SKIP_AFTER_A_FAILURE();
  hold_in_every_mode();
}

}  // namespace
}  // namespace lcdrig

#include "suites/preflight/habits.hpp"

#include <algorithm>
#include <ranges>

#include "decoders/hd44780/busy_checks.hpp"
#include "suites/lcd/trials.hpp"
#include "suites/strobes/strobe_table.hpp"

namespace lcdrig {
namespace {

/// The ST7066U's own datasheet is quoted as asking for 80 µs before BF is read.
constexpr Picos kLatestFlag = 120us;
/// A flag that rises on an edge of the oscillator varies by one period, and this is that of 190 kHz.
constexpr Picos kOneClock = 5300ns;
/// A counter that has not moved by then is taken to be faulty.
constexpr Picos kLatestAddress = 100us;
/// Every board has made the first read of a poll by then.
constexpr Picos kFirstPoll = 3us;
/// A time this close to an assumed limit could cross it during the run.
constexpr double kRoomToDrift = 1.15;

/// Past a limit by more than the fixture's timer can be out.
constexpr double kSurelySlow = 1.05;

constexpr std::string_view kOwnTime = "this part's own time, as no datasheet gives one";

/// By how much the first status read is put off in turn: steps of 0.5 µs, and later of a quarter.
std::vector<Picos> ladder() {
  std::vector<Picos> rungs;
  for (Picos later{}; later < kLatestFlag; later += std::max<Picos>(500ns, later / 4)) rungs.push_back(later);
  return rungs;
}

class Learner {
 public:
  explicit Learner(Lcd& lcd) : lcd_(lcd), limits_(lcd.controller()) {}

  Habits learn() {
    lcd_.assume(Width::eight_bit);
    watch_the_flag();
    adapt();
    judge_the_times();
    allow_for_a_slow_counter();
    watch_the_address();
    adapt();
    return habits_;
  }

 private:
  /// The poll may end before BF has risen, so the part is given its time whatever the poll says.
  void outwait(Duty duty) {
    lcd_.wait(limits_.slowest(duty));
    lcd_.poll(Width::eight_bit);
  }

  std::vector<Lcd::Ticket> try_at(Operation operation, const std::vector<Picos>& rungs) {
    std::vector<Lcd::Ticket> tickets;
    for (const Picos later : rungs) {
      lcd_.set_polling({.later = later});
      tickets.push_back(operation == Operation::function_set ? lcd_.send(function_set(Width::eight_bit))
                                                             : perform(lcd_, operation));
      if (rungs.size() > 1 || duty_of(operation) > Duty::home) outwait(duty_of(operation));
    }
    lcd_.set_polling();
    return tickets;
  }

  /// True if BF was high at the first read.
  bool note(Operation operation, Lcd::Ticket trial) {
    const BusyPeriod poll = lcd_.busy(trial);
    if (!poll.last_high) return false;
    Band<Picos>& time = times_.try_emplace(operation, Picos{}, Picos::max()).first->second;
    time = {std::max(time.least, *poll.last_high), std::min(time.most, poll.last_read)};
    return true;
  }

  void note_late_flag(Micros low, Micros high) {
    if (!habits_.late_flag || low > habits_.late_flag->least) habits_.late_flag = {low, high};
  }

  void climb_the_ladder(Operation operation) {
    const std::vector<Picos> rungs = ladder();
    const std::vector<Lcd::Ticket> trials = try_at(operation, rungs);
    const auto was_high = [&](std::size_t i) { return lcd_.busy(trials[i]).last_high.has_value(); };
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (!note(operation, trials[i]) || i == 0 || was_high(i - 1)) continue;
      // A flag that was high much sooner is not late: that transfer was lost.
      const auto sooner = std::views::iota(std::size_t{0}, i);
      if (std::ranges::any_of(
              sooner, [&](std::size_t j) { return was_high(j) && rungs[j] + kOneClock < rungs[i - 1]; }))
        continue;
      const Picos low = lcd_.busy(trials[i - 1]).last_read;
      // A part may show BF as it was when E rose.
      note_late_flag(low - lcd_.strobes().ordinary_pulse(), low + rungs[i] - rungs[i - 1]);
    }
  }

  /// One cycle of E after a transfer is sooner than any poll, so a flag that is only just in time shows too.
  void read_straight_behind() {
    const StrobeLimits strobes = lcd_.strobes();
    std::vector<Lcd::StressTicket> trials;
    for (const StrobeKind kind : all<StrobeKind>()) {
      const auto transfer = made_legal(
          {.kind = kind, .value = ddram_address(0).code, .stress = Stress::cycle_before_status}, strobes);
      for (Picos phase{}; phase < kOneClock && transfer && !strobes.obstacle(*transfer); phase += 1us) {
        trials.push_back(lcd_.stressed(*transfer));
        outwait(Duty::data);
        lcd_.pause(phase);
      }
    }
    for (const Lcd::StressTicket& trial : trials) {
      if ((lcd_.status_behind(trial) & kBusyFlag) == 0 && lcd_.busy(trial.last).last_high)
        note_late_flag(strobes.applied_low_time(), kFirstPoll);
    }
  }

  void watch_the_flag() {
    std::map<Operation, std::vector<Lcd::Ticket>> first_look;
    for (const Operation operation : executed_operations()) {
      const bool long_one = duty_of(operation) <= Duty::home;
      // A poll that is put off reads the status without a pause, and so times the instruction better.
      first_look[operation] =
          try_at(operation, long_one ? std::vector<Picos>{0us} : std::vector<Picos>{0us, 0us, 3us});
      if (long_one && !lcd_.busy(first_look[operation].front()).last_high) outwait(duty_of(operation));
    }
    read_straight_behind();
    for (const auto& [operation, trials] : first_look) {
      const auto seen =
          std::ranges::count_if(trials, [&](Lcd::Ticket trial) { return note(operation, trial); });
      if (seen < std::ssize(trials)) climb_the_ladder(operation);
    }
  }

  void judge_the_times() {
    for (const Duty duty : all<Duty>()) {
      std::vector<Band<Picos>> times;
      for (const auto& [operation, time] : times_) {
        if (duty_of(operation) == duty) times.push_back(time);
      }
      std::ranges::sort(times, {}, &Band<Picos>::least);
      allow_to_be_quick(duty, times.empty() ? std::nullopt : std::optional{times.front()});
      if (!times.empty()) allow_to_be_slow(duty, times.back().least);
    }
  }

  /// `time` is nothing if BF was never seen high.
  void allow_to_be_quick(Duty duty, std::optional<Band<Picos>> time) {
    const auto least = limits_.least_busy.find(duty);
    if (least == limits_.least_busy.end() || least->second.basis != Basis::assumed) return;
    const Picos first_read = lcd_.bench().poll_delay() + kFirstPoll;
    if (time && time->least < least->second.value * kRoomToDrift) {
      habits_.quick[duty] = time->most;
      least->second = {{std::string{kOwnTime}, Basis::assumed}, time->least / 2};
    } else if (!time && times_.contains(Operation::clear_display) && first_read < least->second.value) {
      // The flag works, and these are over before it is first read. If they are not, writes will be lost.
      habits_.quick[duty] = first_read;
      limits_.least_busy.erase(least);
    }
  }

  void allow_to_be_slow(Duty duty, Picos time) {
    Limit<Picos>& limit = limits_.execution[duty];
    if (limit.basis != Basis::assumed) {
      // ExecutionTime will fail, and nothing else need.
      if (time > limits_.slowest(duty) * kSurelySlow)
        slowness_.busy[duty] = picos(time * kRoomToDrift) + kOneClock;
      return;
    }
    const double needed = Seconds{time} * kRoomToDrift / limits_.slowest(duty);
    if (time > limits_.slowest(duty)) habits_.slow[duty] = time;
    if (needed > 1) limit = {{std::string{kOwnTime}, Basis::assumed}, picos(limit.value * needed)};
  }

  /// The counter lags by so many clocks, which take longer on an oscillator that is too slow.
  void allow_for_a_slow_counter() {
    const double slower = Seconds{slowness_.busy[Duty::data]} / limits_.slowest(Duty::data);
    const Picos lag = std::max(kUsualAddressLag, limits_.address_lag.value_or(Limit<Picos>{}).value);
    if (slower > 1) limits_.address_lag = {{{std::string{kOwnTime}, Basis::assumed}, picos(lag * slower)}};
  }

  void watch_the_address() {
    constexpr int kFrom = 0x10;
    const auto write = times_.find(Operation::write_data);
    if (write == times_.end()) return;
    const auto address_after = [&](Picos lag) {
      lcd_.send(ddram_address(kFrom));
      lcd_.set_polling({.later = write->second.most + lag - lcd_.bench().poll_delay()});
      const Lcd::Ticket ticket = lcd_.write(' ');
      lcd_.set_polling();
      return lcd_.busy(ticket).status;
    };
    const Picos allowed = std::max(kUsualAddressLag, limits_.address_lag.value_or(Limit<Picos>{}).value);
    if (address_after(allowed) != kFrom) return;
    for (Picos lag = allowed + kOneClock; lag < kLatestAddress; lag += kOneClock) {
      if (address_after(lag) != kFrom + 1) continue;
      habits_.late_address = lag;
      limits_.address_lag = {{{std::string{kOwnTime}, Basis::assumed}, lag + (2 * kOneClock)}};
      return;
    }
  }

  void adapt() {
    lcd_.flush();
    lcd_.bench().allow_for(slowness_);
    lcd_.bench().adapt(limits_, habits_.late_flag ? picos(habits_.late_flag->most) + kOneClock : Picos{});
    lcd_.set_polling();
  }

  Lcd& lcd_;
  Controller limits_;
  Slowness slowness_ = lcd_.bench().slowness();
  Habits habits_;
  /// From the latest that BF was seen high after an operation to the soonest that it was seen low again.
  std::map<Operation, Band<Picos>> times_;
};

}  // namespace

Habits learn_habits(Lcd& lcd) {
  try {
    return Learner{lcd}.learn();
  } catch (const ModuleStopped& stopped) {
    if (!stopped.hangs()) throw;
    lcd.forget();
    lcd.set_polling();
    return {};
  }
}

}  // namespace lcdrig

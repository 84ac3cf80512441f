#include "suites/clones/replay_timing.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/clones/reliance.hpp"

namespace lcdrig {
namespace {

/// The fixture's clock may be fast or slow, which leaves the rest of the 1 µs or 1 % for the firmware.
bool is_kept(Picos wanted, Picos played) {
  return std::chrono::abs(played - wanted) + picos(played * kClockTolerance) <=
         std::max<Picos>(1us, wanted / 100);
}

bool is_setting(Operation operation) {
  return operation == Operation::entry_mode || operation == Operation::display_control ||
         operation == Operation::function_set;
}

class Judge {
 public:
  Judge(const Script& script, std::span<const Picos> played, const PartPace& pace)
      : items_(script.items), played_(played), pace_(pace), lost_(pace.execution, "replay.lost_writes") {}

  PlayedTiming run() {
    for (std::size_t i = 0; i < items_.size(); ++i) {
      before_ = now_;
      now_ = {now_.wanted + items_[i].gap, now_.played + played_[i]};
      if (i > 0) add_gap(i);
      if (const auto& transfer = items_[i].transfer) add_transfer(*transfer);
    }
    PlayedTiming result{lost_.check(), timing_, summary()};
    if (!harm_) result.lost_writes.soften();
    explain_if_unresolved(result.timing);
    if (result.timing.message.empty()) result.timing.message = result.summary;
    return result;
  }

 private:
  /// A fall of E, as the capture's gaps add up and as the fixture's do.
  struct Instant {
    Picos wanted{}, played{};
  };
  struct Start {
    Instant at;
    Operation operation;
  };

  void add_gap(std::size_t i) {
    const Picos wanted = items_[i].gap;
    if (is_kept(wanted, played_[i])) {
      ++kept_;
      timing_.merge({{}, Outcome::pass, 1, 1});
      return;
    }
    ++(wanted < 5us ? too_short_ : pauses_);
    if (wanted >= pace_.enable_cycle) {
      timing_.merge({{}, Outcome::pass, 1, 1});
      return;
    }
    doubt(items_[i].fall, wanted, played_[i],
          fmt::format("this part is known to take pulses only {} or more apart",
                      format_duration(pace_.enable_cycle)));
  }

  void add_transfer(const Transfer& transfer) {
    const Operation operation = transfer.operation();
    const Instant first = transfer.width == Width::four_bit ? before_ : now_;
    // The part and the fixture's clock are the same as when its pace was measured, so nothing else is in
    // doubt.
    const bool taken = lost_.add(transfer, {first.played, now_.played}, {});
    if (transfer.says_ready()) last_ = {now_, operation};
    if (!pace_.execution.contains(operation)) return;
    if (last_ && taken)
      check_wait(transfer, {first.wanted - last_->at.wanted, first.played - last_->at.played},
                 last_->operation);
    if (taken) {
      last_ = {now_, operation};
      if (is_setting(operation)) settings_[operation] = transfer.value;
      if (operation == Operation::clear_display) settings_.erase(Operation::entry_mode);
    } else if (!settings_.contains(operation) || settings_[operation] != transfer.value) {
      harm_ = true;
    }
  }

  /// The part took a transfer after this wait. Would it have taken it after the capture's?
  void check_wait(const Transfer& transfer, Instant wait, Operation after) {
    const bool polled = after == Operation::read_status;
    const Picos needed = polled
                             ? pace_.ready_guard
                             : picos(pace_.execution.at(after).time + pace_.execution.at(after).uncertainty);
    if (wait.wanted >= needed || is_kept(wait.wanted, wait.played)) return;
    doubt(transfer.first_pulse.end, wait.wanted, wait.played,
          fmt::format("this part may need {} after {}", format_duration(needed),
                      polled ? "BF falls" : label(after)));
  }

  void doubt(Picos fall, Picos wanted, Picos played, const std::string& reason) {
    add_finding(timing_, Outcome::unresolved, {fall - wanted, fall},
                {fmt::format("a gap of {} was played as {}, which might hide a lost write: {}",
                             format_duration(wanted), format_duration(played), reason)});
  }

  [[nodiscard]] std::string summary() const {
    std::string text = fmt::format("The fixture kept {} of {} between pulses to within 1 µs or 1 %.", kept_,
                                   plural(kept_ + too_short_ + pauses_, "gap"));
    if (too_short_ > 0) text += fmt::format(" It stretched {} under 5 µs.", plural(too_short_, "gap"));
    if (pauses_ > 0) text += fmt::format(" It changed the length of {}.", plural(pauses_, "pause"));
    if (too_short_ + pauses_ > 0 && timing_.outcome == Outcome::pass)
      text += " That hides no lost write on this part.";
    return text;
  }

  const std::vector<Script::Item>& items_;
  std::span<const Picos> played_;
  const PartPace& pace_;
  LostWrites lost_;
  Check timing_{"replay.timing"};
  Instant now_, before_;
  /// The last transfer that the part took, or status read that said ready.
  std::optional<Start> last_;
  std::map<Operation, std::uint8_t> settings_;
  bool harm_ = false;
  std::size_t kept_ = 0, too_short_ = 0, pauses_ = 0;
};

}  // namespace

PlayedTiming judge_timing(const Script& script, std::span<const Picos> played, const PartPace& pace) {
  return Judge{script, played, pace}.run();
}

}  // namespace lcdrig

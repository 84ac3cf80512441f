#include "decoders/hd44780/init_checks.hpp"

#include <fmt/core.h>

#include <utility>

#include "decoders/base/text.hpp"

namespace lcdrig {

void InitChecks::check(const Transfer& transfer, Findings& findings) {
  if (transfer.starts_init) {
    running_ = !std::exchange(resynchronised_, false);
    if (!running_) findings.pass(CheckId::init_sequence);
    resets_.clear();
  }
  if (!running_ || transfer.read) return;
  if (!transfer.rs && transfer.width == Width::eight_bit && (transfer.value & 0xF0) == 0x30) {
    resets_.push_back(transfer.span);
    running_ = resets_.size() < 3;
    if (!running_) check_waits(findings);
    return;
  }
  running_ = false;
  const Span span{resets_.empty() ? transfer.span.start : resets_.front().start, transfer.span.end};
  findings.add({CheckId::init_sequence, Outcome::warn, span, -1, {}}, [&] {
    return Explanation{
        fmt::format("the initialisation begins with {} to 8-bit mode; only three recover from every state",
                    plural(resets_.size(), "function set")),
        "it works after power-up, and shows garbage after a reset of the host alone",
        "begin with 0x3_, wait 4.1 ms, 0x3_, wait 100 µs, 0x3_"};
  });
}

void InitChecks::check_waits(Findings& findings) const {
  if (!period_) {
    findings.pass(CheckId::init_sequence);
    return;
  }
  static const Provenance source{"HD44780U datasheet, initialising by instruction", Basis::stated};
  for (std::size_t i = 0; i < kInitWaits.size(); ++i) {
    const Span wait{resets_[i].end, resets_[i + 1].start};
    const Reading reading{wait.length(), *period_, Bound::min, kInitWaits[i], &source, *period_};
    const Outcome outcome = std::min(reading.outcome(), Outcome::warn);
    findings.add({CheckId::init_sequence, outcome, wait, static_cast<int>(i), reading}, [&] {
      const std::string needed = format_duration(kInitWaits[i]);
      return Explanation{fmt::format("the {} wait of the initialisation is {}; Hitachi asks for more than {}",
                                     i == 0 ? "first" : "second", format_duration(wait.length()), needed),
                         "a slow module stays blank or shows garbage after some resets",
                         "wait more than " + needed};
    });
  }
}

}  // namespace lcdrig

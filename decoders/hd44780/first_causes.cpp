#include "decoders/hd44780/first_causes.hpp"

#include <algorithm>
#include <functional>

namespace lcdrig {
namespace {

using enum CheckId;
using Test = std::function<bool(CheckId)>;

/// A slip is placed where it shows, which can be this much after it happened.
constexpr Seconds kSlipMayBeEarlier = 50ms;

/// Whether it rests on the values of the bytes, and on none being lost.
bool rests_on_bytes(CheckId id) {
  if (id == control_during_enable || id == undefined_level) return false;
  return info(id).subject != Subject::host_timing && info(id).subject != Subject::capture;
}

Seconds first_failure(const Check& check) {
  Seconds first = Seconds::max();
  for (const Occurrence& occurrence : check.occurrences) {
    if (occurrence.outcome == check.outcome) first = std::min(first, occurrence.start);
  }
  return first;
}

/// Returns whether a failure was among them.
bool set_findings_aside(CheckTable& checks, const Test& follows, const std::string& reason) {
  bool any = false;
  for (const CheckId id : all<CheckId>()) {
    if (checks[id].outcome <= Outcome::pass || !follows(id)) continue;
    any = any || checks[id].outcome == Outcome::fail;
    set_aside(checks[id], "not judged, as " + reason);
  }
  return any;
}

}  // namespace

void set_aside(Check& check, std::string reason) { check = {.id = check.id, .message = std::move(reason)}; }

bool keep_first_causes(CheckTable& checks, bool guessed) {
  const auto failed = [&](CheckId id) { return checks[id].outcome == Outcome::fail; };
  const auto found = [&](CheckId id) { return checks[id].outcome >= Outcome::warn; };
  const auto of_module = [](CheckId id) { return judges_module(id) || id == read_direction; };
  bool inconclusive = false;

  if (checks[sample_rate].outcome == Outcome::unresolved) {
    // Missing pulses only lengthen a wait, unless they were status reads or put the nibbles out of step.
    const bool waits_stand =
        !failed(nibble_pairing) && checks[execution_time].checked + checks[busy_asserted].checked == 0;
    const Test follows = [&](CheckId id) {
      return rests_on_bytes(id) && (id != write_while_busy || !waits_stand);
    };
    if (std::ranges::any_of(all<CheckId>(), [&](CheckId id) { return follows(id) && failed(id); })) {
      if (failed(nibble_pairing))
        set_aside(checks[data_lines], "not judged, as pulses may be missing from the capture");
      inconclusive = set_findings_aside(checks, follows, "pulses may be missing from the capture");
    }
  }
  if (found(data_lines)) {
    inconclusive |= set_findings_aside(
        checks, [&](CheckId id) { return guessed ? rests_on_bytes(id) : of_module(id); },
        "the wiring is at fault");
  }
  if (found(bus_width))
    set_findings_aside(checks, of_module, "host and module disagree on the width of the bus");
  if (failed(nibble_pairing)) {
    const Seconds slip = first_failure(checks[nibble_pairing]) - kSlipMayBeEarlier;
    const Test follows = [&](CheckId id) {
      const bool garbled = of_module(id) || id == CheckId::ddram_address ||
                           (info(id).subject == Subject::intent && rests_on_bytes(id));
      return garbled && id != stray_pulse && first_failure(checks[id]) >= slip;
    };
    set_findings_aside(checks, follows, "the nibbles were out of step");
  }
  if (found(row_offset) || found(CheckId::ddram_address) || found(utf8) || found(line_mode))
    set_findings_aside(
        checks, [](CheckId id) { return id == row_overrun; }, "another finding explains where the text went");
  return inconclusive;
}

}  // namespace lcdrig

#include "decoders/hd44780/traffic_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/charset.hpp"

namespace lcdrig {
namespace {

/// Liquid crystal needs far longer than this to respond, and hosts that are still writing pause for less.
constexpr Picos kLongEnoughToSee = 20ms;

/// Lines of `wanted` must stand in consecutive rows.
bool shows(const Screen& screen, std::string_view wanted) {
  const auto lines = split(wanted, '\n');
  for (std::size_t top = 0; top + lines.size() <= screen.rows.size(); ++top) {
    const auto found = [&, row = top](std::string_view line) mutable {
      return row_text(screen.rows[row++], screen.rom).find(as_displayed(to_utf32(line))) !=
             std::u32string::npos;
    };
    if (std::ranges::all_of(lines, found)) return true;
  }
  return false;
}

std::string data_text(const Transfer& transfer, const ControllerState& state, Rom rom) {
  const auto address = state.address().value;
  const std::string place =
      address ? fmt::format("{} 0x{:02X}", name(state.memory().value_or(Memory::ddram)), *address)
              : "an unknown address";
  const std::string_view verb = transfer.read ? "Read" : "Write";
  if (state.memory() != Memory::cgram)
    return fmt::format("{} '{}' at {}", verb, character_text(transfer.value, rom), place);
  std::string dots;
  for (int mask = 0x10; mask != 0; mask >>= 1) dots += (transfer.value & mask) != 0 ? '#' : '.';
  return fmt::format("{} {} at {}", verb, dots, place);
}

/// The WS0010 gives a meaning to shifts whose two lowest bits are set.
std::string own_code_text(std::uint8_t code) {
  if ((code & 0xF3) != 0x13) return "An instruction of this controller's own";
  return fmt::format("Mode and Power: {} mode, power {}", (code & 8) != 0 ? "graphic" : "character",
                     (code & 4) != 0 ? "on" : "off");
}

}  // namespace

void Listing::add(const Transfer& transfer, const ControllerState& state) {
  const Operation operation = transfer.operation();
  if (operation == Operation::read_status) {
    if (transfer.controller != last_poll_.controller) finish();
    if (polls_++ == 0) polls_began_ = transfer.span.start;
    last_poll_ = transfer;
    return;
  }
  finish();
  if (++entries_ > limit_) return;
  ListingEntry entry{transfer.span.start, operation, transfer.value, 1, {}};
  if (transfer.known != 0xFF) {
    entry.value.reset();
    entry.text = transfer.recognised() && operation == Operation::function_set
                     ? fmt::format("Function Set: {}-bit", (transfer.value & 0x10) != 0 ? 8 : 4)
                     : fmt::format("{}, with unknown bits",
                                   transfer.recognised() ? label(operation) : "An instruction");
  } else if (transfer.own_code) {
    entry.text = own_code_text(transfer.value);
  } else {
    entry.text = transfer.rs ? data_text(transfer, state, display_.rom) : explain(operation, transfer.value);
  }
  emit(std::move(entry), transfer);
}

void Listing::emit(ListingEntry entry, const Transfer& transfer) const {
  if (display_.controllers.size() > 1) entry.text.insert(0, fmt::format("E{}: ", transfer.controller + 1));
  sink_(std::move(entry));
}

void Listing::finish() {
  const std::uint64_t polls = std::exchange(polls_, 0);
  if (polls == 0 || ++entries_ > limit_) return;
  ListingEntry entry{polls_began_, Operation::read_status, last_poll_.value, polls,
                     explain(Operation::read_status, last_poll_.value)};
  if (last_poll_.known != 0xFF) {
    entry.value.reset();
    entry.text =
        last_poll_.says_ready() ? "Status: ready" : (last_poll_.says_busy() ? "Status: busy" : "Status");
  }
  if (polls > 1)
    entry.text +=
        fmt::format(" ({} reads in {})", polls, format_duration(last_poll_.span.end - polls_began_));
  emit(std::move(entry), last_poll_);
}

ScreenLog::ScreenLog(const Display& display, std::size_t limit, const std::vector<std::string>& expected)
    : display_(display), limit_(limit) {
  for (const std::string& text : expected) expectations_.push_back({text, std::nullopt});
}

void ScreenLog::add(const Transfer& transfer) {
  const Operation operation = transfer.operation();
  if (operation == Operation::read_status) return;
  follow();
  if (transfer.span.start - changed_ >= kLongEnoughToSee || duty_of(operation) <= Duty::home) keep();
  last_transfer_ = transfer.span.end;
}

void ScreenLog::finish() {
  follow();
  keep();
}

void ScreenLog::follow() {
  if (std::exchange(followed_, display_.revision()) == display_.revision()) return;
  changed_ = last_transfer_;
  if (std::ranges::all_of(expectations_,
                          [](const Expectation& wanted) { return wanted.seen_at.has_value(); }))
    return;
  const Screen screen = display_.screen();
  for (Expectation& wanted : expectations_) {
    if (!wanted.seen_at && screen.on != false && shows(screen, wanted.text)) wanted.seen_at = changed_;
  }
}

void ScreenLog::keep() {
  if (std::exchange(kept_, display_.revision()) == display_.revision()) return;
  if (screens_.size() >= limit_) {
    ++omitted_;
    return;
  }
  Screen screen = display_.screen();
  const auto any_known = [](const Codes& row) { return row != Codes(row.size()); };
  if (std::ranges::none_of(screen.rows, any_known) || (!screens_.empty() && screens_.back().screen == screen))
    return;
  screens_.push_back({changed_, std::move(screen)});
}

void describe(Json& json, ListingEntry& entry) {
  json.field("time_s", entry.time);
  json.field("operation", entry.operation);
  json.field("value", entry.value, "the byte; of several status reads, the last");
  json.field("count", entry.count, "status reads in a row are one entry");
  json.field("text", entry.text);
}

void describe(Json& json, TimedScreen& timed) {
  json.field("time_s", timed.time, "when it was complete");
  describe(json, timed.screen);
}

}  // namespace lcdrig

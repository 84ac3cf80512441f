#include "decoders/hd44780/usage/usage_checks.hpp"

#include <fmt/core.h>

namespace lcdrig {
namespace {

/// A host that draws with the display off turns it on again sooner than this.
constexpr Picos kLongDark = 500ms;

}  // namespace

UsageChecks::UsageChecks(const std::optional<Geometry>& geometry, Findings& findings)
    : geometry_(geometry), findings_(findings) {
  if (geometry) overrun_.emplace(*geometry);
}

void UsageChecks::add(const Transfer& transfer, const ControllerState& state) {
  cgram_.add(transfer, state, findings_);
  if (overrun_) overrun_->add(transfer, state, findings_);
  if (transfer.operation() != Operation::write_data || state.memory() == Memory::cgram ||
      transfer.known != 0xFF) {
    utf8_.interrupt();
    if (!transfer.rs) check_instruction(transfer);
    return;
  }
  utf8_.add(transfer.value, transfer.span);
  if (transfer.value == ' ') return;
  check_line_mode(transfer, state);
  if (!state.visible().value_or(Visible{}).display)
    unseen_ = Span{unseen_.value_or(transfer.span).start, transfer.span.end};
}

void UsageChecks::check_instruction(const Transfer& transfer) {
  const Operation operation = transfer.operation();
  if (transfer.starts_init) initialised_ = true;
  if (transfer.recognised() && operation == Operation::function_set) findings_.pass(CheckId::bus_width);
  if (transfer.known != 0xFF) {
    // It may have turned the display on.
    if (!transfer.recognised()) initialised_ = false;
    return;
  }
  findings_.expect(operation != Operation::zero, CheckId::undefined_instruction, Outcome::warn, transfer.span,
                   [] {
                     return Explanation{
                         "0x00 is sent, which is no instruction",
                         "most parts do nothing; some go busy, and lose what comes next",
                         "look for a table of instructions that is sent one past its end, or for a wrong RS"};
                   });
  if (operation == Operation::ddram_address) second_row_set_ = transfer.value == ddram_address(0x40).code;
  if (operation == Operation::display_control && (transfer.value & 4) != 0) {
    was_on_ = true;
    unseen_.reset();
  }
}

void UsageChecks::check_line_mode(const Transfer& transfer, const ControllerState& state) {
  if (!state.lines_seen()) return;
  const bool needs_two = geometry_ ? geometry_->needs_two_lines() : second_row_set_;
  findings_.expect(
      state.lines() == LineMode::two_lines || !needs_two, CheckId::line_mode, Outcome::warn, transfer.span,
      [&] {
        return Explanation{
            geometry_
                ? fmt::format("text is written in 1-line mode, and a {} needs 2-line mode", geometry_->text())
                : "text is written in 1-line mode to 0x40, where a second row would begin",
            "every second row or the right half stays blank, and the rest is darker than it should be",
            "set N in the function set: 0x28 on a 4-bit bus, or 0x38"};
      });
}

void UsageChecks::check_display_on(const ControllerState& state, Picos end) {
  if (!state.visible() && !initialised_) return;
  const bool dark = unseen_ && (!was_on_ || end - unseen_->end >= kLongDark);
  findings_.expect(!dark, CheckId::display_off, Outcome::warn, unseen_.value_or(Span{}), [&] {
    return Explanation{state.visible()
                           ? "text is written while the display is off, and it is not turned on again"
                           : "the display is never turned on, and it is off after power-up",
                       "the display is blank", "send 0x0C at the end of the initialisation"};
  });
}

void UsageChecks::finish(const ControllerState& state, Picos end) {
  cgram_.finish(findings_);
  utf8_.finish(findings_);
  if (overrun_) overrun_->finish(findings_);
  check_display_on(state, end);
}

}  // namespace lcdrig

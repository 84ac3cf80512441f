#pragma once

#include "decoders/hd44780/usage/cgram_watch.hpp"
#include "decoders/hd44780/usage/overrun_watch.hpp"
#include "decoders/hd44780/usage/utf8_watch.hpp"

namespace lcdrig {

/// Looks for legal traffic that can hardly be what the host meant. All of these only warn.
class UsageChecks {
 public:
  /// Without a geometry, rows are not checked.
  UsageChecks(const std::optional<Geometry>& geometry, Findings& findings);

  /// `state` is that before the transfer, which is no status read.
  void add(const Transfer& transfer, const ControllerState& state);
  /// `end` is when the capture ends.
  void finish(const ControllerState& state, Picos end);

 private:
  void check_instruction(const Transfer& transfer);
  void check_line_mode(const Transfer& transfer, const ControllerState& state);
  void check_display_on(const ControllerState& state, Picos end);

  std::optional<Geometry> geometry_;
  Findings& findings_;
  CgramWatch cgram_;
  Utf8Watch utf8_;
  std::optional<OverrunWatch> overrun_;
  bool second_row_set_ = false, initialised_ = false, was_on_ = false;
  /// The text that was written since the display was last on.
  std::optional<Span> unseen_;
};

}  // namespace lcdrig

#pragma once

#include <bitset>
#include <string>

#include "decoders/hd44780/controller_state.hpp"
#include "decoders/hd44780/findings.hpp"

namespace lcdrig {

/// `usage.text_in_cgram` and `usage.glyph_overlap`.
class CgramWatch {
 public:
  /// `state` is that before the transfer.
  void add(const Transfer& transfer, const ControllerState& state, Findings& findings);
  /// Judges what was written since the last Set CGRAM Address.
  void finish(Findings& findings);

 private:
  void check_text(Findings& findings) const;
  void check_overlap(Findings& findings);

  int address_ = 0;
  Span span_;
  std::string written_;
  /// The addresses at which a whole custom character was begun.
  std::bitset<64> begun_;
};

}  // namespace lcdrig

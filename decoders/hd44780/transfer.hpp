#pragma once

#include <cstdint>

#include "decoders/hd44780/edge_history.hpp"
#include "decoders/hd44780/instruction.hpp"
#include "decoders/profiles/controller.hpp"

namespace lcdrig {

/// What a strobe is to the controller.
enum class Role : std::uint8_t {
  whole,    ///< A transfer in 8-bit mode.
  high,     ///< The first half of one in 4-bit mode.
  low,      ///< The second half.
  partial,  ///< Half a byte that does no harm: its other half lies outside the capture, or a chart asks for
            ///< it.
  orphan,   ///< Half a byte too many, or one whose other half is missing: a slip.
  stray,    ///< A pulse before an initialisation, which undoes whatever it did.
  glitch,   ///< Far too short to be meant.
};

struct Framing {
  Role role = Role::whole;
  /// An initialisation starts here.
  bool starts_init = false;
  /// The host's pins were floating as it began, so its timing is nobody's fault.
  bool floating = false;
  /// The WS0010's five pulses of 0 came just before, and have brought its nibbles into step.
  bool resynchronised = false;
  /// It ends a function set for a bus width that the host does not go on to use.
  bool wrong_width = false;
};

/// A byte on the bus.
struct Transfer {
  /// From the first rise of E to the last fall, and the first pulse alone, which carries BF.
  Span span, first_pulse;
  bool rs = false, read = false;
  std::uint8_t value = 0;
  /// The bits of `value` that were seen.
  std::uint8_t known = 0xFF;
  Width width = Width::eight_bit;
  bool starts_init = false;
  /// In a read: the data was put on the bus before E rose, as a host does and a module does not.
  bool host_drove = false;
  /// An instruction that means something else to this controller than to an HD44780.
  bool own_code = false;
  /// 1 for the second E line of a 40x4.
  std::uint8_t controller = 0;

  [[nodiscard]] Operation operation() const { return operation_of(rs, read, value); }
  /// Whether enough bits were seen to tell the operation.
  [[nodiscard]] bool recognised() const {
    return rs || read || known == 0xFF || (~known & 0xFF) < std::bit_floor(value);
  }
  [[nodiscard]] bool says_ready() const { return !rs && read && (known & ~value & kBusyFlag) != 0; }
  [[nodiscard]] bool says_busy() const { return !rs && read && (value & kBusyFlag) != 0; }
};

constexpr Duty duty_of(Operation operation) {
  if (operation == Operation::clear_display) return Duty::clear;
  if (operation == Operation::return_home) return Duty::home;
  return operation == Operation::write_data || operation == Operation::read_data ? Duty::data : Duty::other;
}

}  // namespace lcdrig

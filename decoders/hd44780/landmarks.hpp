// What can be told about a strobe from its neighbours, before the byte boundaries are known.
#pragma once

#include <span>
#include <vector>

#include "decoders/hd44780/strobe.hpp"

namespace lcdrig {

struct Landmark {
  /// Whether an initialisation could start here. Hitachi's works from every state; a vendor's needs a
  /// power-up.
  enum class Start : std::uint8_t { none, vendor, hitachi, certain };
  Start start = Start::none;
  bool stray = false, floating = false, may_be_glitch = false;
  /// One of the five pulses of 0 that a WS0010 starts with, and the function set that follows them.
  bool resynchronises = false, resynchronised = false;
  /// A function set for 4 bits, after which the host goes on sending whole bytes.
  bool stays_wide = false;
};

struct LandmarkContext {
  /// No write came before these strobes.
  bool first_writes = false;
  /// DB0-3 carry data, so one function set is enough to tell an initialisation.
  bool eight_lines = false;
  /// Pulses up to this wide are certainly too short, and too short to be meant.
  Picos glitch_width{};
};

std::vector<Landmark> find_landmarks(std::span<const Strobe> strobes, const LandmarkContext& context);

}  // namespace lcdrig

#pragma once

#include "decoders/hd44780/line_fault.hpp"
#include "decoders/hd44780/strobe.hpp"
#include "decoders/hd44780/traffic_model.hpp"

namespace lcdrig {

/// Gives strobes the data that the host meant. An exchange is undone exactly. The level of a stuck line is a
/// guess.
class LineRepair {
 public:
  /// `odd_start` says that the first write is a nibble without a partner.
  LineRepair(const LineFault& fault, bool odd_start, StrobeFinder::Sink sink)
      : fault_(fault), alone_(odd_start), sink_(std::move(sink)) {}

  void add(Strobe strobe);
  void flush();
  /// When the stuck line was first seen to move after all. Nothing is guessed from then on.
  [[nodiscard]] std::optional<Picos> came_loose() const { return came_loose_; }

 private:
  [[nodiscard]] std::uint8_t guess(bool rs, std::uint8_t seen);

  LineFault fault_;
  bool alone_, after_reset_ = false;
  StrobeFinder::Sink sink_;
  TrafficModel model_;
  std::optional<Strobe> high_;
  std::optional<Picos> came_loose_;
};

}  // namespace lcdrig

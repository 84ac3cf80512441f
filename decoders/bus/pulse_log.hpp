#pragma once

#include <array>
#include <span>
#include <vector>

#include "decoders/capture/capture.hpp"

namespace lcdrig {

/// A set of channels, or their levels.
using Channels = std::uint32_t;

/// The pulses of each of 32 channels, as if it were E. Repeats are folded, so that neither busy polls nor a
/// testbench's clock crowd out the traffic.
class PulseLog {
 public:
  struct Pulse {
    Picos rise{}, fall{};
    /// The other channels as it fell, and those that changed while it was high.
    Channels levels = 0, moved = 0;
    /// How many pulses like it and the one before it were left out after it.
    std::uint32_t folded = 0;
  };
  struct Channel {
    std::vector<Pulse> pulses;
    std::uint64_t changes = 0;
    /// The channels that changed at every one of its falls, as the next bit of a counter does.
    Channels carried = ~Channels{};
    std::optional<Picos> rise;
    Channels moved = 0;
  };

  void add(std::span<const Edge> edges);
  [[nodiscard]] const Channel& operator[](int channel) const {
    return channels_[static_cast<std::size_t>(channel)];
  }
  /// Whether it is a clock that is divided, or a bit of a counter: another channel changes at its falls
  /// alone.
  [[nodiscard]] bool counts(int channel) const;
  /// The channels that were low throughout.
  [[nodiscard]] Channels always_low() const { return ~ever_high_; }

 private:
  static void end_pulse(Channel& channel, Picos time, Channels levels);

  std::array<Channel, 32> channels_{};
  std::optional<Channels> levels_;
  Channels ever_high_ = 0;
};

}  // namespace lcdrig

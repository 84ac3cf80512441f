// Every assignment of channels is scored by how much more its bytes look like LCD traffic than like noise.
#pragma once

#include <bit>

#include "decoders/bus/pulse_log.hpp"

namespace lcdrig {

inline constexpr int kNoChannel = -1;
constexpr Channels mask_of(int channel) { return channel == kNoChannel ? 0 : Channels{1} << channel; }
std::vector<int> list_of(Channels channels);

/// One way to read the pulses of a channel as a bus.
struct BusReading {
  /// The channels of a nibble, least significant first.
  using Four = std::array<int, 4>;
  static constexpr Four kAbsent{kNoChannel, kNoChannel, kNoChannel, kNoChannel};

  int e = kNoChannel, rs = kNoChannel, rw = kNoChannel;
  Four high = kAbsent, low = kAbsent;
  /// In nats.
  double score = 0;

  [[nodiscard]] bool same_data(const BusReading& other) const {
    return high == other.high && low == other.low;
  }
};

struct SearchSpace {
  /// The channels that may have each role.
  Channels rs = 0, rw = 0, data = 0;
  /// If there are any, only these sets of data lines are tried, and each only in its own order.
  std::vector<BusReading> vectors{};
};

/// The best few readings with `e` as E, best first.
std::vector<BusReading> search_readings(const PulseLog& log, int e, const SearchSpace& space);

}  // namespace lcdrig

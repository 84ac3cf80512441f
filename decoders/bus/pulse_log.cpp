#include "decoders/bus/pulse_log.hpp"

#include <algorithm>
#include <bit>

namespace lcdrig {
namespace {

constexpr std::size_t kMostPulses = 1500;

}  // namespace

void PulseLog::end_pulse(Channel& channel, Picos time, Channels levels) {
  std::vector<Pulse>& pulses = channel.pulses;
  if (!channel.rise || pulses.size() == kMostPulses) return;
  pulses.push_back({*channel.rise, time, levels, channel.moved});
  // Two at a time, which keeps nibbles paired.
  const std::size_t n = pulses.size();
  const auto repeats = [&](std::size_t back) {
    return pulses[n - back].levels == pulses[n - back - 2].levels;
  };
  if (n < 8 || !std::ranges::all_of(std::array<std::size_t, 6>{1, 2, 3, 4, 5, 6}, repeats)) return;
  pulses.resize(n - 2);
  pulses.back().fall = time;
  pulses.back().folded += 2;
}

bool PulseLog::counts(int channel) const {
  const Channel& own = (*this)[channel];
  for (Channels rest = own.changes > 64 ? own.carried : 0; rest != 0; rest &= rest - 1) {
    if ((*this)[std::countr_zero(rest)].changes <= (own.changes / 2) + 1) return true;
  }
  return false;
}

void PulseLog::add(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    const Channels before = levels_.value_or(edge.levels);
    const Channels changed = before ^ edge.levels;
    levels_ = edge.levels;
    ever_high_ |= edge.levels;
    for (Channels rest = before | changed; rest != 0; rest &= rest - 1) {
      const Channels own = rest & -rest;
      Channel& channel = channels_[static_cast<std::size_t>(std::countr_zero(own))];
      if ((changed & own) == 0) {
        channel.moved |= changed;
        continue;
      }
      ++channel.changes;
      if ((before & own) == 0) {
        channel.rise = edge.time;
        channel.moved = 0;
      } else {
        channel.carried &= changed & ~own;
        end_pulse(channel, edge.time, before & ~own);
      }
    }
  }
}

}  // namespace lcdrig

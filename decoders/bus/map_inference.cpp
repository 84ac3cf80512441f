// Every assignment of channels is scored by how much more its bytes look like LCD traffic than like noise.
#include "decoders/hd44780/map_inference.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

using Channels = std::uint32_t;
using Four = std::array<int, 4>;
constexpr int kNone = -1;

constexpr std::size_t kMostEdges = 400'000;
constexpr std::size_t kMostPulses = 600;
constexpr int kMostActiveChannels = 13;
/// A screen that is written again and again is no further evidence.
constexpr int kMostRepeats = 3;
// In nats.
constexpr double kLeastScore = 15;
constexpr double kClearLead = 4;
constexpr double kFaultPenalty = 4;

constexpr Channels mask_of(int channel) { return channel == kNone ? 0 : Channels{1} << channel; }
constexpr bool level(Channels levels, int channel) { return (levels & mask_of(channel)) != 0; }

std::vector<int> list(Channels channels) {
  std::vector<int> result;
  for (; channels != 0; channels &= channels - 1) result.push_back(std::countr_zero(channels));
  return result;
}

struct Pulse {
  Picos rise{}, fall{};
  Channels levels = 0;
};

std::vector<Pulse> pulses_on(int e, const std::vector<Edge>& edges) {
  std::vector<Pulse> pulses;
  std::optional<Picos> rise;
  for (std::size_t i = 1; i < edges.size() && pulses.size() < kMostPulses; ++i) {
    const bool was_high = level(edges[i - 1].levels, e);
    if (level(edges[i].levels, e) == was_high) continue;
    if (!was_high) rise = edges[i].time;
    if (!was_high || !rise) continue;
    pulses.push_back({*rise, edges[i].time, edges[i - 1].levels & ~mask_of(e)});
    // Long runs of busy polls are cut down two pulses at a time, which keeps nibbles paired.
    const std::size_t n = pulses.size();
    const auto repeats = [&](std::size_t back) {
      return pulses[n - back].levels == pulses[n - back - 2].levels;
    };
    if (n >= 8 && std::ranges::all_of(std::array<std::size_t, 6>{1, 2, 3, 4, 5, 6}, repeats))
      pulses.resize(n - 2);
  }
  return pulses;
}

/// A written byte, as the levels of its one or two pulses.
struct Word {
  bool rs = false;
  Channels high = 0, low = 0;
  auto operator<=>(const Word&) const = default;
};

struct Reading {
  int e = kNone, rs = kNone, rw = kNone;
  bool four_bit = false;
  Four high{}, low{kNone, kNone, kNone, kNone};
  double score = -1e9;
};

struct Words {
  std::vector<std::pair<Word, int>> counted;
  /// Slips and writes with no wait, which a wrong reading is full of.
  int faults = 0;
};

Words words_of(const std::vector<Pulse>& pulses, const Reading& reading, std::size_t skipped) {
  const Channels control = mask_of(reading.rs) | mask_of(reading.rw);
  std::map<Word, int> counts;
  Words words;
  Picos ready = Picos::min();
  for (std::size_t i = skipped; i + (reading.four_bit ? 1 : 0) < pulses.size(); ++i) {
    const Pulse& first = pulses[i];
    if (reading.four_bit && ((first.levels ^ pulses[i + 1].levels) & control) != 0) {
      ++words.faults;
      continue;
    }
    const Pulse& last = pulses[reading.four_bit ? ++i : i];
    const bool rs = level(first.levels, reading.rs);
    if (level(first.levels, reading.rw)) {
      ready = Picos::min();
      continue;
    }
    if (++counts[{rs, first.levels, last.levels}] <= kMostRepeats && first.rise < ready) ++words.faults;
    ready = last.fall + 10us;
  }
  for (const auto& [word, count] : counts) words.counted.emplace_back(word, std::min(count, kMostRepeats));
  return words;
}

std::size_t nibble(Channels levels, const Four& channels) {
  std::size_t value = 0;
  for (std::size_t i = 0; i < 4; ++i) value |= static_cast<std::size_t>(level(levels, channels[i])) << i;
  return value;
}

/// The log of how much likelier than chance each byte is, and each high nibble, for RS low and high.
struct Evidence {
  std::array<std::array<double, 256>, 2> byte{};
  std::array<std::array<double, 16>, 2> high_nibble{};

  Evidence() {
    for (std::size_t rs = 0; rs < 2; ++rs) {
      for (std::size_t value = 0; value < 256; ++value) {
        const double share = likelihood(rs == 1, static_cast<std::uint8_t>(value));
        byte[rs][value] = std::log(256 * share);
        high_nibble[rs][value / 16] += share;
      }
      for (double& share : high_nibble[rs]) share = std::log(16 * share);
    }
  }
};

template <class Visit>
void for_each_four(Channels available, const Visit& visit) {
  for (const int a : list(available)) {
    for (const int b : list(available & ~mask_of(a))) {
      for (const int c : list(available & ~mask_of(a) & ~mask_of(b))) {
        for (const int d : list(available & ~mask_of(a) & ~mask_of(b) & ~mask_of(c))) visit(Four{a, b, c, d});
      }
    }
  }
}

/// Keeps the best few readings.
void rank(std::vector<Reading>& best, const Reading& reading, std::size_t kept) {
  if (best.size() == kept && reading.score <= best.back().score) return;
  best.insert(std::ranges::upper_bound(best, reading.score, std::greater{}, &Reading::score), reading);
  if (best.size() > kept) best.pop_back();
}

class Search {
 public:
  void try_clock(int e, const std::vector<Edge>& edges, Channels idle, const ChannelMap& fixed) {
    const auto pulses = pulses_on(e, edges);
    Channels active = 0;
    for (const Pulse& pulse : pulses) active |= pulse.levels ^ pulses.front().levels;
    if (pulses.size() < 8 || std::popcount(active) > kMostActiveChannels) return;
    const auto allowed = [&](Signal signal, int channel) {
      return !fixed[signal] || *fixed[signal] == static_cast<std::size_t>(channel);
    };
    for (const int rs : list(active)) {
      auto directions = list(active & ~mask_of(rs));
      directions.push_back(kNone);
      for (const int rw : directions) {
        const auto reads_data = [&](const Pulse& pulse) {
          return level(pulse.levels, rw) && level(pulse.levels, rs);
        };
        if (!allowed(Signal::rs, rs) || (rw != kNone && !allowed(Signal::rw, rw)) ||
            3 * std::ranges::count_if(pulses, reads_data) > std::ssize(pulses)) {
          continue;
        }
        // One line that never leaves zero can be a data line, as DB7 is in 8-bit text with no address set.
        const Channels data = active & ~mask_of(rs) & ~mask_of(rw);
        try_widths(pulses, {e, rs, rw}, data | (std::popcount(data) == 7 ? idle & -idle : 0));
      }
    }
  }

  [[nodiscard]] std::optional<Reading> winner() const {
    if (best_.empty() || best_[0].score < kLeastScore) return std::nullopt;
    for (const Reading& rival : best_) {
      const bool same = rival.e == best_[0].e && rival.rs == best_[0].rs && rival.rw == best_[0].rw &&
                        rival.high == best_[0].high && rival.low == best_[0].low;
      if (!same && best_[0].score - rival.score < kClearLead) return std::nullopt;
    }
    return best_[0];
  }

 private:
  void try_widths(const std::vector<Pulse>& pulses, Reading reading, Channels data) {
    reading.four_bit = true;
    for (const std::size_t skipped : {0U, 1U}) {
      const Words words = words_of(pulses, reading, skipped);
      if (static_cast<std::size_t>(words.faults) > 2 + (pulses.size() / 8)) continue;
      for_each_four(data, [&](const Four& four) {
        reading.high = four;
        score_bytes(words, reading, four);
      });
    }
    if (std::popcount(data) >= 8) try_eight_bit(pulses, reading, data);
  }

  /// The high nibble is chosen first, since all eight lines at once would be millions of orders.
  void try_eight_bit(const std::vector<Pulse>& pulses, Reading reading, Channels data) {
    reading.four_bit = false;
    const Words words = words_of(pulses, reading, 0);
    std::vector<Reading> promising;
    for_each_four(data, [&](const Four& four) {
      reading.high = four;
      reading.score = -kFaultPenalty * words.faults;
      for (const auto& [word, count] : words.counted) {
        reading.score += count * evidence_.high_nibble[word.rs ? 1 : 0][nibble(word.high, four)];
      }
      if (reading.score > 0) rank(promising, reading, 8);
    });
    for (Reading& candidate : promising) {
      Channels rest = data;
      for (const int channel : candidate.high) rest &= ~mask_of(channel);
      for_each_four(rest, [&](const Four& four) {
        candidate.low = four;
        score_bytes(words, candidate, four);
      });
    }
  }

  void score_bytes(const Words& words, Reading& reading, const Four& low) {
    reading.score = -kFaultPenalty * words.faults;
    int total = 0;
    for (const auto& [word, count] : words.counted) {
      reading.score +=
          count *
          evidence_.byte[word.rs ? 1 : 0][(nibble(word.high, reading.high) << 4) | nibble(word.low, low)];
      total += count;
    }
    if (reading.score > 0.4 * total) rank(best_, reading, 4);
  }

  Evidence evidence_;
  std::vector<Reading> best_;
};

}  // namespace

std::optional<ChannelMap> infer_map(Capture& capture, const ChannelMap& fixed) {
  Selection selection;
  for (std::size_t i = 0; i < std::min<std::size_t>(capture.info().channels.size(), 32); ++i)
    selection.emplace_back(i);
  std::vector<Edge> edges;
  capture.read(selection, [&](std::span<const Edge> block) {
    edges.insert(edges.end(), block.begin(), block.end());
    return edges.size() < kMostEdges;
  });

  std::vector<std::pair<std::size_t, int>> changes;
  Channels idle = 0;
  for (int channel = 0; channel < std::ssize(selection); ++channel) {
    std::size_t count = 0;
    for (std::size_t i = 1; i < edges.size(); ++i)
      count += level(edges[i].levels ^ edges[i - 1].levels, channel) ? 1U : 0U;
    if (count == 0 && !edges.empty() && !level(edges[0].levels, channel)) idle |= mask_of(channel);
    if (!fixed[Signal::e] || fixed[Signal::e] == static_cast<std::size_t>(channel))
      changes.emplace_back(count, channel);
  }
  // E changes twice a transfer, so at least as often as any other line of the bus. A clock may beat it.
  std::ranges::sort(changes, std::greater{});
  changes.resize(std::min<std::size_t>(changes.size(), 3));
  Search search;
  for (const auto& [count, channel] : changes) search.try_clock(channel, edges, idle, fixed);

  const auto reading = search.winner();
  if (!reading) return std::nullopt;
  ChannelMap map{};
  const auto assign = [&](Signal signal, int channel) {
    if (channel != kNone) map[signal] = static_cast<std::size_t>(channel);
  };
  assign(Signal::e, reading->e);
  assign(Signal::rs, reading->rs);
  assign(Signal::rw, reading->rw);
  for (std::size_t i = 0; i < 4; ++i) {
    assign(static_cast<Signal>(i), reading->low[i]);
    assign(static_cast<Signal>(i + 4), reading->high[i]);
  }
  const auto contradicts = [&](Signal signal) {
    return fixed[signal] && map[signal] && fixed[signal] != map[signal];
  };
  if (std::ranges::any_of(all<Signal>(), contradicts)) return std::nullopt;
  return map;
}

}  // namespace lcdrig

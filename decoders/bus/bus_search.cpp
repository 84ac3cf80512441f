#include "decoders/bus/bus_search.hpp"

#include <algorithm>
#include <map>

#include "decoders/base/enums.hpp"
#include "decoders/hd44780/likelihood.hpp"
#include "decoders/hd44780/traffic_model.hpp"

namespace lcdrig {
namespace {

using Pulse = PulseLog::Pulse;
using Pulses = std::vector<Pulse>;
using Four = BusReading::Four;

constexpr int kMostDataChannels = 11;
/// A screen that is written again and again is no further evidence.
constexpr int kMostRepeats = 3;
// In nats.
constexpr double kFaultPenalty = 4, kPolledWrite = 2, kGlyphRow = 0.5;
constexpr Picos kNoWait = 10us;

constexpr bool level(Channels levels, int channel) { return (levels & mask_of(channel)) != 0; }

/// A written byte, as the levels of its one or two pulses.
struct Word {
  bool rs = false;
  Channels high = 0, low = 0;
  auto operator<=>(const Word&) const = default;
};

struct Words {
  std::vector<std::pair<Word, int>> counted;
  /// In order, each with whether it counts.
  std::vector<std::pair<Word, bool>> sequence;
  /// Writes that a status read follows.
  int polled = 0;
  /// Slips and writes with no wait, which a wrong reading is full of.
  int faults = 0, total = 0;
  /// The channels that change from write to write.
  Channels active = 0;

  [[nodiscard]] bool is_orderly() const { return total >= 4 && faults <= 2 + (total / 5); }
};

struct Framed {
  bool four_bit = false;
  std::size_t skipped = 0;
};

Words words_of(const Pulses& pulses, const BusReading& reading, Channels data, Framed framed) {
  // A testbench need not wait at all.
  const bool timed = pulses.back().fall - pulses.front().rise > std::ssize(pulses) * 2us;
  std::map<Word, int> counts;
  Words words;
  const Pulse* high = nullptr;
  Picos ready = Picos::min();
  for (const Pulse& pulse : pulses) {
    const bool rs = level(pulse.levels, reading.rs);
    if (level(pulse.levels, reading.rw)) {
      // Only the function sets of an initialisation come alone.
      words.faults += high != nullptr && words.total > 2 ? 1 : 0;
      words.polled += !rs && ready != Picos::min() ? 1 : 0;
      high = nullptr;
      ready = Picos::min();
      continue;
    }
    if (framed.skipped > 0) {
      --framed.skipped;
      continue;
    }
    if (high != nullptr && level(high->levels, reading.rs) != rs) ++words.faults;
    if (framed.four_bit && (high == nullptr || level(high->levels, reading.rs) != rs)) {
      high = &pulse;
      continue;
    }
    const Pulse& first = high != nullptr ? *high : pulse;
    const Word word{rs, first.levels & data, pulse.levels & data};
    words.sequence.emplace_back(word, ++counts[word] <= kMostRepeats);
    // Nobody writes one byte hundreds of times over. That is a clock, or a poll.
    words.faults += (timed && first.rise < ready) || pulse.folded > 200 ? 1 : 0;
    ++words.total;
    ready = pulse.fall + kNoWait;
    high = nullptr;
  }
  for (const auto& [word, count] : counts) {
    words.counted.emplace_back(word, std::min(count, kMostRepeats));
    words.active |= (word.high ^ counts.begin()->first.high) | (word.low ^ counts.begin()->first.high);
  }
  return words;
}

std::size_t nibble(Channels levels, const Four& channels) {
  std::size_t value = 0;
  for (std::size_t i = 0; i < 4; ++i) value |= static_cast<std::size_t>(level(levels, channels[i])) << i;
  return value;
}

std::uint8_t byte_of(const Word& word, const BusReading& reading) {
  const Four& low = reading.low[0] == kNoChannel ? reading.high : reading.low;
  return static_cast<std::uint8_t>((nibble(word.high, reading.high) << 4) | nibble(word.low, low));
}

template <class Visit>
void for_each_four(Channels available, const Visit& visit) {
  for (const int a : list_of(available)) {
    for (const int b : list_of(available & ~mask_of(a))) {
      for (const int c : list_of(available & ~mask_of(a) & ~mask_of(b))) {
        for (const int d : list_of(available & ~mask_of(a) & ~mask_of(b) & ~mask_of(c)))
          visit(Four{a, b, c, d});
      }
    }
  }
}

/// Keeps the best few readings.
void rank(std::vector<BusReading>& best, const BusReading& reading, std::size_t kept) {
  if (best.size() == kept && reading.score <= best.back().score) return;
  best.insert(std::ranges::upper_bound(best, reading.score, std::greater{}, &BusReading::score), reading);
  if (best.size() > kept) best.pop_back();
}

class Search {
 public:
  Search(const PulseLog& log, int e, const SearchSpace& space)
      : log_(log), pulses_(log[e].pulses), space_(space) {
    for (std::size_t i = 0; i < high_half_.size(); ++i)
      high_half_[i] = evidence_of_high_half(i >= 16, static_cast<int>(i % 16));
    const Channels steady = steady_channels() & ~mask_of(e);
    for (const int rs : list_of(steady & space.rs)) {
      auto directions = list_of(steady & space.rw & ~mask_of(rs));
      directions.push_back(kNoChannel);
      for (const int rw : directions) {
        const auto reads_data = [&](const Pulse& pulse) {
          return level(pulse.levels, rw) && level(pulse.levels, rs);
        };
        if (3 * std::ranges::count_if(pulses_, reads_data) <= std::ssize(pulses_)) try_control({e, rs, rw});
      }
    }
  }

  std::vector<BusReading> best;

 private:
  /// RS and R/W take both levels, and keep still while E is high.
  [[nodiscard]] Channels steady_channels() const {
    Channels active = 0;
    for (const Pulse& pulse : pulses_) active |= pulse.levels ^ pulses_.front().levels;
    for (const int channel : list_of(active)) {
      int moves = 0;
      int changes = 0;
      for (std::size_t i = 1; i < pulses_.size(); ++i) {
        moves += level(pulses_[i].moved, channel) ? 1 : 0;
        changes += level(pulses_[i].levels ^ pulses_[i - 1].levels, channel) ? 1 : 0;
      }
      if (moves > 1 + (changes / 4)) active &= ~mask_of(channel);
    }
    return active;
  }

  void try_control(const BusReading& control) {
    const Channels data = space_.data & ~mask_of(control.e) & ~mask_of(control.rs) & ~mask_of(control.rw);
    for (const Framed framed : {Framed{.four_bit = true}, Framed{.four_bit = true, .skipped = 1}, Framed{}}) {
      if (space_.vectors.empty()) {
        try_orders(words_of(pulses_, control, data, framed), control, framed.four_bit, data);
        continue;
      }
      for (const BusReading& vector : space_.vectors) {
        Channels own = 0;
        for (std::size_t i = 0; i < 4; ++i) own |= mask_of(vector.high[i]) | mask_of(vector.low[i]);
        if ((vector.low == BusReading::kAbsent) != framed.four_bit || (own & ~data) != 0) continue;
        score({control.e, control.rs, control.rw, vector.high, vector.low},
              words_of(pulses_, control, own, framed));
      }
    }
  }

  void try_orders(const Words& words, BusReading reading, bool four_bit, Channels data) {
    if (!words.is_orderly() || std::popcount(words.active) > kMostDataChannels) return;
    if (four_bit) {
      for_each_four(words.active, [&](const Four& four) {
        reading.high = four;
        score(reading, words);
      });
      return;
    }
    // One line that is never written high can be a data line, as DB7 is in text with no address set.
    Channels lines = words.active;
    if (std::popcount(lines) == 7) {
      const Channels low = data & ~lines & ~words.counted.front().first.high;
      const Channels idle = (low & ~log_.always_low()) != 0 ? low & ~log_.always_low() : low;
      lines |= idle & -idle;
    }
    if (std::popcount(lines) >= 8) try_eight_bit(words, reading, lines);
  }

  /// The high nibble is chosen first, since all eight lines at once would be millions of orders.
  void try_eight_bit(const Words& words, BusReading reading, Channels data) {
    std::vector<BusReading> promising;
    for_each_four(data, [&](const Four& four) {
      reading.high = four;
      reading.score = 0;
      for (const auto& [word, count] : words.counted)
        reading.score += count * high_half_[(word.rs ? 16 : 0) + nibble(word.high, four)];
      if (reading.score > 0) rank(promising, reading, 64);
    });
    for (BusReading& candidate : promising) {
      Channels rest = data;
      for (const int channel : candidate.high) rest &= ~mask_of(channel);
      for_each_four(rest, [&](const Four& four) {
        candidate.low = four;
        score(candidate, words);
      });
    }
  }

  void score(BusReading reading, const Words& words) {
    // A quick score that takes no account of the order rules out nearly all.
    int total = 0;
    double rough = 0;
    for (const auto& [word, count] : words.counted) {
      const std::uint8_t byte = byte_of(word, reading);
      rough += count * (may_define_glyph(word.rs, byte >> 4) ? kGlyphRow : evidence(word.rs, byte));
      total += count;
    }
    if (rough <= 0.2 * total) return;
    TrafficModel model;
    for (const auto& [word, counts] : words.sequence) model.take(word.rs, byte_of(word, reading), counts);
    reading.score = model.evidence() - (kFaultPenalty * words.faults);
    if (reading.score <= 0.8 * total) return;
    // Statuses can pass for instructions, but a line that is high after nearly every write is R/W.
    if (5 * words.polled > 3 * words.total) reading.score += kPolledWrite * std::min(words.polled, total);
    rank(best, reading, 6);
  }

  const PulseLog& log_;
  const Pulses& pulses_;
  const SearchSpace& space_;
  std::array<double, 32> high_half_{};
};

}  // namespace

std::vector<int> list_of(Channels channels) {
  std::vector<int> result;
  for (; channels != 0; channels &= channels - 1) result.push_back(std::countr_zero(channels));
  return result;
}

std::vector<BusReading> search_readings(const PulseLog& log, int e, const SearchSpace& space) {
  constexpr std::size_t kLeastPulses = 8;
  return log[e].pulses.size() < kLeastPulses ? std::vector<BusReading>{} : Search{log, e, space}.best;
}

}  // namespace lcdrig

#include "decoders/bus/map_inference.hpp"

#include <algorithm>

#include "decoders/bus/bus_search.hpp"
#include "decoders/capture/channel_names.hpp"

namespace lcdrig {
namespace {

/// It looks for a winner after this many edges, then after eight times as many, and so on.
constexpr std::uint64_t kFirstLook = 40'000, kMostEdges = 50'000'000;
constexpr std::size_t kMostEnables = 5;
// In nats.
constexpr double kLeastScore = 15, kSureScore = 60, kClearLead = 4;

bool can_be_the_bus(const BitVector& vector) { return vector.width == 4 || vector.width == 8; }

/// Up to 32 channels: those that are fixed, single lines, and vectors as wide as the bus before any others.
Selection choose_channels(const std::vector<std::string>& names, const ChannelMap& fixed, DataLines lines) {
  std::vector<int> ranks(names.size(), lines == DataLines::any ? 1 : 9);
  for (const BitVector& vector : vectors_among(names)) {
    const int rank = can_be_the_bus(vector) ? 2 : 3;
    std::fill_n(ranks.begin() + static_cast<std::ptrdiff_t>(vector.first), vector.width, rank);
  }
  // With E and RS known, only the data is still to be found.
  const bool vectors_first = fixed[Signal::e] && fixed[Signal::rs];
  std::vector<std::pair<int, std::size_t>> ranked;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (fixed.uses(i)) {
      ranked.emplace_back(-1, i);
    } else if (!names_a_clock(names[i]) && ranks[i] < 9) {
      ranked.emplace_back(vectors_first && ranks[i] == 2 ? 0 : ranks[i], i);
    }
  }
  std::ranges::sort(ranked);
  Selection selection;
  for (const auto& [rank, channel] : std::span{ranked}.first(std::min<std::size_t>(ranked.size(), 32)))
    selection.emplace_back(channel);
  return selection;
}

class Inference {
 public:
  Inference(const std::vector<std::string>& names, const ChannelMap& fixed, DataLines lines,
            const ChannelMap& favoured)
      : selection(choose_channels(names, fixed, lines)), fixed_(fixed), favoured_(favoured), lines_(lines) {
    for (const BitVector& vector : vectors_among(names)) {
      if (!can_be_the_bus(vector) || place(vector.first + vector.width - 1) == kNoChannel) continue;
      const auto four = [&](std::size_t from) {
        const std::size_t first = vector.first + from;
        return BusReading::Four{place(first), place(first + 1), place(first + 2), place(first + 3)};
      };
      vectors_.push_back({.high = four(0)});
      if (vector.width == 8)
        vectors_.insert(vectors_.end(), {{.high = four(4)}, {.high = four(4), .low = four(0)}});
    }
  }

  /// The score goes to `score`.
  [[nodiscard]] std::optional<InferredMap> winner(double& score) const {
    std::optional<InferredMap> found;
    if (!vectors_.empty()) found = best_of(readings(vectors_), true, score);
    if (found || lines_ == DataLines::vector_only) return found;
    return best_of(readings({}), false, score);
  }

  Selection selection;
  PulseLog log;

 private:
  [[nodiscard]] int place(std::optional<std::size_t> channel) const {
    const auto found = std::ranges::find(selection, channel);
    return found == selection.end() ? kNoChannel : static_cast<int>(found - selection.begin());
  }

  [[nodiscard]] std::vector<BusReading> readings(const std::vector<BusReading>& vectors) const {
    Channels free = 0;
    for (int channel = 0; channel < std::ssize(selection); ++channel) {
      if (!log.counts(channel) || !vectors.empty()) free |= mask_of(channel);
    }
    for (const Signal signal : {Signal::e, Signal::rs, Signal::rw}) free &= ~mask_of(place(fixed_[signal]));
    const auto channels_for = [&](Signal signal) {
      return fixed_[signal] ? mask_of(place(fixed_[signal])) : free;
    };
    // E changes twice a transfer, so about as often as any other line of the bus.
    std::vector<int> enables = list_of(channels_for(Signal::e));
    if (!fixed_[Signal::e]) std::erase_if(enables, [&](int e) { return log.counts(e); });
    std::ranges::stable_sort(enables, std::greater{}, [&](int e) { return log[e].changes; });
    enables.resize(std::min(enables.size(), kMostEnables));

    std::vector<BusReading> all;
    const SearchSpace space{channels_for(Signal::rs), channels_for(Signal::rw), free, vectors};
    for (const int e : enables) std::ranges::copy(search_readings(log, e, space), std::back_inserter(all));
    std::ranges::stable_sort(all, std::greater{}, &BusReading::score);
    return all;
  }

  /// A channel that is never high together with E, and whose pulses make sense on the same bus.
  [[nodiscard]] int second_enable(const BusReading& first) const {
    Channels used = mask_of(first.e) | mask_of(first.rs) | mask_of(first.rw);
    for (std::size_t i = 0; i < 4; ++i) used |= mask_of(first.high[i]) | mask_of(first.low[i]);
    const SearchSpace space{mask_of(first.rs), mask_of(first.rw), used, {first}};
    for (int channel = 0; channel < std::ssize(selection); ++channel) {
      const auto& pulses = log[channel].pulses;
      const auto together = std::ranges::count_if(pulses, [&](const PulseLog::Pulse& pulse) {
        return ((pulse.levels | pulse.moved) & mask_of(first.e)) != 0;
      });
      // Hosts often initialise both controllers at once.
      if ((used & mask_of(channel)) != 0 || 4 * together > 3 * std::ssize(pulses)) continue;
      const auto found = search_readings(log, channel, space);
      if (!found.empty() && found.front().score >= kLeastScore) return channel;
    }
    return kNoChannel;
  }

  [[nodiscard]] std::optional<InferredMap> best_of(const std::vector<BusReading>& all, bool of_vectors,
                                                   double& score) const {
    if (all.empty() || all.front().score < kLeastScore) return std::nullopt;
    BusReading best = all.front();
    const int second = second_enable(best);
    for (const BusReading& rival : all) {
      if (all.front().score - rival.score >= kClearLead) break;
      const bool same_control =
          (rival.e == best.e || rival.e == second) && rival.rs == best.rs && rival.rw == best.rw;
      // A testbench has the bus in several scopes, and in the register that drives it.
      if (of_vectors && same_control && rival.high[0] == place(favoured_[Signal::db4])) best = rival;
      if (!same_control || (!of_vectors && !rival.same_data(best))) return std::nullopt;
    }
    score = best.score;
    InferredMap found{map_of(best), of_vectors};
    if (second != kNoChannel) {
      found.map.second_enable = selection[index_of(second)];
      // The upper rows' controller is usually spoken to first.
      const auto began = [&](int e) { return std::pair{log[e].pulses.front().rise, selection[index_of(e)]}; };
      if (!fixed_[Signal::e] && began(second) < began(best.e))
        std::swap(found.map.second_enable, found.map[Signal::e]);
    }
    const auto contradicts = [&](Signal signal) {
      return fixed_[signal] && found.map[signal] && fixed_[signal] != found.map[signal];
    };
    if (std::ranges::any_of(lcdrig::all<Signal>(), contradicts)) return std::nullopt;
    if (fixed_[Signal::rw]) found.map[Signal::rw] = fixed_[Signal::rw];
    if (fixed_.second_enable) found.map.second_enable = fixed_.second_enable;
    return found;
  }

  [[nodiscard]] ChannelMap map_of(const BusReading& reading) const {
    ChannelMap map{};
    const auto assign = [&](Signal signal, int channel) {
      if (channel != kNoChannel) map[signal] = selection[index_of(channel)];
    };
    assign(Signal::e, reading.e);
    assign(Signal::rs, reading.rs);
    assign(Signal::rw, reading.rw);
    for (std::size_t i = 0; i < 4; ++i) {
      assign(static_cast<Signal>(i), reading.low[i]);
      assign(static_cast<Signal>(i + 4), reading.high[i]);
    }
    return map;
  }

  const ChannelMap& fixed_;
  const ChannelMap& favoured_;
  DataLines lines_;
  std::vector<BusReading> vectors_;
};

}  // namespace

std::optional<InferredMap> infer_map(Capture& capture, const ChannelMap& fixed, DataLines lines,
                                     const ChannelMap& favoured) {
  Inference inference{capture.info().channels, fixed, lines, favoured};
  std::optional<InferredMap> found;
  double score = 0;
  std::uint64_t edges = 0;
  std::uint64_t next_look = kFirstLook;
  capture.read(inference.selection, [&](std::span<const Edge> block) {
    inference.log.add(block);
    edges += block.size();
    if (edges < next_look) return true;
    next_look *= 8;
    found = inference.winner(score);
    return !(found && score >= kSureScore) && next_look < 8 * kMostEdges;
  });
  return found && score >= kSureScore ? found : inference.winner(score);
}

}  // namespace lcdrig

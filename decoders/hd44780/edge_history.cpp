#include "decoders/hd44780/edge_history.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

/// More than the framer's look-ahead and one Clear's busy polls together.
constexpr std::ptrdiff_t kKept = 16384;
constexpr std::ptrdiff_t kContext = 6;
constexpr std::ptrdiff_t kMostAtEitherEnd = 24;

}  // namespace

void EdgeHistory::add(std::span<const Edge> edges) {
  edges_.reserve(3 * kKept);
  if (std::ssize(edges_) > 2 * kKept) edges_.erase(edges_.begin(), edges_.end() - kKept);
  edges_.insert(edges_.end(), edges.begin(), edges.end());
}

std::optional<Waveform> EdgeHistory::around(Span span) const {
  if (edges_.empty() || span.end < edges_.front().time || span.end > edges_.back().time) return std::nullopt;
  auto first = std::ranges::lower_bound(edges_, span.start, {}, &Edge::time);
  auto last = std::ranges::upper_bound(edges_, span.end, {}, &Edge::time);
  first -= std::min(kContext, first - edges_.begin());
  last += std::min(kContext, edges_.end() - last);
  Waveform waveform{probed_, {}, {}, 0};
  for (auto edge = first; edge != last; ++edge) {
    if (edge - first == kMostAtEitherEnd && last - edge > kMostAtEitherEnd) {
      waveform.resumes_at = waveform.times.size();
      edge = last - kMostAtEitherEnd;
    }
    waveform.times.emplace_back(edge->time - span.start);
    waveform.levels.push_back(edge->levels);
  }
  return waveform;
}

}  // namespace lcdrig

// Recorded and live captures reach the decoder in one form: a stream of edges.
#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/base/units.hpp"

namespace lcdrig {

/// The levels from `time` on. The first edge of a stream gives the initial levels.
struct Edge {
  Picos time{};
  std::uint32_t levels = 0;
  /// Lines at x or z. Their bits in `levels` are 0.
  std::uint32_t undefined = 0;

  bool operator==(const Edge&) const = default;
};

/// Takes edges in order of time, and returns false when it wants no more.
using EdgeSink = std::function<bool(std::span<const Edge>)>;

/// For each bit of an edge, the channel that feeds it. At most 32.
using Selection = std::vector<std::optional<std::size_t>>;

/// How the sample period is known.
enum class RateBasis : std::uint8_t { stated, inferred, timescale, given };

struct CaptureInfo {
  std::string format;
  std::vector<std::string> channels;
  Hertz rate;
  RateBasis rate_basis = RateBasis::stated;
  /// lcdrig recorded it on a virtual bench.
  bool simulated = false;
  /// Anything else that was assumed while reading.
  std::vector<std::string> notes;

  [[nodiscard]] Picos sample_period() const { return std::max(period_of(rate), Picos{1}); }
};

/// No capture reaches further from time zero than this, so that differences of times cannot overflow.
inline constexpr Picos kLongestCapture = std::chrono::hours{24 * 50};

class Capture {
 public:
  virtual ~Capture() = default;
  [[nodiscard]] const CaptureInfo& info() const { return info_; }
  /// Streams from the start, each time it is called, and returns the time at which the capture ends.
  /// Throws InputError where the input turns out to be damaged.
  virtual Picos read(const Selection& selection, const EdgeSink& sink) = 0;

 protected:
  CaptureInfo info_;
};

/// Recognises the format by content. `rate` overrules whatever the file states or suggests. Throws
/// InputError, whose message leaves naming the file to the caller.
std::unique_ptr<Capture> open_capture(const std::filesystem::path& file, std::optional<Hertz> rate = {});

/// Hands a reader's edges to a sink in blocks, leaving out those that change nothing.
class EdgeBuffer {
 public:
  explicit EdgeBuffer(const EdgeSink& sink) : sink_(sink) { edges_.reserve(kBlock); }

  [[gnu::always_inline]] void add(const Edge& edge) {
    if (last_ && edge.levels == last_->levels && edge.undefined == last_->undefined) return;
    last_ = edge;
    edges_.push_back(edge);
    if (edges_.size() == kBlock) flush();
  }

  void flush() {
    wanted_ = wanted_ && (edges_.empty() || sink_(edges_));
    edges_.clear();
  }

  [[nodiscard]] bool wanted() const { return wanted_; }

 private:
  static constexpr std::size_t kBlock = 1024;
  const EdgeSink& sink_;
  std::vector<Edge> edges_;
  std::optional<Edge> last_;
  bool wanted_ = true;
};

}  // namespace lcdrig

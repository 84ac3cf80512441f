#include "decoders/capture/read_ahead.hpp"

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

namespace lcdrig {
namespace {

/// Each side waits only for the other, and whichever ends first closes it.
class Conveyor {
 public:
  /// False once it is closed.
  bool put(std::span<const Edge> edges) {
    std::vector<Edge> block{edges.begin(), edges.end()};
    std::unique_lock lock{mutex_};
    if (blocks_.size() >= kMostBlocks)
      changed_.wait(lock, [&] { return closed_ || blocks_.size() <= kMostBlocks / 2; });
    blocks_.push_back(std::move(block));
    if (blocks_.size() == kWorthWaking) changed_.notify_all();
    return !closed_;
  }

  /// Empty once it is closed and drained.
  std::vector<Edge> take() {
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [&] { return closed_ || !blocks_.empty(); });
    if (blocks_.empty()) return {};
    std::vector<Edge> block = std::move(blocks_.front());
    blocks_.pop_front();
    if (blocks_.size() == kMostBlocks / 2) changed_.notify_all();
    return block;
  }

  void close() {
    const std::scoped_lock lock{mutex_};
    closed_ = true;
    changed_.notify_all();
  }

 private:
  static constexpr std::size_t kMostBlocks = 64, kWorthWaking = 8;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::vector<Edge>> blocks_;
  bool closed_ = false;
};

using Closer = std::unique_ptr<Conveyor, decltype([](Conveyor* conveyor) { conveyor->close(); })>;

}  // namespace

Picos read_ahead(Capture& capture, const Selection& selection, const EdgeSink& take) {
  Conveyor conveyor;
  auto end = std::async(std::launch::async, [&] {
    const Closer closer{&conveyor};
    return capture.read(selection, [&](std::span<const Edge> edges) { return conveyor.put(edges); });
  });
  const Closer closer{&conveyor};
  for (auto block = conveyor.take(); !block.empty() && take(block);) block = conveyor.take();
  conveyor.close();
  return end.get();
}

}  // namespace lcdrig

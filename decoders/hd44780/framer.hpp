#pragma once

#include <functional>
#include <vector>

#include "decoders/hd44780/landmarks.hpp"
#include "decoders/hd44780/transfer.hpp"

namespace lcdrig {

/// Finds the bus width and the byte boundaries in a capture that may start anywhere and may slip.
///
/// Of all ways to read the strobes ahead, it takes the one with the fewest faults (a shortest path, as in a
/// Viterbi decoder). Legal traffic has a reading with none, so it is never reinterpreted. Between readings
/// with equally few, the pauses and the likelihood of the bytes decide.
class Framer {
 public:
  using Sink = std::function<void(const Strobe&, Framing)>;

  struct Bus {
    Picos sample_period{};
    /// False where the times are not real.
    bool timed = true;
    /// The host is known to use DB0-3, whether or not they are probed.
    bool eight_lines = false;
  };

  Framer(const Controller& controller, const Bus& bus, Sink sink);

  void add(const Strobe& strobe);
  void finish();
  /// When the first strobe that has not been passed on began.
  [[nodiscard]] Picos holds_from() const { return strobes_.empty() ? Picos::max() : strobes_.front().rise; }

 private:
  using Cost = std::int64_t;
  /// Between transfers in either width, or with a high half waiting for its low half.
  enum State : std::uint8_t { wide, narrow, halfway, kStates };
  struct Node {
    Cost cost = INT64_MAX;
    State from = wide;
    Role role = Role::whole;
    bool restarted = false;
    /// In `halfway`: the strobe with the high half.
    std::size_t high = 0;
  };
  using Column = std::array<Node, kStates>;

  void solve(std::size_t to_commit);
  [[nodiscard]] bool has_one_reading() const;
  /// Each returns the number of strobes that it has passed on.
  std::size_t commit_as_whole(std::size_t count);
  std::size_t commit_best_path(std::size_t to_commit);
  [[nodiscard]] Column opening() const;
  void step(std::size_t i);
  void step_in_four_bit(std::size_t i);
  void offer(std::size_t i, State from, State to, Role role, Cost cost, bool restarted = false);
  [[nodiscard]] Cost haste(std::size_t i) const;
  [[nodiscard]] Cost pair_cost(std::size_t high, std::size_t low) const;
  void commit(std::size_t i, const Node& node, State state);

  Sink sink_;
  Picos shortest_wait_, glitch_width_;
  std::vector<Strobe> strobes_;
  std::vector<Landmark> marks_;
  std::vector<Column> columns_;

  /// What is known from the strobes that were passed on.
  std::optional<State> state_;
  std::optional<Strobe> last_;
  std::array<std::optional<Lines>, 2> low_nibble_;
  bool eight_lines_;
  bool width_known_ = false, boundary_known_ = false, any_write_ = false, in_init_ = false;
};

}  // namespace lcdrig

#pragma once

#include <condition_variable>
#include <mutex>

#include "fixtures/link/cancellation.hpp"
#include "rig/station/state.hpp"

namespace lcdrig {

/// All that the inspection's thread and the server's thread share.
class StationBoard {
 public:
  using Change = std::function<void(StationState&)>;

  StationBoard();

  // For the inspection's thread.

  void on_change(std::function<void()> wake) { wake_ = std::move(wake); }
  void change(const Change& change);
  /// The same, and an answer to the step before is too late from now on.
  void begin_step(std::vector<PageAction> actions, const Change& change);
  /// The answer to this step. Nothing at a stop signal, or once `goes_on`, which is called several times a
  /// second, says no. The step is over however this ends.
  std::optional<PageAnswer> await_answer(const std::function<bool()>& goes_on);
  void show_frame(std::string_view jpeg);
  /// For how long no page has been heard from.
  [[nodiscard]] Seconds silence() const;

  // For the server's thread.

  /// False unless it is the first answer to this step, and one of its actions. Throws InputError for a choice
  /// that was not offered.
  bool offer(const PageAnswer& answer);
  void hear_a_page();
  [[nodiscard]] std::uint64_t version() const;
  [[nodiscard]] StationState state() const;
  [[nodiscard]] std::string frame() const;

 private:
  void end_step();

  mutable std::mutex mutex_;
  std::condition_variable answered_;
  StationState state_;
  std::optional<PageAnswer> answer_;
  std::string frame_;
  Deadline heard_ = WallClock::now();
  std::function<void()> wake_ = [] {};
};

}  // namespace lcdrig

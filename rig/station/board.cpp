#include "rig/station/board.hpp"

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

void refuse_unless_offered(const PageAnswer& answer, const StationState& state) {
  if (!answer.fault.empty() &&
      std::ranges::count(state.practice, answer.fault, &StationState::PracticeUnit::fault) == 0)
    throw InputError("this station has no practice unit with the fault " + quote(answer.fault));
  for (const std::string& defect : answer.cosmetics) {
    if (!state.question || std::ranges::count(state.question->choices, defect, &Cosmetic::name) == 0)
      throw InputError("the question has no defect " + quote(defect));
  }
}

}  // namespace

StationBoard::StationBoard() {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  state_.step = state_.version = static_cast<std::uint64_t>(now / std::chrono::microseconds{1});
}

void StationBoard::change(const Change& change) {
  {
    const std::scoped_lock lock{mutex_};
    ++state_.version;
    change(state_);
  }
  wake_();
}

void StationBoard::end_step() {
  state_.step = ++state_.version;
  state_.actions.clear();
  state_.question.reset();
}

void StationBoard::begin_step(std::vector<PageAction> actions, const Change& change) {
  this->change([&](StationState& state) {
    end_step();
    answer_.reset();
    state.actions = std::move(actions);
    change(state);
  });
}

std::optional<PageAnswer> StationBoard::await_answer(const std::function<bool()>& goes_on) {
  const auto give_up = [&] { begin_step({}, [](StationState&) {}); };
  try {
    while (!stop_requested() && goes_on()) {
      std::unique_lock lock{mutex_};
      if (answered_.wait_for(lock, 200ms, [&] { return answer_.has_value(); }))
        return std::exchange(answer_, {});
    }
  } catch (...) {
    give_up();
    throw;
  }
  give_up();
  return std::nullopt;
}

void StationBoard::show_frame(std::string_view jpeg) {
  change([&](StationState& state) {
    frame_ = jpeg;
    if (state.camera) state.camera->frame = state.version;
  });
}

bool StationBoard::offer(const PageAnswer& answer) {
  const std::scoped_lock lock{mutex_};
  if (answer.step != state_.step || std::ranges::count(state_.actions, answer.action) == 0) return false;
  refuse_unless_offered(answer, state_);
  if (answer.action == PageAction::look_over) {
    state_.look_over = !state_.look_over;
    ++state_.version;
    return true;
  }
  end_step();
  state_.notices.clear();
  answer_ = answer;
  answered_.notify_one();
  return true;
}

Seconds StationBoard::silence() const {
  const std::scoped_lock lock{mutex_};
  return WallClock::now() - heard_;
}

void StationBoard::hear_a_page() {
  const std::scoped_lock lock{mutex_};
  heard_ = WallClock::now();
}

std::uint64_t StationBoard::version() const {
  const std::scoped_lock lock{mutex_};
  return state_.version;
}

StationState StationBoard::state() const {
  const std::scoped_lock lock{mutex_};
  return state_;
}

std::string StationBoard::frame() const {
  const std::scoped_lock lock{mutex_};
  return frame_;
}

}  // namespace lcdrig

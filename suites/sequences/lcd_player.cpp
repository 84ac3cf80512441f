#include "suites/sequences/lcd_player.hpp"

#include <algorithm>

namespace lcdrig::sequences {
namespace {

/// The fixture reads its timer a few cycles after an edge.
constexpr Picos kStampError = 250ns;
/// Longer than an I²C backpack takes for a pulse at 100 kHz.
constexpr Awkward::Time kBackpackStrobe = 220us;

bool changes_width(Act act, Width width) {
  return act.operation() == Operation::function_set && Function::of(act.value).width != width;
}

}  // namespace

Rules LcdPlayer::rules() const {
  Rules rules{lcd_.controller()};
  for (const Duty duty : all<Duty>()) rules.longest[duty] = lcd_.bench().longest(duty);
  return rules;
}

std::optional<StressedTransfer> LcdPlayer::wanted(Act act, Width width) const {
  if (!act.awkward) return std::nullopt;
  const auto& [stress, nibbles, length, idle] = *act.awkward;
  return made_legal(
      {act.strobe_kind(), width, act.value, stress, length, idle, nibbles, !changes_width(act, width)},
      limits_);
}

std::optional<StressedTransfer> LcdPlayer::stressed(Act act, Width width) const {
  const auto transfer = wanted(act, width);
  return transfer && strobes_ == Strobes::stressed && !limits_.obstacle(*transfer) ? transfer : std::nullopt;
}

std::optional<std::string> LcdPlayer::strobes_of(Act act, Width width) const {
  const auto transfer = stressed(act, width);
  return transfer ? std::optional{clause_of(*transfer, limits_)} : std::nullopt;
}

LcdPlayer::Queued LcdPlayer::queue_with_awkward_poll(Act act) {
  Queued queued{.watched = false};
  lcd_.transfer({.value = act.value, .width = lcd_.width(), .poll = false});
  if (!limits_.polls_at_once()) lcd_.wait(lcd_.bench().poll_delay());
  for (const Awkward awkward : {Awkward{Stress::short_pulse_and_setups},
                                {Stress::cycle_after_status},
                                {Stress::unused_low},
                                {Stress::paced, Nibbles::first, kBackpackStrobe}}) {
    if (const auto transfer = stressed(Act::status().under(awkward), lcd_.width()))
      queued.first_polls.push_back(lcd_.stressed(*transfer));
  }
  queued.last = lcd_.poll(lcd_.width());
  return queued;
}

LcdPlayer::Queued LcdPlayer::queue(Act act) {
  if (act.polled_awkwardly) return queue_with_awkward_poll(act);
  const auto transfer = stressed(act, lcd_.width());
  if (const auto meant = wanted(act, lcd_.width())) {
    ++stresses_[transfer ? Strobes::stressed : Strobes::ordinary];
    if (!transfer && !obstacle_) obstacle_ = limits_.obstacle(*meant);
  }
  if (transfer && transfer->poll) {
    if (act.kind == Act::Kind::status) lcd_.await_address();
    Lcd::StressTicket queued = lcd_.stressed(*transfer);
    return {.last = queued.last, .stressed = std::move(queued)};
  }
  if (act.kind == Act::Kind::write) return {lcd_.write(act.value)};
  if (act.kind == Act::Kind::read) return {lcd_.read_later()};
  if (act.kind == Act::Kind::status) return {lcd_.status_later()};
  if (!changes_width(act, lcd_.width())) return {lcd_.send({act.value})};
  // It is not said when the new width takes hold, so BF is first read when any good part is done.
  if (transfer) {
    lcd_.stressed(*transfer);
  } else {
    lcd_.transfer({.value = act.value, .width = lcd_.width(), .poll = false});
  }
  lcd_.assume(Function::of(act.value).width);
  lcd_.wait(lcd_.bench().longest(Duty::other), Intent::datasheet_wait);
  return {.last = lcd_.poll(lcd_.width()), .watched = false};
}

std::optional<Answer> LcdPlayer::answer(Act act, const Queued& queued) const {
  const bool shaped_read = queued.stressed && act.kind >= Act::Kind::read;
  const auto value =
      shaped_read ? lcd_.value(*queued.stressed) : static_cast<std::uint8_t>(lcd_.value(queued.last));
  if (act.kind == Act::Kind::status) return Answer{.status = value};
  const std::optional<BusyPeriod> poll = lcd_.polled(queued.last);
  if (!poll) return std::nullopt;
  Answer answer{.data = value, .status = poll->status};
  // A part may show BF as it was when E rose.
  if (const auto high = poll->last_high)
    answer.still_busy = *high - Lcd::clock_error(*high) - limits_.ordinary_pulse() - kStampError;
  // After an awkward status read of its own, the poll is timed from that and not from the transfer.
  const bool timed = queued.watched && !(queued.stressed && status_follows(queued.stressed->transfer.stress));
  if (timed) answer.ready_by = poll->last_read + Lcd::clock_error(poll->last_read) + kStampError;
  const auto says_ready = [&](const Lcd::StressTicket& read) { return (lcd_.value(read) & kBusyFlag) == 0; };
  answer.flag_misread = poll->last_high && std::ranges::any_of(queued.first_polls, says_ready);
  return answer;
}

std::vector<Answer> LcdPlayer::play(const Chapter& chapter) {
  lcd_.flush();
  lcd_.forget();
  lcd_.set_polling();
  const Function& function = chapter.function;
  const Lcd::Ticket start =
      std::exchange(initialised_, false)
          ? lcd_.send(function.instruction())
          : lcd_.start(function.width, function.lines, function.font, Lcd::Pace::datasheet);
  std::vector<Queued> queued;
  queued.reserve(chapter.acts.size());
  for (const Act act : chapter.acts) queued.push_back(queue(act));
  lcd_.flush_unless_it_hangs();
  // What follows a first chapter is mostly the search for a failure's cause.
  lcd_.only_witness();

  std::vector<Answer> answers;
  if (!lcd_.busy(start).ready()) return answers;
  answers.reserve(queued.size());
  for (const Queued& each : queued) {
    const Act act = chapter.acts[answers.size()];
    const auto given = answer(act, each);
    if (!given) break;
    answers.push_back(*given);
    if (act.kind != Act::Kind::status && (given->status & kBusyFlag) != 0) break;
  }
  return answers;
}

}  // namespace lcdrig::sequences

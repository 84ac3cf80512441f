#include "decoders/hd44780/framer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kWindow = 1024;
constexpr std::size_t kLookAhead = 256;

// Faults. Each outweighs all the preferences of a window together.
constexpr std::int64_t kFault = 1'000'000;
constexpr std::int64_t kUnseenPowerUp = 5 * kFault;
constexpr std::int64_t kHaste = 10 * kFault;
constexpr std::int64_t kWrongWidth = 22 * kFault;
constexpr std::int64_t kSlip = 25 * kFault;
constexpr std::int64_t kSwitchToUnprobedLines = 30 * kFault;

// Preferences, in tenths of a nat.
constexpr std::int64_t kHalfByte = 30;
constexpr std::int64_t kPauseInsideByte = 60;
constexpr std::int64_t kGlitchKept = 200;

constexpr Picos kWidestGlitch = 50ns;

std::int64_t surprise(bool rs, int byte) {
  static const auto table = [] {
    std::array<std::int64_t, 512> costs{};
    for (std::size_t i = 0; i < costs.size(); ++i) {
      costs[i] = std::llround(-10 * std::log(likelihood(i >= 256, static_cast<std::uint8_t>(i))));
    }
    return costs;
  }();
  return table[static_cast<std::size_t>(byte) + (rs ? 256 : 0)];
}

bool is_instruction(const Strobe& strobe) { return ((strobe.levels | strobe.unknown) & kAddressLines) == 0; }
bool is_status(const Strobe& strobe) { return strobe.read() && !strobe.rs(); }

bool can_pair(const Strobe& high, const Strobe& low) {
  const bool unsteady = high.address_moved != kNever || low.address_moved != kNever;
  return unsteady || ((high.levels ^ low.levels) & kAddressLines & ~high.unknown & ~low.unknown) == 0;
}

}  // namespace

Framer::Framer(const Controller& controller, const Bus& bus, Sink sink)
    : sink_(std::move(sink)),
      // No host means to wait less than any HD44780-compatible needs, whatever this one's limit.
      shortest_wait_(std::min<Picos>(controller.execution[Duty::other].value, 37us) - bus.sample_period),
      glitch_width_(std::min(kWidestGlitch, controller.timing[Interval::enable_pulse_width].value -
                                                bus.sample_period - Picos{1})),
      eight_lines_(bus.eight_lines) {
  if (!bus.timed) shortest_wait_ = glitch_width_ = Picos{-1};
  strobes_.reserve(kWindow);
}

void Framer::add(const Strobe& strobe) {
  if ((strobe.unknown & kLowNibble) == 0 && strobe.rise_seen && strobe.address_moved == kNever) {
    auto& seen = low_nibble_[strobe.read() ? 1 : 0];
    if (seen && *seen != (strobe.levels & kLowNibble) && !std::exchange(eight_lines_, true) &&
        !width_known_) {
      state_.reset();
    }
    seen = strobe.levels & kLowNibble;
  }
  strobes_.push_back(strobe);
  if (strobes_.size() == kWindow) solve(kWindow - kLookAhead);
}

void Framer::finish() { solve(strobes_.size()); }

Framer::Column Framer::opening() const {
  Column column;
  column[state_.value_or(eight_lines_ ? wide : narrow)].cost = 0;
  return column;
}

void Framer::offer(std::size_t i, State from, State to, Role role, Cost cost, bool restarted) {
  const Node& source = columns_[i][from];
  Node& target = columns_[i + 1][to];
  if (source.cost == INT64_MAX || source.cost + cost >= target.cost) return;
  target = {source.cost + cost, from, role, restarted, role == Role::high ? i : source.high};
}

/// The cost of a transfer that begins at strobe `i` before the one ahead of it can have been executed.
Framer::Cost Framer::haste(std::size_t i) const {
  const Strobe* before = i > 0 ? &strobes_[i - 1] : (last_ ? &*last_ : nullptr);
  if (before == nullptr || is_status(*before) || is_status(strobes_[i])) return 0;
  return strobes_[i].rise - before->fall < shortest_wait_ ? kHaste : 0;
}

Framer::Cost Framer::pair_cost(std::size_t high, std::size_t low) const {
  const Strobe& first = strobes_[high];
  const Strobe& second = strobes_[low];
  Cost cost = first.read() ? 2 * kHalfByte : surprise(first.rs(), (first.nibble() << 4) | second.nibble());
  const Picos inside = (second.rise - first.fall) / 5 * 4;
  const bool longer_than_before = first.previous_fall == kNever || inside > first.rise - first.previous_fall;
  const bool longer_than_after = low + 1 == strobes_.size() || inside > strobes_[low + 1].rise - second.fall;
  if (longer_than_before && longer_than_after) cost += kPauseInsideByte;
  return cost;
}

void Framer::step_in_four_bit(std::size_t i) {
  const Strobe& strobe = strobes_[i];
  const Cost kept = marks_[i].may_be_glitch ? kGlitchKept : 0;
  offer(i, narrow, halfway, Role::high, haste(i) + kept);
  if (i == 0 && !boundary_known_) offer(i, narrow, narrow, Role::partial, kHalfByte + kept);
  // The ST7066U's chart sends "2 n" twice. The first 2 makes the switch, and its n falls into the busy
  // period.
  if (i > 0 && columns_[i][narrow].role == Role::whole && i + 2 < strobes_.size() && is_instruction(strobe) &&
      strobes_[i + 1].levels == strobes_[i - 1].levels && strobes_[i + 2].levels == strobe.levels) {
    offer(i, narrow, narrow, Role::partial, kFault);
  }
  // A status read of one pulse is most likely the last, which found the module ready.
  const bool ends_polling = is_status(strobe) && (i + 1 == strobes_.size() || !is_status(strobes_[i + 1]));
  offer(i, narrow, narrow, Role::orphan, kSlip + haste(i) + kept + (ends_polling ? 0 : kHalfByte));
  if (i + 1 < strobes_.size() && marks_[i + 1].start != Landmark::Start::none) {
    offer(i, narrow, narrow, Role::stray, kFault);
  }

  const Node& waiting = columns_[i][halfway];
  if (waiting.cost == INT64_MAX || !can_pair(strobes_[waiting.high], strobe)) return;
  const Strobe& high = strobes_[waiting.high];
  const bool widens = is_instruction(high) && high.nibble() == 3;
  Cost cost = pair_cost(waiting.high, i) + kept;
  // 0x38 from a host that has four data lines, and goes on with them.
  if (widens && !eight_lines_ && strobe.nibble() > 3)
    offer(i, halfway, narrow, Role::low, cost + kWrongWidth);
  if (widens) cost += eight_lines_ || strobe.nibble() <= 3 ? kGlitchKept : kSwitchToUnprobedLines;
  offer(i, halfway, widens ? wide : narrow, Role::low, cost);
}

void Framer::step(std::size_t i) {
  const Strobe& strobe = strobes_[i];
  const Landmark mark = marks_[i];
  if (mark.resynchronises) {
    for (const State state : {wide, narrow, halfway}) offer(i, state, wide, Role::partial, 0);
    return;
  }
  if (mark.stray || mark.may_be_glitch) {
    for (const State state : {wide, narrow, halfway}) {
      if (state != halfway || !mark.stray) offer(i, state, state, mark.stray ? Role::stray : Role::glitch, 0);
    }
    if (mark.stray) return;
  }
  const State after = is_instruction(strobe) && strobe.nibble() == 2 && !mark.stays_wide ? narrow : wide;
  const Cost cost = haste(i) + (mark.may_be_glitch ? kGlitchKept : 0);
  offer(i, wide, after, Role::whole, cost);
  if (mark.start != Landmark::Start::none) {
    offer(i, narrow, after, Role::whole, cost + (mark.start == Landmark::Start::vendor ? kUnseenPowerUp : 0),
          true);
  }
  if (mark.start != Landmark::Start::certain) step_in_four_bit(i);
}

void Framer::solve(std::size_t to_commit) {
  marks_ = find_landmarks(strobes_, {!any_write_, eight_lines_, glitch_width_});
  const std::size_t done = has_one_reading() ? commit_as_whole(to_commit) : commit_best_path(to_commit);
  strobes_.erase(strobes_.begin(), strobes_.begin() + static_cast<std::ptrdiff_t>(done));
}

/// In 8-bit mode, only a switch to 4-bit or a pulse that may not count leaves anything to choose.
bool Framer::has_one_reading() const {
  return state_ == wide &&
         std::ranges::none_of(
             marks_,
             [](const Landmark& mark) { return mark.stray || mark.may_be_glitch || mark.resynchronises; }) &&
         std::ranges::none_of(
             strobes_, [](const Strobe& strobe) { return is_instruction(strobe) && strobe.nibble() == 2; });
}

std::size_t Framer::commit_as_whole(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) commit(i, {}, wide);
  return count;
}

std::size_t Framer::commit_best_path(std::size_t to_commit) {
  const std::size_t count = strobes_.size();
  columns_.assign(count + 1, Column{});
  columns_[0] = opening();
  for (std::size_t i = 0; i < count; ++i) step(i);

  std::vector<State> path(count + 1);
  Column& last = columns_[count];
  if (last[halfway].cost != INT64_MAX) last[halfway].cost += kHalfByte;
  path[count] = static_cast<State>(std::ranges::min_element(last, {}, &Node::cost) - last.begin());
  for (std::size_t i = count; i > 0; --i) path[i - 1] = columns_[i][path[i]].from;

  std::size_t done = 0;
  for (; done < count && (done < to_commit || path[done] == halfway); ++done) {
    commit(done, columns_[done + 1][path[done + 1]], path[done + 1]);
  }
  return done;
}

void Framer::commit(std::size_t i, const Node& node, State state) {
  const Strobe& strobe = strobes_[i];
  Framing framing{
      .role = node.role, .floating = marks_[i].floating, .resynchronised = marks_[i].resynchronised};
  framing.wrong_width = node.role == Role::whole
                            ? marks_[i].stays_wide
                            : node.role == Role::low && state == narrow &&
                                  is_instruction(strobes_[node.high]) && strobes_[node.high].nibble() == 3;
  const bool sets_function = is_instruction(strobe) && (strobe.nibble() == 2 || strobe.nibble() == 3);
  if (node.role == Role::whole && sets_function) {
    framing.starts_init =
        node.restarted || framing.resynchronised || (marks_[i].start != Landmark::Start::none && !in_init_);
    width_known_ = boundary_known_ = true;
  }
  if ((node.role == Role::whole || node.role == Role::high) && !strobe.read()) {
    in_init_ = node.role == Role::whole && sets_function;
    any_write_ = true;
  }
  if (last_ && !can_pair(*last_, strobe)) boundary_known_ = true;
  // Until something has shown where a byte begins, an odd half only means that the capture began in mid-byte.
  if (node.role == Role::orphan && !boundary_known_ && !any_write_) framing.role = Role::partial;
  state_ = state == halfway ? narrow : state;
  last_ = strobe;
  sink_(strobe, framing);
}

}  // namespace lcdrig

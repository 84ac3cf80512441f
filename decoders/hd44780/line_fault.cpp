#include "decoders/hd44780/line_fault.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/traffic_model.hpp"

namespace lcdrig {
namespace {

using Bytes = std::span<const WrittenByte>;
using Letters = TrafficModel::Letters;

// In nats. A fault must lead by its own cost and the margin, which makes it some 20,000 times as likely.
constexpr double kMargin = 7;
constexpr double kCostOfStuckLine = 3, kCostOfMovedLine = 2, kMostCostOfExchange = 10;
constexpr double kResetRecognised = 6;

std::size_t first_line(Width width) { return width == Width::four_bit ? 4 : 0; }
double reset_evidence(const WrittenByte& byte, std::uint8_t meant) {
  return byte.like_a_reset && meant >> 4 == 3 ? kResetRecognised : 0;
}

double evidence_if_crossed(Bytes bytes, const LineFault& fault, Letters letters = Letters::words) {
  std::array<std::uint8_t, 16> high{};
  std::array<std::uint8_t, 16> low{};
  for (std::uint8_t nibble = 0; nibble < 16; ++nibble) {
    high[nibble] = fault.uncrossed(static_cast<std::uint8_t>(nibble << 4));
    low[nibble] = fault.width == Width::four_bit ? high[nibble] >> 4 : fault.uncrossed(nibble);
  }
  TrafficModel model{letters};
  double resets = 0;
  for (const WrittenByte& byte : bytes) {
    const std::uint8_t meant = high[byte.value >> 4] | low[byte.value & 15];
    model.take(byte.rs, meant, byte.counts);
    resets += reset_evidence(byte, meant);
  }
  return model.evidence() + resets;
}

double evidence_if_stuck(Bytes bytes, const LineFault& fault) {
  TrafficModel model;
  double total = 0;
  for (const WrittenByte& byte : bytes) {
    const auto weigh = [&](std::uint8_t meant) {
      return model.weigh(byte.rs, meant) + reset_evidence(byte, meant);
    };
    const auto origins = fault.origins(byte.value);
    double odds = 0;
    for (const std::uint8_t meant : origins) odds += std::exp(weigh(meant));
    if (byte.counts) total += std::log(odds);
    model.take(byte.rs, std::ranges::max(origins, {}, weigh), byte.counts);
  }
  return total;
}

/// An exchange cannot be the cause if it would spoil a start-up that is right as it is.
bool spoils_a_start_up(Bytes bytes, const LineFault& fault) {
  if ((fault.uncrossed(0x30) & kHighNibble) == 0x30) return false;
  const auto resets = [](const WrittenByte& byte) { return !byte.rs && byte.value >> 4 == 3; };
  const std::ptrdiff_t in_a_row = fault.width == Width::four_bit ? 2 : 3;
  for (auto first = bytes.begin(); bytes.end() - first >= in_a_row; ++first) {
    if (std::all_of(first, first + in_a_row, resets)) return true;
  }
  return false;
}

bool is_reversed(const LineFault& fault) {
  const std::size_t first = first_line(fault.width);
  for (std::size_t line = first; line < 8; ++line) {
    if (fault.carries[line] != 7 + first - line) return false;
  }
  return true;
}

Lines moved_lines(const LineFault& fault) {
  Lines moved = 0;
  for (std::size_t line = 0; line < 8; ++line) moved |= fault.carries[line] != line ? Lines{1} << line : 0;
  return moved;
}

double cost_of(const LineFault& fault) {
  if (fault.stuck != 0) return kCostOfStuckLine;
  const int moved = is_reversed(fault) ? 2 : std::popcount(moved_lines(fault));
  return std::min(kCostOfMovedLine * moved, kMostCostOfExchange);
}

/// Whether any single exchange comes near to the order as it is. If none does, no other order will.
bool any_exchange_is_near(Bytes bytes, Width width, double as_they_are) {
  for (std::size_t a = first_line(width); a < 8; ++a) {
    for (std::size_t b = a + 1; b < 8; ++b) {
      LineFault fault{width};
      std::swap(fault.carries[a], fault.carries[b]);
      if (evidence_if_crossed(bytes, fault) > as_they_are + 1) return true;
    }
  }
  return false;
}

}  // namespace

std::uint8_t LineFault::uncrossed(std::uint8_t levels) const {
  unsigned result = 0;
  for (std::size_t line = 0; line < 8; ++line) result |= ((unsigned{levels} >> line) & 1U) << carries[line];
  return static_cast<std::uint8_t>(result);
}

std::vector<std::uint8_t> LineFault::origins(std::uint8_t byte) const {
  if (width == Width::eight_bit) return {byte, data_of(byte ^ stuck)};
  return {byte, data_of(byte ^ stuck), data_of(byte ^ (stuck >> 4)), data_of(byte ^ stuck ^ (stuck >> 4))};
}

std::string LineFault::text() const {
  if (stuck != 0) return fmt::format("{} is stuck {}", labels(stuck), stuck_high ? "high" : "low");
  if (is_reversed(*this)) return fmt::format("DB{}-DB7 are in reverse order", first_line(width));
  std::vector<std::string> parts;
  for (std::size_t line = 0; line < 8; ++line) {
    const std::size_t other = carries[line];
    if (carries[other] != line) {
      parts.push_back(fmt::format("DB{} carries the host's DB{}", line, other));
    } else if (other > line) {
      parts.push_back(fmt::format("DB{} and DB{} are exchanged", line, other));
    }
  }
  return join(parts);
}

LineVerdict judge_lines(Bytes bytes, Width width) {
  LineFault fault{width};
  const double as_words = evidence_if_crossed(bytes, fault);
  const double sound = std::max(as_words, evidence_if_crossed(bytes, fault, Letters::random));
  LineVerdict verdict{sound, sound, std::nullopt};
  double to_beat = sound + kMargin;
  const auto consider = [&](const LineFault& tried, double evidence) {
    if (evidence - cost_of(tried) <= to_beat) return;
    if (spoils_a_start_up(bytes, tried)) return;
    // Katakana can be turned into letters, but not into words.
    if (tried.stuck == 0 && evidence_if_crossed(bytes, tried, Letters::random) > evidence + kMargin) return;
    to_beat = evidence - cost_of(tried);
    verdict = {sound, evidence, tried};
  };

  Lines ever_high = 0;
  Lines ever_low = 0;
  for (const WrittenByte& byte : bytes) {
    const Lines levels = byte.value;
    ever_high |= levels | (width == Width::four_bit ? levels << 4 : 0);
    ever_low |= ~levels | (width == Width::four_bit ? ~levels << 4 : 0);
  }
  for (std::size_t line = first_line(width); line < 8; ++line) {
    const Lines mask = Lines{1} << line;
    if ((ever_high & ever_low & mask) != 0) continue;
    const LineFault stuck{.width = width, .stuck = mask, .stuck_high = (ever_high & mask) != 0};
    consider(stuck, evidence_if_stuck(bytes, stuck));
  }

  // Eight lines have 40,320 orders, which a sound capture need not wait for.
  const auto counted = static_cast<double>(std::ranges::count_if(bytes, &WrittenByte::counts));
  if (sound < counted || any_exchange_is_near(bytes, width, sound)) {
    while (std::next_permutation(fault.carries.begin() + first_line(width), fault.carries.end()))
      consider(fault, evidence_if_crossed(bytes, fault));
  }
  return verdict;
}

}  // namespace lcdrig

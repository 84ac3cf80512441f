#include "decoders/hd44780/landmarks.hpp"

#include <algorithm>

#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

using Strobes = std::span<const Strobe>;

constexpr std::size_t kMostStrays = 4;
/// The shortest power-on wait of any LCD controller.
constexpr Picos kPowerUp = 10ms;
/// A reset or a bootloader leaves pins floating for at least this long.
constexpr Picos kBootTime = 1ms;

bool instruction_nibble(Strobes strobes, std::size_t i, int nibble) {
  return i < strobes.size() && (strobes[i].levels & kAddressLines) == 0 && strobes[i].nibble() == nibble &&
         (strobes[i].unknown & ~kLowNibble) == 0;
}

bool sets_function(Strobes strobes, std::size_t i) {
  return instruction_nibble(strobes, i, 3) || instruction_nibble(strobes, i, 2);
}

/// The next strobe after `i` that is no read, since some hosts poll during their initialisation.
std::size_t next_write(Strobes strobes, std::size_t i) {
  for (++i; i < strobes.size() && strobes[i].read();) ++i;
  return i;
}

bool two_function_sets(Strobes strobes, std::size_t i) {
  return sets_function(strobes, i) && sets_function(strobes, next_write(strobes, i));
}

bool three_resets(Strobes strobes, std::size_t i) {
  if (!instruction_nibble(strobes, i, 3)) return false;
  const std::size_t second = next_write(strobes, i);
  return instruction_nibble(strobes, second, 3) &&
         instruction_nibble(strobes, next_write(strobes, second), 3);
}

bool unsteady(const Strobe& strobe) {
  return strobe.address_moved != kNever || (strobe.unknown & kAddressLines) != 0;
}

Picos pause_before(const Strobe& strobe) {
  return strobe.previous_fall == kNever ? Picos::max() : strobe.rise - strobe.previous_fall;
}

bool cut_short(const Strobe& strobe) {
  return !strobe.rise_seen && !unsteady(strobe) && strobe.width() < kBootTime &&
         strobe.address_released != strobe.fall;
}

void mark_resynchronisation(Strobes strobes, std::size_t i, std::vector<Landmark>& marks) {
  constexpr std::size_t kZeros = 5;
  if (i < kZeros || !sets_function(strobes, i)) return;
  const auto zero = [](const Strobe& strobe) { return (strobe.levels & (kAddressLines | kHighNibble)) == 0; };
  // On a 4-bit bus the switch comes alone, and the function set follows. On an 8-bit bus 0x01 is no zero.
  const bool whole_zeros =
      std::ranges::all_of(strobes.subspan(i - kZeros, kZeros), [&](const Strobe& strobe) {
        return zero(strobe) && ((strobe.levels ^ strobes[i - 1].levels) & kLowNibble) == 0;
      });
  if (!whole_zeros || !(two_function_sets(strobes, i) || strobes[i].nibble() == 3)) return;
  for (std::size_t before = i - kZeros; before < i; ++before) {
    marks[before].resynchronises = true;
    marks[before].stray = false;
  }
  marks[i].start = Landmark::Start::certain;
  marks[i].resynchronised = true;
}

/// Whether the writes after strobe `i` make far more sense one by one than in pairs.
bool whole_bytes_follow(Strobes strobes, std::size_t i) {
  constexpr int kWrites = 32;
  constexpr double kClearLead = 6;
  double whole = 0;
  std::array<double, 2> paired{};
  int count = 0;
  const Strobe* before = nullptr;
  for (i = next_write(strobes, i); i < strobes.size() && count < kWrites;
       i = next_write(strobes, i), ++count) {
    const Strobe& strobe = strobes[i];
    if (strobe.unknown != 0) return false;
    whole += evidence(strobe.rs(), data_of(strobe.levels));
    if (before != nullptr) {
      const auto byte = static_cast<std::uint8_t>((before->nibble() << 4) | strobe.nibble());
      paired[index_of(count % 2)] += before->rs() == strobe.rs() ? evidence(strobe.rs(), byte) : -kClearLead;
    }
    before = &strobe;
  }
  return whole > 0.8 * count && whole > std::ranges::max(paired) + kClearLead;
}

void mark_first_init(Strobes strobes, bool eight_lines, std::vector<Landmark>& marks) {
  std::size_t writes = 0;
  for (std::size_t i = 0; i < strobes.size() && writes <= kMostStrays; ++i) {
    const bool init = eight_lines ? sets_function(strobes, i) : two_function_sets(strobes, i);
    if (init && (writes == 0 || pause_before(strobes[i]) >= kBootTime || unsteady(strobes[i - 1]) ||
                 !strobes[i - 1].rise_seen || three_resets(strobes, i))) {
      marks[i].start = Landmark::Start::certain;
      // A capture that begins inside an ordinary pulse begins amid earlier traffic.
      if (cut_short(strobes.front())) return;
      for (std::size_t before = 0; before < i; ++before) {
        marks[before].stray =
            !strobes[before].read() || unsteady(strobes[before]) || !strobes[before].rise_seen;
      }
      return;
    }
    if (!strobes[i].read()) ++writes;
  }
}

void mark_floating(Strobes strobes, std::size_t i, std::vector<Landmark>& marks) {
  const Strobe& strobe = strobes[i];
  if (!unsteady(strobe) || (strobe.rise_seen && strobe.width() < kBootTime)) return;
  if (two_function_sets(strobes, i)) {
    marks[i].floating = true;
    return;
  }
  marks[i].stray = marks[i].stray || !strobe.rise_seen;
  for (std::size_t next = i + 1; next <= i + kMostStrays && next < strobes.size(); ++next) {
    if (!two_function_sets(strobes, next)) continue;
    for (std::size_t before = i; before < next; ++before) marks[before].stray = true;
    marks[next].start = Landmark::Start::certain;
    return;
  }
}

bool may_be_glitch(Strobes strobes, std::size_t i, Picos glitch_width) {
  const Strobe& strobe = strobes[i];
  // A dropout splits one pulse in two. The second part has the fall that was meant.
  if (i + 1 < strobes.size() && pause_before(strobes[i + 1]) <= glitch_width &&
      strobes[i + 1].fall - strobe.rise > 4 * pause_before(strobes[i + 1]) &&
      strobes[i + 1].width() > glitch_width) {
    return true;
  }
  if (strobe.width() > glitch_width || !strobe.rise_seen) return false;
  const std::size_t first = i - std::min<std::size_t>(i, 8);
  const Strobes near = strobes.subspan(first, std::min<std::size_t>(17, strobes.size() - first));
  return std::ranges::any_of(near, [&](const Strobe& other) { return other.width() >= 3 * strobe.width(); });
}

}  // namespace

std::vector<Landmark> find_landmarks(Strobes strobes, const LandmarkContext& context) {
  std::vector<Landmark> marks(strobes.size());
  for (std::size_t i = 0; i < strobes.size(); ++i) {
    marks[i].may_be_glitch = may_be_glitch(strobes, i, context.glitch_width);
    if (three_resets(strobes, i)) {
      marks[i].start = Landmark::Start::hitachi;
    } else if (pause_before(strobes[i]) >= kPowerUp && two_function_sets(strobes, i)) {
      marks[i].start = Landmark::Start::vendor;
    }
  }
  if (context.first_writes) mark_first_init(strobes, context.eight_lines, marks);
  for (std::size_t i = 0; i < strobes.size(); ++i) mark_floating(strobes, i, marks);
  for (std::size_t i = 0; i < strobes.size(); ++i) {
    mark_resynchronisation(strobes, i, marks);
    marks[i].stays_wide =
        context.eight_lines && instruction_nibble(strobes, i, 2) && whole_bytes_follow(strobes, i);
  }
  return marks;
}

}  // namespace lcdrig

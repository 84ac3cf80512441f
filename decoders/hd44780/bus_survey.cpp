#include "decoders/hd44780/bus_survey.hpp"

#include <algorithm>
#include <bitset>
#include <map>
#include <set>
#include <utility>

#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

using Write = BusSurveyor::Write;
using Writes = std::span<const Write>;

constexpr std::size_t kMostWrites = 400, kMostEdges = 400'000;
constexpr std::size_t kLeastDifferentBytes = 6;
/// Two writes this close together are the halves of a byte, or come from a host that does not wait.
constexpr Picos kNoWait = 20us;
// In nats.
constexpr double kCostOfOddRun = 4, kClearLead = 8, kPlausibleForEachByte = 0.5;

/// The writes as bytes of one width.
struct Interpretation {
  std::vector<WrittenByte> bytes;
  /// Runs of nibbles with one level of RS, and those among them that cannot be paired.
  std::size_t runs = 0, odd_runs = 0;
  bool odd_start = false;

  [[nodiscard]] double counted() const {
    return static_cast<double>(std::ranges::count_if(bytes, &WrittenByte::counts));
  }
};

/// Hitachi's start-up: the same instruction three times, with 4.1 ms after the first.
bool begins_with_resets(Writes writes) {
  if (writes.size() < 4) return false;
  const auto like_the_first = [&](const Write& write) { return !write.rs && write.data == writes[0].data; };
  return std::ranges::all_of(writes.first(3), like_the_first) && writes[1].rise - writes[0].fall > 2ms &&
         writes[3].rise - writes[0].fall < 60ms;
}

/// A screen that is written again and again is no further evidence.
void discount_repeats(Interpretation& reading, Writes writes) {
  std::map<std::uint8_t, int> instructions;
  std::map<std::uint8_t, int> characters;
  std::set<unsigned> triples;
  unsigned recent = 0;
  for (WrittenByte& byte : reading.bytes) {
    recent = ((recent << 8) | byte.value) & 0xFFFFFF;
    byte.counts = byte.rs ? triples.insert(recent).second && ++characters[byte.value] <= 4
                          : ++instructions[byte.value] <= 2;
  }
  if (!reading.bytes.empty()) reading.bytes[0].like_a_reset = begins_with_resets(writes);
}

Interpretation as_whole_bytes(Writes writes) {
  Interpretation reading;
  for (const Write& write : writes) reading.bytes.push_back({.rs = write.rs, .value = write.data});
  discount_repeats(reading, writes);
  return reading;
}

/// Whether the pauses say that a run begins with the second half of a byte.
bool begins_inside_a_byte(Writes run) {
  int votes = 0;
  for (std::size_t i = 0; i + 2 < run.size(); i += 2)
    votes += run[i + 1].rise - run[i].fall > run[i + 2].rise - run[i + 1].fall ? 1 : -1;
  return votes > 0;
}

/// A byte ends where RS changes or a read comes, whatever is wrong with the data lines.
Interpretation as_nibbles(Writes writes) {
  Interpretation reading;
  for (std::size_t first = 0, end = 0; first < writes.size(); first = end) {
    for (++end; end < writes.size() && writes[end].rs == writes[first].rs && !writes[end].after_read;) ++end;
    Writes run = writes.subspan(first, end - first);
    const bool last = end == writes.size();
    ++reading.runs;
    if (first == 0) {
      reading.odd_start = last ? begins_inside_a_byte(run) : run.size() % 2 != 0;
      if (reading.odd_start) run = run.subspan(1);
    } else if (!last && run.size() % 2 != 0) {
      ++reading.odd_runs;
      continue;
    }
    for (std::size_t i = 0; i + 1 < run.size(); i += 2)
      reading.bytes.push_back(
          {.rs = run[i].rs, .value = data_of((run[i].data & kHighNibble) | (run[i + 1].data >> 4U))});
  }
  discount_repeats(reading, writes);
  return reading;
}

double share_of(Writes writes, bool (*holds)(const Write& before, const Write& write)) {
  double count = 0;
  for (std::size_t i = 1; i < writes.size(); ++i) count += holds(writes[i - 1], writes[i]) ? 1 : 0;
  return count / static_cast<double>(std::max<std::size_t>(writes.size(), 1));
}

double share_without_a_wait(Writes writes) {
  return share_of(writes, [](const Write& before, const Write& write) {
    return !write.after_read && write.rise - before.fall < kNoWait;
  });
}

/// A 4-bit host with a whole port often leaves the other half of each byte on DB0-3.
bool low_lines_carry_data(Writes writes) {
  std::bitset<16> values;
  for (const Write& write : writes) values.set(write.data & kLowNibble);
  const double changing = share_of(writes, [](const Write& before, const Write& write) {
    return ((before.data ^ write.data) & kLowNibble) != 0;
  });
  const double echoed = share_of(writes, [](const Write& before, const Write& write) {
    const auto echoes = [](Lines low, Lines high) { return (low & kLowNibble) == high >> 4 && high >= 0x20; };
    return echoes(before.data, write.data) || echoes(write.data, before.data);
  });
  return values.count() >= 3 && changing > 0.25 && echoed < 0.3;
}

/// With DB0-3 unseen: whether each write is the high half of a byte of its own.
bool are_high_halves(Writes writes, const Interpretation& paired, double evidence_if_paired) {
  double whole = 0;
  for (const WrittenByte& byte : paired.bytes) {
    if (byte.counts)
      whole +=
          evidence_of_high_half(byte.rs, byte.value >> 4) + evidence_of_high_half(byte.rs, byte.value & 15);
  }
  double each = 0;
  for (const Write& write : writes) each += evidence_of_high_half(write.rs, write.data >> 4);
  return share_without_a_wait(writes) < 0.1 && each > 0.3 * static_cast<double>(writes.size()) &&
         whole + (kCostOfOddRun * static_cast<double>(paired.odd_runs)) > evidence_if_paired + kClearLead;
}

bool is_varied(const Interpretation& reading) {
  std::bitset<256> values;
  for (const WrittenByte& byte : reading.bytes) values.set(byte.value);
  return values.count() >= kLeastDifferentBytes;
}

}  // namespace

BusSurveyor::BusSurveyor(Lines probed)
    : probed_(probed),
      finder_(probed, [this](const Strobe& strobe) { take(strobe); }),
      low_half_known_((probed & kLowNibble) == kLowNibble) {}

void BusSurveyor::take(const Strobe& strobe) {
  if (writes_.size() == kMostWrites || !strobe.rise_seen) return;
  ++strobes_;
  if (strobe.address_moved != kNever) {
    ++unsteady_;
  } else if (strobe.read()) {
    after_read_ = true;
  } else if ((strobe.unknown & ~kLowNibble) == 0) {
    low_half_known_ = low_half_known_ && strobe.unknown == 0;
    writes_.push_back(
        {strobe.rise, strobe.fall, data_of(strobe.levels), strobe.rs(), std::exchange(after_read_, false)});
  }
}

bool BusSurveyor::add(std::span<const Edge> edges) {
  finder_.add(edges);
  edges_ += edges.size();
  return writes_.size() < kMostWrites && edges_ < kMostEdges;
}

BusSurvey BusSurveyor::finish() {
  finder_.flush();
  BusSurvey survey{.probed = probed_};
  Interpretation reading = as_nibbles(writes_);
  LineVerdict lines = judge_lines(reading.bytes, Width::four_bit);
  // With many nibbles astray, the bytes that are left prove nothing.
  bool framed = reading.odd_runs <= 1 + (reading.runs / 8);
  if (!low_half_known_ && are_high_halves(writes_, reading, lines.at_best)) {
    survey.eight_lines = true;
    return survey;
  }
  if (low_half_known_ && low_lines_carry_data(writes_)) {
    Interpretation whole = as_whole_bytes(writes_);
    const LineVerdict wide = judge_lines(whole.bytes, Width::eight_bit);
    if (wide.at_best > kPlausibleForEachByte * whole.counted() && (!framed || wide.at_best > lines.at_best)) {
      reading = std::move(whole);
      lines = wide;
      framed = survey.eight_lines = true;
    } else if (!framed || lines.at_best < reading.counted()) {
      survey.eight_lines = !framed;
      return survey;
    }
  }
  if (!framed || !is_varied(reading) || 3 * unsteady_ > strobes_ ||
      lines.at_best < (lines.fault ? 2 : 1) * kPlausibleForEachByte * reading.counted())
    return survey;
  if (lines.fault && !survey.eight_lines && reading.odd_runs > 1 + (reading.runs / 32)) return survey;
  // Status reads look like instructions that nobody waits for, where R/W is not probed.
  if (!has(probed_, Signal::rw) && share_without_a_wait(writes_) > (survey.eight_lines ? 0.3 : 0.65))
    return survey;
  survey.plausible = true;
  survey.evidence = lines.at_best;
  survey.fault = lines.fault;
  survey.odd_start = reading.odd_start;
  return survey;
}

BusSurvey survey_bus(std::span<const Edge> edges, Lines probed) {
  BusSurveyor surveyor{probed};
  surveyor.add(edges);
  return surveyor.finish();
}

}  // namespace lcdrig

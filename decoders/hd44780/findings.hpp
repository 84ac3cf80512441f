#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "decoders/hd44780/check.hpp"
#include "decoders/hd44780/check_id.hpp"
#include "decoders/hd44780/edge_history.hpp"

namespace lcdrig {

/// An interval as measured, and its limit.
struct Reading {
  Picos measured{}, uncertainty{};
  Bound bound = Bound::min;
  Picos limit{};
  const Provenance* source = nullptr;
  /// The part of the uncertainty that a faster analyzer would remove.
  Picos sample_period{};

  [[nodiscard]] Outcome outcome() const { return judge(measured, uncertainty, bound, limit); }
};

struct Explanation {
  std::string text, symptom, cure;
};

struct Observation {
  CheckId id{};
  Outcome outcome = Outcome::pass;
  Span span;
  /// Tells kinds of finding under one id apart. Each kind is explained once and then counted.
  int kind = 0;
  std::optional<Reading> reading;
};

/// Gathers observations into one Check an id, in constant memory.
class Findings {
 public:
  explicit Findings(const EdgeHistory* history = nullptr) : history_(history) {}

  void pass(CheckId id) { tally({id, Outcome::pass, {}, 0, {}}); }

  /// Calls `explain` only for the first finding of a kind.
  template <class Explain>
  void add(const Observation& observation, const Explain& explain) {
    tally(observation);
    if (observation.outcome != Outcome::pass && is_new_kind(observation)) [[unlikely]]
      keep(observation, explain());
  }

  /// A finding, or a pass, that has no measurement.
  template <class Explain>
  void expect(bool holds, CheckId id, Outcome otherwise, Span span, const Explain& explain) {
    add({id, holds ? Outcome::pass : otherwise, span, 0, {}}, explain);
  }

  /// Something that a reader may wonder at, though it is nobody's mistake.
  void remark(std::string text) { remarks_.insert(std::move(text)); }
  [[nodiscard]] const std::set<std::string>& remarks() const { return remarks_; }

  /// Forgets everything about one check.
  void retract(CheckId id) { entries_[id] = {}; }

  /// A check that was never made is `skipped`, with the usual reason.
  [[nodiscard]] Check check(CheckId id) const;
  [[nodiscard]] std::vector<Check> checks() const;

 private:
  struct Entry {
    Outcome outcome = Outcome::skipped;
    std::uint64_t count = 0, checked = 0;
    std::optional<Reading> worst;
    std::map<std::pair<Outcome, int>, Occurrence> kinds;
  };

  [[gnu::always_inline]] void tally(const Observation& observation) {
    Entry& entry = entries_[observation.id];
    ++entry.checked;
    if (observation.outcome < entry.outcome) return;
    if (observation.outcome > entry.outcome) {
      entry.outcome = observation.outcome;
      entry.count = 0;
      entry.worst.reset();
    }
    ++entry.count;
    if (observation.reading && (!entry.worst || closer(*observation.reading, *entry.worst))) {
      entry.worst = observation.reading;
    }
  }

  /// Whether `a` has less room than `b`, as a share of its limit.
  static bool closer(const Reading& a, const Reading& b) {
    const auto share = [](const Reading& reading) {
      const double ratio = Nanos{reading.measured} / Nanos{std::max(reading.limit, Picos{1})};
      return reading.bound == Bound::min ? ratio : -ratio;
    };
    if (a.limit != b.limit) return share(a) < share(b);
    return a.bound == Bound::min ? a.measured < b.measured : a.measured > b.measured;
  }

  bool is_new_kind(const Observation& observation);
  void keep(const Observation& observation, Explanation explanation);

  const EdgeHistory* history_;
  Each<CheckId, Entry> entries_;
  std::set<std::string> remarks_;
};

}  // namespace lcdrig

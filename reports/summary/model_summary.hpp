#pragma once

#include <algorithm>

#include "reports/summary/distribution.hpp"
#include "reports/summary/figure_limits.hpp"
#include "reports/summary/stored_lots.hpp"

namespace lcdrig {

struct Count {
  std::string name;
  std::uint64_t units = 0;
};

/// Units whose first failed check is `name`.
struct Cause : Count {
  std::string text;
};

/// What a lot's own folder says of it.
struct LotStanding {
  Decision decision = Decision::incomplete;
  std::string reason;
  Severity severity = Severity::normal;
  std::string decided, signed_off;
  std::uint64_t damaged = 0;
  /// Relative to the report folder.
  std::string folder;
};

/// Some units: all of a model's, a lot's or a supplier's. They count as in their lot's decision: a unit that
/// failed any attempt has failed, unless that was waived.
struct Group {
  std::string name, supplier;
  std::uint64_t units = 0, passed = 0;
  std::map<Figure, Distribution> spread;
  /// For a lot: the figures in which it differs from the lots before it.
  std::vector<Figure> moved;
  /// Of those that passed.
  std::uint64_t waived = 0;
  /// For a lot: when it was opened, or else when its first unit was tested.
  std::string date;
  /// For a lot whose folder was found.
  std::optional<LotStanding> standing;

  [[nodiscard]] std::uint64_t defective() const { return units - std::min(passed, units); }
  [[nodiscard]] double defective_share() const {
    return units == 0 ? 0 : static_cast<double>(defective()) / static_cast<double>(units);
  }
  [[nodiscard]] double yield() const {
    return units == 0 ? 0 : static_cast<double>(passed) / static_cast<double>(units);
  }
};

struct ModelSummary {
  static constexpr Format kFormat{"summary", 1};

  std::string model;
  BenchKind kind = BenchKind::hardware;
  Tool tool;
  Group total;
  std::uint64_t bench_errors = 0, partial_runs = 0;
  /// Most frequent first. `causes` takes only each unit's first failed check.
  std::vector<Count> failures_by_check, failures_by_pin;
  std::vector<Cause> causes;
  std::vector<Group> lots, suppliers;
  std::vector<DamagedFile> damaged;
  FigureLimits limits;

  [[nodiscard]] bool simulated() const { return kind == BenchKind::simulated; }
};

/// One for each model and kind of bench, since simulated and measured results are never mixed.
/// The reports in the folder of one of `lots` count as that lot counts them. `limits` is left empty.
std::vector<ModelSummary> summarise(const Digests& reports, const std::vector<StoredLot>& lots = {});
/// Of one lot's units.
ModelSummary summarise(const LotRecord& lot);

/// The step of its history that accepted or rejected the lot. Null if its files now give another decision.
const LotEvent* decision_in_force(const LotRecord& lot);
/// The causes by their words, most frequent first: checks that mean the same count together.
std::vector<Count> causes_in_words(const ModelSummary& summary);
/// The lots of one of `summary.suppliers`, oldest first.
std::vector<const Group*> lots_from(const ModelSummary& summary, const Group& supplier);
/// "48 of 50 units passed, 1 of them by a waiver".
std::string passes_in_words(const Group& group);

void describe(Json& json, ModelSummary& summary);

}  // namespace lcdrig

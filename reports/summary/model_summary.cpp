#include "reports/summary/model_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "decoders/base/text.hpp"
#include "reports/lots/label.hpp"
#include "reports/lots/spelling.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig {
namespace {

struct CountedUnit {
  /// Oldest first.
  std::vector<const UnitDigest*> attempts;
  /// What it counts as defective for, the worst first.
  std::vector<std::string> causes;
  std::set<std::string> failed_checks;
  /// The worst test that it failed.
  const UnitDigest* failure = nullptr;
  bool waived = false;
};
using Units = std::vector<const CountedUnit*>;
using Lots = std::vector<const StoredLot*>;

CountedUnit counted(const LotUnit& unit) {
  CountedUnit result{.waived = unit.waived && !unit.worst};
  for (const UnitEvent* event : unit.defects()) {
    result.causes.push_back(event->cause);
    if (event->kind == UnitEvent::Kind::defect) result.failed_checks.insert(event->cause);
    if (result.failure == nullptr) result.failure = unit.report_of(*event);
  }
  if (result.failure != nullptr) {
    std::ranges::copy_if(result.failure->failed_checks,
                         std::inserter(result.failed_checks, result.failed_checks.end()),
                         [](const std::string& check) { return !check.starts_with(kCosmeticCheck); });
  }
  for (const UnitDigest& attempt : unit.attempts) result.attempts.push_back(&attempt);
  return result;
}

std::vector<double> values_of(Figure figure, const Units& units) {
  std::vector<double> values;
  for (const CountedUnit* each : units) {
    const UnitDigest& unit = *each->attempts.back();
    const auto time = [&](Duty duty) {
      return unit.execution.contains(duty) ? unit.execution.at(duty).count() : 0;
    };
    const double other = time(Duty::other);
    const Each<Figure, double> figures{{unit.oscillator.value_or(Kilohertz{}).value,
                                        unit.idd.value_or(Milliamps{}).value, time(Duty::clear), other,
                                        time(Duty::data), other > 0 ? time(Duty::clear) / other : 0,
                                        other > 0 ? time(Duty::data) / other : 0}};
    if (figures[figure] > 0) values.push_back(figures[figure]);
  }
  return values;
}

Group group_of(std::string name, const Units& units) {
  Group group{std::move(name), {}, units.size()};
  group.passed = static_cast<std::uint64_t>(
      std::ranges::count_if(units, [](const CountedUnit* unit) { return unit->causes.empty(); }));
  group.waived = static_cast<std::uint64_t>(std::ranges::count_if(units, &CountedUnit::waived));
  for (const Figure figure : all<Figure>()) {
    if (auto values = values_of(figure, units); !values.empty())
      group.spread[figure] = Distribution::of(std::move(values));
  }
  return group;
}

std::vector<Count> ranked(const std::map<std::string, std::uint64_t>& counts) {
  std::vector<Count> list;
  list.reserve(counts.size());
  for (const auto& [name, units] : counts) list.push_back({name, units});
  std::ranges::stable_sort(list, std::greater{}, &Count::units);
  return list;
}

void count_failures(const Units& units, ModelSummary& summary) {
  std::map<std::string, std::uint64_t> checks;
  std::map<std::string, std::uint64_t> pins;
  std::map<std::string, std::uint64_t> causes;
  for (const CountedUnit* unit : units) {
    if (unit->causes.empty()) continue;
    for (const std::string& check : unit->failed_checks) ++checks[check];
    ++causes[unit->causes.front().substr(0, unit->causes.front().find('/'))];
    const UnitDigest* failed = unit->failure;
    if (failed == nullptr) continue;
    for (std::size_t i = 0; i < failed->pins.size(); ++i) {
      ++pins[fmt::format("pin {}{}", failed->pins[i],
                         i < failed->signals.size() ? fmt::format(" ({})", label(failed->signals[i])) : "")];
    }
  }
  summary.failures_by_check = ranked(checks);
  summary.failures_by_pin = ranked(pins);
  for (const Count& cause : ranked(causes)) summary.causes.push_back({cause, cause_in_words(cause.name)});
}

LotStanding standing_of(const StoredLot& lot) {
  const LotRecord& record = lot.record;
  const LotEvent* decided = decision_in_force(record);
  return {.decision = record.decision,
          .reason = record.reason,
          .severity = record.delivery.sampling.severity,
          .decided = decided == nullptr ? "" : decided->made,
          .signed_off = record.closed() ? record.sign_off()->made : "",
          .damaged = record.damaged.size(),
          .folder = lot.folder};
}

struct GatheredLot {
  std::string id, supplier, date;
  const StoredLot* stored = nullptr;
  Units units;
};

/// Oldest first. A lot that has no units is among them.
std::vector<GatheredLot> gather_lots(const Units& units, const Lots& stored) {
  std::vector<GatheredLot> lots;
  std::map<std::string, std::size_t> places;
  for (const StoredLot* lot : stored) {
    const Delivery& delivery = lot->record.delivery;
    if (places.try_emplace(delivery.id, lots.size()).second)
      lots.push_back({delivery.id, delivery.supplier, delivery.opened, lot});
  }
  for (const CountedUnit* unit : units) {
    const UnitDigest& first = *unit->attempts.front();
    if (!first.lot) continue;
    const auto [place, fresh] = places.try_emplace(first.lot->id, lots.size());
    if (fresh) lots.push_back({first.lot->id, first.lot->supplier, first.started});
    lots[place->second].units.push_back(unit);
  }
  std::ranges::stable_sort(lots, {}, &GatheredLot::date);
  return lots;
}

/// Each lot is held against the latest units before it. Lots that moved stay out of that baseline, so a
/// changed part is flagged in every lot that has it and not only the first.
void add_lots(const std::vector<GatheredLot>& lots, ModelSummary& summary) {
  constexpr std::ptrdiff_t kBaseline = 500;
  Units baseline;
  for (const GatheredLot& lot : lots) {
    Group& group = summary.lots.emplace_back(group_of(lot.id, lot.units));
    group.supplier = lot.supplier;
    group.date = lot.date;
    if (lot.stored != nullptr) group.standing = standing_of(*lot.stored);
    for (const Figure figure : all<Figure>()) {
      if (has_moved(values_of(figure, baseline), values_of(figure, lot.units),
                    figure >= Figure::clear_ratio ? 0.04 : 0.08))
        group.moved.push_back(figure);
    }
    if (group.moved.empty()) baseline.insert(baseline.end(), lot.units.begin(), lot.units.end());
    if (std::ssize(baseline) > kBaseline) baseline.erase(baseline.begin(), baseline.end() - kBaseline);
  }
}

/// Each is named as in its first lot.
void add_suppliers(const std::vector<GatheredLot>& lots, ModelSummary& summary) {
  std::map<std::string, std::pair<std::string, Units>> suppliers;
  for (const GatheredLot& lot : lots) {
    Units& theirs = suppliers.try_emplace(folded(lot.supplier), lot.supplier, Units{}).first->second.second;
    theirs.insert(theirs.end(), lot.units.begin(), lot.units.end());
  }
  for (const auto& [key, supplier] : suppliers)
    summary.suppliers.push_back(group_of(supplier.first, supplier.second));
}

/// `--json` may have put a copy of a report into the folder, and a copy has the same.
using RunIdentity = std::array<std::string_view, 4>;
RunIdentity identity_of(const UnitDigest& report) {
  return {report.started, report.bench, report.serial, report.lot ? std::string_view{report.lot->id} : ""};
}

/// Each unit once, with all its runs added to `seen`.
std::vector<CountedUnit> units_of(const Lots& lots, std::set<RunIdentity>& seen) {
  std::vector<CountedUnit> units;
  for (const StoredLot* lot : lots) {
    for (const LotUnit& unit : lot->record.units) {
      if (!seen.contains(identity_of(unit.attempts.front()))) units.push_back(counted(unit));
      for (const UnitDigest& attempt : unit.attempts) seen.insert(identity_of(attempt));
    }
  }
  return units;
}

std::vector<CountedUnit> count_units(const std::vector<const UnitDigest*>& reports, const Lots& lots,
                                     ModelSummary& summary) {
  std::set<RunIdentity> seen;
  std::vector<CountedUnit> units = units_of(lots, seen);
  std::set<std::string> in_lots;
  for (const CountedUnit& unit : units) in_lots.insert(serial_key(unit.attempts.front()->serial));
  std::set<std::string_view> decided;
  for (const StoredLot* lot : lots) decided.insert(lot->record.delivery.id);
  std::map<std::pair<std::string_view, std::string>, std::size_t> places;
  for (const UnitDigest* report : reports) {
    const std::string_view lot = report->lot ? std::string_view{report->lot->id} : "";
    if (!seen.insert(identity_of(*report)).second) continue;
    if (report->verdict == Verdict::error || report->partial) {
      ++(report->verdict == Verdict::error ? summary.bench_errors : summary.partial_runs);
      continue;
    }
    // Its lot does not count it.
    if (report->lot && decided.contains(lot)) continue;
    // A unit of a lot that was tested again outside it.
    if (!report->lot && in_lots.contains(serial_key(report->serial))) continue;
    // Without a serial, only the runs of one soak are known to be of one unit.
    const std::string serial = report->serial.empty() ? report->soak : serial_key(report->serial);
    const auto [place, fresh] = places.try_emplace({lot, serial}, units.size());
    CountedUnit& unit = fresh || serial.empty() ? units.emplace_back() : units[place->second];
    unit.attempts.push_back(report);
    if (unit.failure != nullptr || report->verdict != Verdict::fail) continue;
    unit.failure = report;
    unit.causes = report->causes;
    unit.failed_checks = {report->failed_checks.begin(), report->failed_checks.end()};
  }
  return units;
}

Units add_total(const std::vector<CountedUnit>& counted_units, ModelSummary& summary) {
  Units units;
  units.reserve(counted_units.size());
  for (const CountedUnit& unit : counted_units) units.push_back(&unit);
  summary.total = group_of({}, units);
  count_failures(units, summary);
  return units;
}

}  // namespace

const LotEvent* decision_in_force(const LotRecord& lot) {
  const LotEvent* found = nullptr;
  for (const LotEvent& event : lot.history) {
    if (!event.is_a_decision()) continue;
    if (event.decision != lot.decision) {
      found = nullptr;
    } else if (event.act == LotAct::decided || found == nullptr) {
      found = &event;
    }
  }
  return lot.decision == Decision::incomplete ? nullptr : found;
}

std::vector<ModelSummary> summarise(const Digests& reports, const std::vector<StoredLot>& lots) {
  std::map<std::pair<std::string, BenchKind>, std::pair<std::vector<const UnitDigest*>, Lots>> groups;
  for (const UnitDigest& report : reports.units) groups[{report.model, report.kind}].first.push_back(&report);
  for (const StoredLot& lot : lots) {
    const std::pair key{lot.record.delivery.sampling.model, lot.record.delivery.kind};
    if (groups.contains(key) || !lot.record.damaged.empty()) groups[key].second.push_back(&lot);
  }
  std::vector<ModelSummary> summaries;
  for (const auto& [key, group] : groups) {
    ModelSummary& summary = summaries.emplace_back(ModelSummary{key.first, key.second});
    const std::vector<CountedUnit> units = count_units(group.first, group.second, summary);
    const std::vector<GatheredLot> gathered = gather_lots(add_total(units, summary), group.second);
    add_lots(gathered, summary);
    add_suppliers(gathered, summary);
    summary.damaged = reports.damaged;
  }
  return summaries;
}

ModelSummary summarise(const LotRecord& lot) {
  ModelSummary summary{lot.delivery.sampling.model, lot.delivery.kind};
  std::vector<CountedUnit> units;
  units.reserve(lot.units.size());
  for (const LotUnit& unit : lot.units) units.push_back(counted(unit));
  add_total(units, summary);
  return summary;
}

std::vector<Count> causes_in_words(const ModelSummary& summary) {
  std::map<std::string, std::uint64_t> counts;
  for (const Cause& cause : summary.causes) counts[cause_in_words(cause.name)] += cause.units;
  return ranked(counts);
}

std::vector<const Group*> lots_from(const ModelSummary& summary, const Group& supplier) {
  std::vector<const Group*> lots;
  for (const Group& lot : summary.lots) {
    if (folded(lot.supplier) == folded(supplier.name)) lots.push_back(&lot);
  }
  return lots;
}

std::string passes_in_words(const Group& group) {
  return fmt::format("{} of {} passed{}", group.passed, plural(group.units, "unit"),
                     group.waived > 0 ? fmt::format(", {} of them by a waiver", group.waived) : "");
}

static void describe(Json& json, Count& count) {
  json.field("name", count.name);
  json.field("units", count.units);
}

static void describe(Json& json, Cause& cause) {
  describe(json, static_cast<Count&>(cause));
  json.unless_empty("text", cause.text, "what a failure of that check means");
}

static void describe(Json& json, LotStanding& standing) {
  json.field("decision", standing.decision);
  json.field("reason", standing.reason);
  json.field("severity", standing.severity);
  json.unless_empty("decided", standing.decided, "in UTC: when that decision was recorded");
  json.unless_empty("signed_off", standing.signed_off, "in UTC; absent while the lot is open");
  json.field("damaged", standing.damaged, "how many of its files are missing, edited or unreadable");
  json.field("folder", standing.folder, "relative to the report folder");
}

static void describe(Json& json, Group& group) {
  json.unless_empty("name", group.name);
  json.unless_empty("supplier", group.supplier);
  json.unless_empty("date", group.date, "in UTC: when the lot was opened, or else first tested");
  json.field("standing", group.standing, "for a lot whose folder was found");
  json.field("units", group.units);
  json.field("passed", group.passed, "units that never failed an attempt, or whose failures were waived");
  json.defaulted("waived", group.waived, "of those that passed");
  double yield = group.yield();
  json.field("yield", yield, "from 0 to 1");
  json.unless_empty("moved", group.moved, "the figures in which this lot differs from the lots before it");
  json.field("spread", group.spread);
}

void describe(Json& json, ModelSummary& summary) {
  json.field("model", summary.model);
  json.field("kind", summary.kind);
  json.field("tool", summary.tool);
  describe(json, summary.total);
  json.field("bench_errors", summary.bench_errors, "runs that count as no unit");
  json.field("partial_runs", summary.partial_runs, "runs with a filter, which count as no unit");
  json.field("failures_by_check", summary.failures_by_check);
  json.field("failures_by_pin", summary.failures_by_pin);
  json.field("causes", summary.causes, "by each unit's first failed check");
  json.unless_empty("limits", summary.limits, "from the profiles, in each figure's unit");
  json.field("lots", summary.lots, "oldest first");
  json.field("suppliers", summary.suppliers);
  json.field("damaged", summary.damaged, "files that could not be read, whichever model they were of");
}

}  // namespace lcdrig

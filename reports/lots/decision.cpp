#include "reports/lots/decision.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "decoders/base/text.hpp"
#include "reports/lots/label.hpp"

namespace lcdrig {
namespace {

std::string why_it_does_not_belong(const UnitDigest& report, const Delivery& delivery) {
  // A fixture that never answered could not say whether it is simulated.
  if (report.kind != delivery.kind && report.verdict != Verdict::error)
    return fmt::format("it is a {} result in a {} lot", name(report.kind), name(delivery.kind));
  if (report.model != delivery.sampling.model) return "it is of model " + quote(report.model);
  if (!report.lot || report.lot->id != delivery.id) return "it was not made for this lot";
  if (report.partial || report.verdict == Verdict::inconclusive)
    return "it is not of an ordinary, whole inspection";
  return serial_key(report.serial).empty() ? "it has no serial" : "";
}

void gather_units(Digests reports, const std::vector<Amendment>& amendments, LotRecord& lot) {
  correct_serials(reports.units, amendments);
  lot.damaged = std::move(reports.damaged);
  // A unit that is stored later must not push one that was counted out of its sample.
  if (!std::ranges::is_sorted(reports.units, {}, &UnitDigest::sequence))
    std::ranges::stable_sort(reports.units, {}, &UnitDigest::sequence);
  lot.units.reserve(reports.units.size());
  std::map<std::string, std::size_t> places;
  for (UnitDigest& report : reports.units) {
    if (report.verdict == Verdict::error && !records_a_defect(report, amendments)) {
      lot.bench_errors.push_back(std::move(report));
    } else if (auto problem = why_it_does_not_belong(report, lot.delivery); !problem.empty()) {
      lot.damaged.push_back({report.file, std::move(problem)});
    } else {
      const auto [place, fresh] = places.emplace(serial_key(report.serial), lot.units.size());
      if (fresh) lot.units.push_back({report.serial});
      lot.units[place->second].attempts.push_back(std::move(report));
    }
  }
}

/// A unit counts once, in its worst class. Past that class's sample it counts in the next whose sample holds
/// it, so that a graver defect never weighs less than a lighter one.
void count_classes(LotRecord& lot) {
  for (const auto& [defect_class, plan] : lot.delivery.sampling.plans) {
    lot.classes[defect_class] = {plan, std::min<std::uint64_t>(plan.n, lot.units.size())};
  }
  for (std::size_t i = 0; i < lot.units.size(); ++i) {
    LotUnit& unit = lot.units[i];
    for (auto& [defect_class, count] : lot.classes) {
      if (!unit.worst || unit.counted_as || defect_class < *unit.worst || i >= count.plan.n) continue;
      unit.counted_as = defect_class;
      ++count.defective;
    }
  }
  for (auto& [defect_class, count] : lot.classes) {
    if (count.inspected == count.plan.n) count.decision = Decision::accept;
    if (count.defective >= count.plan.re) count.decision = Decision::reject;
  }
}

/// Its test may yet show a worse defect than the one recorded.
bool lacks_a_verdict(const LotUnit& unit) {
  return std::ranges::all_of(unit.attempts,
                             [](const UnitDigest& each) { return each.verdict == Verdict::error; });
}

/// It is in no sample, but must be one of the lot's units under another serial.
bool has_a_defective_unit_too_many(const LotRecord& lot) {
  return std::ranges::any_of(lot.units | std::views::drop(lot.delivery.sampling.size),
                             [](const LotUnit& unit) { return unit.worst.has_value(); });
}

void conclude(LotRecord& lot) {
  bool can_be_rejected = false;
  for (const auto& [defect_class, count] : lot.classes) {
    can_be_rejected = can_be_rejected || count.defective + (count.plan.n - count.inspected) >= count.plan.re;
    if (count.decision != Decision::reject || lot.certain) continue;
    lot.certain = lot.decision = Decision::reject;
    lot.reason =
        fmt::format("{} with a {} defect among {}; the plan rejects at {}", plural(count.defective, "unit"),
                    name(defect_class), count.inspected, count.plan.re);
  }
  if (lot.certain) return;
  const std::uint64_t sample = lot.delivery.sampling.sample();
  if (!lot.damaged.empty()) {
    lot.reason = fmt::format("{} cannot be counted, the first being {}", plural(lot.damaged.size(), "file"),
                             quote(lot.damaged.front().file));
  } else if (has_a_defective_unit_too_many(lot)) {
    lot.reason = fmt::format("it has {} serials for {}: find the one that was mistyped, and correct it",
                             lot.units.size(), plural(lot.delivery.sampling.size, "unit"));
  } else if (const auto untested = std::ranges::find_if(lot.units, lacks_a_verdict);
             untested != lot.units.end()) {
    lot.reason = fmt::format("{} has a recorded defect, but its test gave no verdict: test it again",
                             quote(untested->serial));
  } else if (lot.units.size() < sample) {
    if (!can_be_rejected) lot.certain = Decision::accept;
    lot.reason = fmt::format("{} of {} units are inspected", lot.units.size(), sample);
  } else {
    lot.certain = lot.decision = Decision::accept;
    lot.reason = fmt::format("in a sample of {}, no class of defect reaches its rejection number", sample);
  }
}

std::vector<std::string> without_a_verdict(const LotRecord& lot) {
  std::vector<std::string> serials;
  for (const UnitDigest& report : lot.bench_errors) {
    if (lot.unit(report.serial) == nullptr && std::ranges::count(serials, quote(report.serial)) == 0)
      serials.push_back(quote(report.serial));
  }
  return serials;
}

void add_notes(LotRecord& lot) {
  const auto note = [&](const std::string& text, const auto& applies) {
    const auto count = std::ranges::count_if(lot.units, applies);
    if (count > 0)
      lot.notes.push_back(fmt::format("{} of {} {}", count, plural(lot.units.size(), "unit"), text));
  };
  note("passed with no operator to look at them: their glass and their appearance are not judged.",
       [](const LotUnit& unit) {
         return !unit.worst && std::ranges::none_of(unit.attempts, &UnitDigest::looked);
       });
  const auto passed_without = [&](std::string_view what, const auto& has) {
    note(fmt::format("passed on a bench that could not {}.", what),
         [&](const LotUnit& unit) { return !unit.worst && std::ranges::none_of(unit.attempts, has); });
  };
  passed_without("measure their supply current", [](const UnitDigest& run) { return run.idd.has_value(); });
  passed_without("switch their supply, to test their reset", &UnitDigest::power_switch);
  if (lot.delivery.backlight) passed_without("measure their backlight", &UnitDigest::backlight_measured);
  note("passed a retest after failing, and still count as defective.",
       [](const LotUnit& unit) { return !unit.waivable().empty(); });
  note("failed, then passed, and count as good by a waiver.",
       [](const LotUnit& unit) { return unit.waived && !unit.worst; });
  note("are defective, but in no class's sample. Set them aside.",
       [](const LotUnit& unit) { return unit.worst && !unit.counted_as; });
  if (!lot.bench_errors.empty())
    lot.notes.push_back(fmt::format("Not counted: {}.", plural(lot.bench_errors.size(), "bench error")));
  if (const auto serials = without_a_verdict(lot); !serials.empty()) {
    lot.notes.push_back(fmt::format(
        "Tried, but without a verdict: {}. Test each again: a module with an open supply pin looks like an "
        "empty socket.",
        join(serials)));
  }
  if (lot.as_history().marginal)
    lot.notes.emplace_back("A count lies between Ac and Re: the next lot returns to normal inspection.");
}

void add_unproved(LotRecord& lot) {
  struct Doubt {
    std::size_t units = 0;
    std::string example;
  };
  std::map<std::string, Doubt> doubts;
  std::size_t unlit = 0;
  for (const LotUnit& unit : lot.units) {
    if (unit.worst) continue;
    unlit += std::ranges::none_of(unit.attempts, &UnitDigest::backlight_measured) ? 1U : 0U;
    for (const auto& [check, finding] : unit.attempts.back().unresolved) {
      if (doubts[check].units++ == 0)
        doubts[check].example = fmt::format("{}: {}", quote(unit.serial), finding);
    }
  }
  const std::string of_all = plural(lot.units.size(), "unit");
  for (const auto& [check, doubt] : doubts)
    lot.unproved.push_back(fmt::format("{} of {} passed with {} unresolved, such as {}.", doubt.units, of_all,
                                       check, doubt.example));
  const auto unchecked = std::ranges::count_if(
      lot.units, [](const LotUnit& unit) { return !unit.worst && unit.attempts.back().reference_due; });
  if (unchecked > 0)
    lot.unproved.push_back(
        fmt::format("{} of {} passed on a bench whose reference check was due.", unchecked, of_all));
  if (unlit > 0 && !lot.delivery.backlight)
    lot.unproved.push_back(fmt::format("{} of {} passed with their backlight untested.", unlit, of_all));
}

std::vector<std::string> distinct_entries(const LotRecord& lot, const std::string& first,
                                          std::string LotEntry::*field) {
  std::vector<std::string> found;
  const auto add = [&](const std::string& text) {
    if (!text.empty() && std::ranges::find(found, text) == found.end()) found.push_back(text);
  };
  add(first);
  for (const LotUnit& unit : lot.units) {
    for (const UnitDigest& attempt : unit.attempts) {
      if (attempt.lot) add((*attempt.lot).*field);
    }
  }
  return found;
}

std::vector<std::string_view> starting_times(const LotRecord& lot) {
  std::vector<std::string_view> times;
  for (const LotUnit& unit : lot.units) {
    for (const UnitDigest& attempt : unit.attempts) times.emplace_back(attempt.started);
  }
  if (times.empty()) times.emplace_back();
  return times;
}

}  // namespace

std::string LotEvent::in_words() const {
  std::string what{spelled("Decided", "Signed off", "Reopened", "Disposition").at(index_of(act))};
  if (is_a_decision()) what += " as " + upper(name(decision));
  const std::string when = made.size() < 16
                               ? " before the lot had a ledger"
                               : fmt::format(" on {} {} UTC", made.substr(0, 10), made.substr(11, 5));
  return fmt::format("{}{}{}: {}", what, by.empty() ? "" : " by " + by, when, reason);
}

const LotEvent* LotRecord::sign_off() const {
  const auto last = std::find_if(history.rbegin(), history.rend(), [](const LotEvent& event) {
    return event.act == LotAct::signed_off || event.act == LotAct::reopened;
  });
  return last != history.rend() && last->act == LotAct::signed_off ? &*last : nullptr;
}

const LotEvent* LotRecord::last_decided() const {
  const auto last = std::find_if(history.rbegin(), history.rend(),
                                 [](const LotEvent& event) { return event.is_a_decision(); });
  return last == history.rend() ? nullptr : &*last;
}

const LotEvent* LotRecord::disposition() const {
  const auto last = std::ranges::find(history.rbegin(), history.rend(), LotAct::disposed, &LotEvent::act);
  return last == history.rend() ? nullptr : &*last;
}

std::vector<std::string> LotRecord::inspectors() const {
  return distinct_entries(*this, "", &LotEntry::inspector);
}

std::vector<std::string> LotRecord::date_codes() const {
  return distinct_entries(*this, delivery.date_code, &LotEntry::date_code);
}

std::vector<std::string> LotRecord::batches() const {
  return distinct_entries(*this, delivery.batch, &LotEntry::batch);
}

std::string LotRecord::first_tested() const { return std::string{std::ranges::min(starting_times(*this))}; }

std::string LotRecord::last_tested() const { return std::string{std::ranges::max(starting_times(*this))}; }

const LotUnit* LotRecord::unit(std::string_view serial) const {
  auto found = std::ranges::find(units, serial, &LotUnit::serial);
  if (found == units.end())
    found = std::ranges::find(units, serial_key(serial),
                              [](const LotUnit& unit) { return serial_key(unit.serial); });
  return found == units.end() ? nullptr : &*found;
}

std::uint64_t LotRecord::next_sequence() const {
  std::uint64_t last = 0;
  for (const LotUnit& unit : units) last = std::max(last, unit.attempts.back().sequence());
  return last + 1;
}

PastLot LotRecord::as_history() const {
  const bool accepted = decision == Decision::accept;
  const auto above_ac = [](const auto& entry) { return entry.second.defective > entry.second.plan.ac; };
  return {delivery.sampling.severity, accepted, accepted && std::ranges::any_of(classes, above_ac)};
}

LotRecord decide(const Delivery& delivery, Digests reports, const std::vector<Waiver>& waivers,
                 std::vector<Amendment> amendments) {
  std::ranges::sort(amendments, {}, &Amendment::number);
  LotRecord lot;
  lot.delivery = delivery;
  gather_units(std::move(reports), amendments, lot);
  for (LotUnit& unit : lot.units) work_out_history(unit, delivery.quality, waivers, amendments);
  count_classes(lot);
  conclude(lot);
  add_notes(lot);
  add_unproved(lot);
  return lot;
}

void describe(Json& json, Delivery& delivery) {
  json.field("id", delivery.id);
  json.field("supplier", delivery.supplier);
  json.field("order", delivery.order);
  json.field("opened", delivery.opened, "in UTC");
  json.field("kind", delivery.kind, "the only kind of bench whose results count");
  describe(json, delivery.sampling);
  json.field("backlight", delivery.backlight, "the variant that is measured");
  json.field("quality", delivery.quality, "the model's defect classes when the lot was opened");
  json.unless_empty("date_code", delivery.date_code);
  json.unless_empty("batch", delivery.batch, "the supplier's batch");
  json.unless_empty("opened_by", delivery.opened_by);
  json.defaulted("number", delivery.number,
                 "rises with each lot that is opened in a report folder; 0 in older lots");
  json.unless_empty("part_number", delivery.part_number);
  json.unless_empty("delivery_note", delivery.delivery_note);
  json.unless_empty("resubmits", delivery.resubmits, "the rejected lot that this one is, sorted or repaired");
}

void describe(Json& json, LotEvent& event) {
  json.field("act", event.act);
  json.unless_empty("by", event.by);
  json.unless_empty("made", event.made, "in UTC; absent for a decision from before the lot had a ledger");
  json.field("decision", event.decision, "at that time");
  json.field("reason", event.reason, "for reopening, or the disposition itself, or else for the decision");
}

static void describe(Json& json, ClassCount& count) {
  describe(json, count.plan);
  json.field("inspected", count.inspected);
  json.field("defective", count.defective);
  json.field("decision", count.decision);
}

void describe(Json& json, LotRecord& record) {
  json.field("decision", record.decision);
  json.field("certain", record.certain, "the decision, whatever the rest of the sample holds");
  json.field("reason", record.reason);
  json.field("notes", record.notes);
  json.unless_empty("unproved", record.unproved, "what the tests of its good units left open");
  json.field("tool", record.tool);
  json.field("delivery", record.delivery);
  json.field("classes", record.classes);
  json.field("damaged", record.damaged, "any of these keeps the lot from being accepted");
  json.field("units", record.units, "in the order of their first attempts");
  json.field("bench_errors", record.bench_errors);
  json.unless_empty("history", record.history, "every decision, sign-off and reopening, oldest first");
  bool closed = record.closed();
  json.defaulted("closed", closed, "whether it is signed off, and not reopened since");
  std::vector<std::string> inspectors = record.inspectors();
  json.unless_empty("inspectors", inspectors);
}

}  // namespace lcdrig

#include "reports/lots/unit_history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

using EventKind = UnitEvent::Kind;

bool lists(const std::vector<std::string>& files, const std::string& file) {
  return std::ranges::count(files, file) > 0;
}
bool is_cosmetic(const std::string& check) { return check.starts_with(kCosmeticCheck); }

/// Releases up to 1.1 stored a defect that was added after the verdict as a copy of the test's report.
bool is_no_test(const UnitDigest& report) {
  return report.lot &&
         report.lot->retest_reason == "not tested again: cosmetic defects were added after the verdict";
}

bool is_withdrawn(const std::string& file, const Cosmetic& defect, const std::vector<Amendment>& amendments) {
  return std::ranges::any_of(amendments, [&](const Amendment& each) {
    return lists(each.withdraws, file) && std::ranges::count(each.defects, defect.name, &Cosmetic::name) > 0;
  });
}

UnitEvent test_event(const UnitDigest& report, const Quality& quality) {
  UnitEvent event{.made = report.started, .by = report.lot ? report.lot->inspector : "", .file = report.file};
  if (report.verdict == Verdict::error) event.text = report.reason;
  for (const std::string& cause : report.causes) {
    if (is_cosmetic(cause)) continue;
    if (event.cause.empty()) event.cause = cause;
    event.text = report.reason;
    event.defect_class = std::min(quality.class_of(cause), event.defect_class.value_or(DefectClass::minor));
  }
  return event;
}

class Historian {
 public:
  Historian(LotUnit& unit, const std::vector<Amendment>& amendments)
      : history_(unit.history), amendments_(amendments) {}

  void add_report(const UnitDigest& report, const Quality& quality) {
    const UnitEvent test = test_event(report, quality);
    if (!is_no_test(report)) history_.push_back(test);
    for (const Cosmetic& defect : report.cosmetics) {
      // Each such copy repeats the defects of the one before it.
      const bool repeated = is_no_test(report) && std::ranges::any_of(history_, [&](const UnitEvent& event) {
                              return event.made == test.made && event.cause == cause_of(defect);
                            });
      if (!repeated) add_defect(defect, {.made = test.made, .by = test.by, .file = report.file});
    }
    for (const Amendment& amendment : amendments_) {
      if (amendment.reports.back() == report.file) add_amendment(amendment);
    }
  }

 private:
  static std::string cause_of(const Cosmetic& defect) { return std::string{kCosmeticCheck} + defect.name; }

  void add_defect(const Cosmetic& defect, UnitEvent event) {
    event.kind = EventKind::defect;
    event.text = recorded_in_words(defect);
    event.cause = cause_of(defect);
    event.defect_class = defect.defect_class;
    event.set_aside = is_withdrawn(event.file, defect, amendments_);
    history_.push_back(std::move(event));
  }

  void add_amendment(const Amendment& amendment) {
    UnitEvent event{.kind = EventKind::correction,
                    .made = amendment.made,
                    .by = amendment.by,
                    .file = "../" + amendment.file()};
    if (amendment.kind == Amendment::Kind::defects) {
      for (const Cosmetic& defect : amendment.defects) add_defect(defect, event);
      return;
    }
    event.text = amendment.kind == Amendment::Kind::serial
                     ? fmt::format("the serial {} was corrected to {}: {}", quote(amendment.serial),
                                   quote(amendment.corrected_serial), amendment.reason)
                     : fmt::format("the defect {} was withdrawn: {}", quote(amendment.defects.front().name),
                                   amendment.reason);
    history_.push_back(std::move(event));
  }

  std::vector<UnitEvent>& history_;
  const std::vector<Amendment>& amendments_;
};

void add_waiver(LotUnit& unit, const Waiver& waiver) {
  auto& history = unit.history;
  const auto covered = [&](const UnitEvent& event) {
    return !event.cause.empty() && lists(waiver.reports, event.file);
  };
  const auto last = std::find_if(history.rbegin(), history.rend(), covered);
  if (last == history.rend()) return;
  // It holds only for as long as the rig's last word on the unit is a pass.
  const UnitDigest* retest = unit.passed_retest();
  const bool holds = retest != nullptr && !lists(waiver.reports, retest->file);
  for (UnitEvent& event : history) event.set_aside = event.set_aside || (holds && covered(event));
  const auto place = std::find_if(last.base(), history.end(),
                                  [&](const UnitEvent& event) { return event.made > waiver.made; });
  history.insert(place, {.kind = EventKind::waiver,
                         .made = waiver.made,
                         .by = waiver.by,
                         .text = waiver.reason,
                         .set_aside = !holds});
  if (!holds || waiver.made < unit.waived_on) return;
  unit.waived = waiver.reason;
  unit.waived_by = waiver.by;
  unit.waived_on = waiver.made;
}

}  // namespace

std::string Amendment::file() const { return fmt::format("amendments/{:06}.json", number); }

std::vector<const UnitEvent*> LotUnit::defects() const {
  std::vector<const UnitEvent*> found;
  for (const UnitEvent& event : history) {
    if (event.counts()) found.push_back(&event);
  }
  std::ranges::stable_sort(found, {}, &UnitEvent::defect_class);
  return found;
}

const UnitDigest* LotUnit::report_of(const UnitEvent& event) const {
  const auto found = std::ranges::find(attempts, event.file, &UnitDigest::file);
  return event.kind != EventKind::test || found == attempts.end() ? nullptr : &*found;
}

const UnitDigest* LotUnit::passed_retest() const {
  const auto last = std::find_if(attempts.rbegin(), attempts.rend(),
                                 [](const UnitDigest& each) { return each.verdict != Verdict::error; });
  return last != attempts.rend() && std::ranges::all_of(last->failed_checks, is_cosmetic) ? &*last : nullptr;
}

std::vector<std::string> LotUnit::waivable() const {
  std::vector<std::string> files;
  const UnitDigest* retest = passed_retest();
  for (const UnitEvent& event : history) {
    if (retest == nullptr || event.file == retest->file) break;
    if (event.counts() && !lists(files, event.file)) files.push_back(event.file);
  }
  return files;
}

std::string recorded_in_words(const Cosmetic& defect) {
  return fmt::format("the inspector recorded a {} defect: {}", name(defect.defect_class), defect.name);
}

bool records_a_defect(const UnitDigest& report, const std::vector<Amendment>& amendments) {
  const auto stands = [&](const std::string& file, const std::vector<Cosmetic>& defects) {
    return std::ranges::any_of(
        defects, [&](const Cosmetic& defect) { return !is_withdrawn(file, defect, amendments); });
  };
  return stands(report.file, report.cosmetics) || std::ranges::any_of(amendments, [&](const Amendment& each) {
           return each.kind == Amendment::Kind::defects && each.reports.back() == report.file &&
                  stands("../" + each.file(), each.defects);
         });
}

void correct_serials(std::vector<UnitDigest>& reports, const std::vector<Amendment>& amendments) {
  for (const Amendment& amendment : amendments) {
    for (UnitDigest& report : reports) {
      if (amendment.kind == Amendment::Kind::serial && lists(amendment.reports, report.file))
        report.serial = amendment.corrected_serial;
    }
  }
}

void work_out_history(LotUnit& unit, const Quality& quality, const std::vector<Waiver>& waivers,
                      const std::vector<Amendment>& amendments) {
  // Without the report that it copies, a copy is all that is known of the test.
  if (is_no_test(unit.attempts.front())) unit.attempts.front().lot.value().retest_reason.clear();
  Historian historian{unit, amendments};
  for (const UnitDigest& report : unit.attempts) historian.add_report(report, quality);
  std::erase_if(unit.attempts, is_no_test);
  for (const Waiver& waiver : waivers) add_waiver(unit, waiver);
  if (const auto defects = unit.defects(); !defects.empty()) unit.worst = defects.front()->defect_class;
}

void describe(Json& json, Waiver& waiver) {
  json.field("serial", waiver.serial);
  json.field("reason", waiver.reason);
  json.field("made", waiver.made, "in UTC");
  json.field("reports", waiver.reports, "the failed reports that it sets aside");
  json.unless_empty("by", waiver.by);
}

void describe(Json& json, Amendment& amendment) {
  json.field("kind", amendment.kind);
  json.field("number", amendment.number, "that of its ledger entry");
  json.field("serial", amendment.serial);
  json.field("made", amendment.made, "in UTC");
  json.field("by", amendment.by);
  json.unless_empty("reason", amendment.reason);
  json.field("reports", amendment.reports, "the unit's reports at the time");
  json.require(!amendment.reports.empty(), "reports", "is empty");
  json.unless_empty("defects", amendment.defects, "those that are recorded, or the one that is withdrawn");
  json.require(amendment.defects.empty() == (amendment.kind == Amendment::Kind::serial), "defects",
               "does not suit the kind");
  json.unless_empty("withdraws", amendment.withdraws, "the files that recorded the defect");
  json.unless_empty("corrected_serial", amendment.corrected_serial);
}

void describe(Json& json, UnitEvent& event) {
  json.field("kind", event.kind);
  json.field("made", event.made, "in UTC");
  json.unless_empty("by", event.by);
  json.unless_empty("text", event.text);
  json.unless_empty("file", event.file, "as seen from the lot's folder units/");
  json.unless_empty("cause", event.cause, "for a failed test and a defect");
  json.field("class", event.defect_class);
  json.defaulted("set_aside", event.set_aside,
                 "waived or withdrawn; for a waiver, lapsed as the unit failed again");
}

void describe(Json& json, LotUnit& unit) {
  json.field("serial", unit.serial);
  json.field("defect_class", unit.worst, "the worst; absent for a good unit");
  json.field("counted_as", unit.counted_as);
  json.field("waived", unit.waived, "the reason given for setting failed attempts aside");
  json.unless_empty("waived_by", unit.waived_by);
  json.unless_empty("waived_on", unit.waived_on, "in UTC");
  json.field("attempts", unit.attempts, "its tests, oldest first");
  json.require(!unit.attempts.empty(), "attempts", "is empty");
  json.unless_empty("history", unit.history, "its tests, defects, corrections and waivers, oldest first");
  if (!json.reading() || !unit.history.empty()) return;
  // A decision of a release that kept no history.
  const std::vector<Amendment> none;
  Historian historian{unit, none};
  for (const UnitDigest& report : unit.attempts) historian.add_report(report, {});
  std::vector<std::string> files;
  for (const UnitDigest& report : unit.attempts | std::views::take(unit.attempts.size() - 1))
    files.push_back(report.file);
  if (unit.waived) add_waiver(unit, {unit.serial, *unit.waived, unit.waived_on, files, unit.waived_by});
}

}  // namespace lcdrig

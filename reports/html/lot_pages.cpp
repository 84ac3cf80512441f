// A lot's decision, to be read on a screen or printed and signed.
#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "reports/html/links.hpp"
#include "reports/html/many_units.hpp"
#include "reports/html/pages.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig {
namespace {

std::string when_and_who(const std::string& stamp, const std::string& person) {
  if (stamp.empty()) return person.empty() ? "" : "by " + person;
  return to_the_minute(stamp) + (person.empty() ? "" : ", by " + person);
}

std::string period_of_testing(const LotRecord& lot) {
  const std::string first = to_the_minute(lot.first_tested());
  const std::string last = to_the_minute(lot.last_tested());
  return first == last ? first : fmt::format("{} to {}", first, last);
}

/// The table of units has them all.
std::string first_few(std::vector<std::string> items) {
  constexpr std::size_t kMost = 8;
  if (items.size() <= kMost) return join(items);
  const std::size_t more = items.size() - kMost;
  items.resize(kMost);
  return fmt::format("{} and {} more", join(items), more);
}

void add_lot_facts(Page& page, const LotRecord& lot, const Group& total) {
  const Delivery& delivery = lot.delivery;
  const LotEvent* decided = decision_in_force(lot);
  const LotEvent* signed_off = lot.sign_off();
  page.facts(
      {{"Supplier", delivery.supplier},
       {"Order", delivery.order},
       {"Part number", delivery.part_number},
       {"Delivery note", delivery.delivery_note},
       {"Resubmits lot", delivery.resubmits},
       {"Disposition", lot.disposition() == nullptr ? "" : lot.disposition()->reason},
       {"Date code", first_few(lot.date_codes())},
       {"Supplier batch", first_few(lot.batches())},
       {"Plan", fmt::format("MIL-STD-105E, level {}, {}", name(delivery.sampling.level),
                            name(delivery.sampling.severity))},
       {"Inspected", fmt::format("{} of a sample of {}, from {}", lot.units.size(),
                                 delivery.sampling.sample(), delivery.sampling.size)},
       {"Result", passes_in_words(total)},
       {"Opened", when_and_who(delivery.opened, delivery.opened_by)},
       {"Tested", period_of_testing(lot)},
       {"Inspected by", join(lot.inspectors())},
       {"Decided", decided == nullptr ? "" : when_and_who(decided->made, decided->by)},
       {"Signed off", signed_off == nullptr ? "not yet: the lot is open"
                                            : fmt::format("as {}, {}", upper(name(signed_off->decision)),
                                                          when_and_who(signed_off->made, signed_off->by))}});
  if (signed_off != nullptr && signed_off->decision != lot.decision)
    page.paragraph("The lot's files no longer give the decision that was signed off.", Tone::bad);
}

void add_plan(Page& page, const LotRecord& lot) {
  page.heading("Defective units against the plan");
  std::vector<Page::Row> rows;
  rows.reserve(lot.classes.size());
  for (const auto& [defect_class, count] : lot.classes) {
    rows.push_back({{std::string{name(defect_class)}},
                    {fmt::format("{:g} %", count.plan.aql)},
                    {fmt::format("{} of {}", count.inspected, count.plan.n)},
                    {std::to_string(count.defective)},
                    {std::to_string(count.plan.ac)},
                    {std::to_string(count.plan.re)},
                    {std::string{name(count.decision)}, tone_of(count.decision)}});
  }
  page.table({"Class", "AQL", "Inspected", "Defective", "Accept up to", "Reject from", "Decision"}, rows);
}

Page::Cell time_cell(const std::string& stamp) {
  return stamp.empty() ? Page::Cell{"not recorded", Tone::faint} : Page::figure(to_the_minute(stamp));
}

Page::Cell person_cell(const std::string& person) {
  return person.empty() ? Page::Cell{"not recorded", Tone::faint} : Page::Cell{person};
}

/// To the report's page, or else to the report itself.
std::string link_to(const UnitDigest& report, const Links& links) {
  const std::filesystem::path file = std::filesystem::path{"units"} / report.file;
  const std::string page = links.to(std::filesystem::path{file}.replace_extension(".html"));
  return page.empty() ? links.to(file) : page;
}

void add_waivers(Page& page, const LotRecord& lot, const Links& links) {
  std::vector<Page::Row> rows;
  for (const LotUnit& unit : lot.units) {
    // Each waiver is of the failures since the one before it.
    std::vector<std::string> failures;
    std::string link;
    for (const UnitEvent& event : unit.history) {
      if (!event.cause.empty()) failures.push_back(reason_in_words(event.text, {event.cause}));
      if (const UnitDigest* report = unit.report_of(event);
          report != nullptr && link.empty() && !event.cause.empty())
        link = link_to(*report, links);
      if (event.kind != UnitEvent::Kind::waiver) continue;
      rows.push_back({Page::link(unit.serial, std::exchange(link, "")),
                      {join(std::exchange(failures, {}), "; ")},
                      {event.text},
                      person_cell(event.by),
                      time_cell(event.made),
                      unit.worst
                          ? Page::Cell{"defective: " + (unit.defects().front()->kind == UnitEvent::Kind::test
                                                            ? "it failed again"
                                                            : defects_in_words(unit)),
                                       Tone::bad}
                          : Page::Cell{"passed"}});
    }
  }
  if (!rows.empty()) page.heading("Waivers");
  page.table({"Serial", "Failure", "Waived because", "By", "When", "Counts as"}, rows);
}

void add_history(Page& page, const std::vector<LotEvent>& history) {
  std::vector<Page::Row> rows;
  rows.reserve(history.size());
  for (const LotEvent& event : history) {
    rows.push_back({time_cell(event.made),
                    Page::figure(std::string{
                        spelled("Decided", "Signed off", "Reopened", "Disposition").at(index_of(event.act))}),
                    !event.is_a_decision()
                        ? Page::Cell{}
                        : Page::Cell{std::string{name(event.decision)}, tone_of(event.decision)},
                    person_cell(event.by),
                    {event.reason}});
  }
  if (!rows.empty()) page.heading("History");
  page.table({"When", "Step", "Decision", "By", "Reason"}, rows);
}

Page::Cell result_cell(const LotUnit& unit) {
  if (unit.worst) return {std::string{name(*unit.worst)}, Tone::bad};
  return unit.waived ? Page::Cell{"waived", Tone::caution} : Page::Cell{"good", Tone::good};
}

std::string remarks_on(const LotUnit& unit, const UnitEvent& event) {
  std::vector<std::string> remarks;
  if (!event.text.empty()) remarks.push_back(in_words(unit, event));
  const UnitDigest* report = unit.report_of(event);
  if (report != nullptr && report->lot && !report->lot->retest_reason.empty())
    remarks.push_back("retested because: " + report->lot->retest_reason);
  if (report == nullptr && !event.by.empty()) remarks.push_back("by " + event.by);
  return join(remarks, "; ");
}

/// What an event is, unless it is the unit's first.
std::string step_of(const LotUnit& unit, const UnitEvent& event) {
  const UnitDigest* report = unit.report_of(event);
  return report != nullptr ? fmt::format("retest: {}", name(report->verdict)) : std::string{name(event.kind)};
}

Page::Row row_of(std::size_t number, const LotUnit& unit, const UnitEvent& event,
                 const std::vector<std::string LotEntry::*>& details, const Links& links) {
  const bool first = &event == &unit.history.front();
  const UnitDigest none;
  const UnitDigest* report = unit.report_of(event);
  const UnitDigest& attempt = report != nullptr ? *report : none;
  Page::Row row{Page::figure(first ? std::to_string(number) : ""),
                Page::link(unit.serial, report != nullptr ? link_to(attempt, links) : ""),
                first ? result_cell(unit) : Page::figure(step_of(unit, event)),
                Page::figure(to_the_minute(event.made).substr(0, 16))};
  for (const auto detail : details) row.push_back({attempt.lot ? *attempt.lot.*detail : ""});
  row.push_back(Page::figure(attempt.oscillator ? fmt::format("{:.0f} kHz", attempt.oscillator->value) : ""));
  row.push_back(Page::figure(attempt.idd ? fmt::format("{:.2f} mA", attempt.idd->value) : ""));
  row.push_back({remarks_on(unit, event)});
  return row;
}

/// A row for each event. Inspectors, date codes and batches get a column only where they differ between
/// units.
void add_units(Page& page, const LotRecord& lot, const Links& links) {
  std::vector<std::string> columns{"No.", "Serial", "Result", "Tested, UTC"};
  std::vector<std::string LotEntry::*> details;
  const auto offer = [&](const char* title, std::string LotEntry::*detail) {
    const auto value = [&](const UnitDigest& attempt) { return attempt.lot ? *attempt.lot.*detail : ""; };
    const auto differs = [&](const LotUnit& unit) {
      return std::ranges::any_of(unit.attempts, [&](const UnitDigest& attempt) {
        return value(attempt) != value(lot.units.front().attempts.front());
      });
    };
    if (std::ranges::none_of(lot.units, differs)) return;
    columns.emplace_back(title);
    details.push_back(detail);
  };
  offer("Inspector", &LotEntry::inspector);
  offer("Date code", &LotEntry::date_code);
  offer("Batch", &LotEntry::batch);
  columns.insert(columns.end(), {"Oscillator", "Current", "Remarks"});

  std::vector<Page::Row> rows;
  for (std::size_t number = 1; const LotUnit& unit : lot.units) {
    for (const UnitEvent& event : unit.history) rows.push_back(row_of(number, unit, event, details, links));
    ++number;
  }
  if (!rows.empty()) page.heading("Units");
  page.table(columns, rows);
}

FigureLimits limits_in(const LotRecord& lot, const Links& links) {
  const UnitDigest* newest = nullptr;
  for (const LotUnit& unit : lot.units) {
    if (newest == nullptr || unit.attempts.back().verdict == Verdict::pass) newest = &unit.attempts.back();
  }
  if (newest == nullptr) return {};
  return limits_of(lot.delivery.sampling.model, links.find(std::filesystem::path{"units"} / newest->file));
}

}  // namespace

std::string to_html(const LotRecord& lot) { return to_html(lot, Links{}); }

std::string to_html(const LotRecord& lot, const Links& links) {
  const Delivery& delivery = lot.delivery;
  ModelSummary summary = summarise(lot);
  summary.limits = limits_in(lot, links);
  Page page{name(lot.decision), tone_of(lot.decision),
            fmt::format("Lot {}, {}", delivery.id, delivery.sampling.model), lot.reason, lot.simulated()};
  add_lot_facts(page, lot, summary.total);
  for (const auto* notes : {&lot.notes, &lot.unproved, &delivery.sampling.notes}) {
    for (const std::string& note : *notes) page.paragraph(note, Tone::caution);
  }
  add_damage(page, lot.damaged);
  add_plan(page, lot);
  add_waivers(page, lot, links);
  add_history(page, lot.history);
  page.signatures(
      {{"Inspected by", join(lot.inspectors())}, {"Approved by", lot.closed() ? lot.sign_off()->by : ""}});
  add_charts(page, summary);
  add_units(page, lot, links);
  return page.render();
}

}  // namespace lcdrig

// The pages of a unit and of a decode, which are both mostly checks.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "decoders/base/text.hpp"
#include "reports/html/glass_pictures.hpp"
#include "reports/html/page.hpp"
#include "reports/html/pages.hpp"
#include "reports/html/pictures.hpp"
#include "reports/lots/unit_history.hpp"
#include "reports/records/decode_record.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig {
namespace {

Page::Cell outcome_cell(Outcome outcome) { return {std::string{name(outcome)}, tone_of(outcome)}; }

template <class Unit>
std::string figure(const std::optional<Quantity<Unit>>& quantity, int decimals, std::string_view unit) {
  return quantity ? fmt::format("{:.{}f} {}", quantity->value, decimals, unit) : "";
}

void add_findings(Page& page, const std::vector<Check>& checks) {
  std::vector<const Check*> found;
  std::vector<Page::Row> cases;
  for (const Outcome outcome : {Outcome::fail, Outcome::warn}) {
    for (const Check& check : checks) {
      if (check.outcome != outcome) continue;
      if (check.occurrences.empty())
        cases.push_back({outcome_cell(outcome), Page::figure(check.id), {check.message}});
      if (!check.occurrences.empty()) found.push_back(&check);
    }
  }
  if (found.empty() && cases.empty()) return;
  page.heading("Findings");
  page.table({"Outcome", "Check", "What happened"}, cases);
  for (const Check* check : found) {
    std::set<std::string> shown;
    for (const Occurrence& occurrence : check->occurrences) {
      // In a run, case after case meets the same fault.
      const bool enough = !occurrence.test_case.empty() && shown.size() >= 2;
      if (occurrence.outcome < Outcome::warn || enough || !shown.insert(occurrence.text).second) continue;
      page.card(
          name(occurrence.outcome), tone_of(occurrence.outcome),
          fmt::format("{}: {}", check->id, occurrence.text),
          {{"When",
            fmt::format("{}{}{}{}",
                        occurrence.count > 1 ? fmt::format("{} times, first at ", occurrence.count) : "",
                        format_instant(occurrence.start), occurrence.test_case.empty() ? "" : ", in ",
                        occurrence.test_case)},
           {"Symptom", occurrence.symptom},
           {"Cure", occurrence.cure}},
          waveform_picture(occurrence));
    }
  }
}

void add_measurements(Page& page, const std::vector<Check>& checks) {
  std::vector<Page::Row> rows;
  std::vector<std::string> sources;
  for (const Check& check : checks) {
    if (!check.measurement) continue;
    const Measurement& found = *check.measurement;
    if (std::ranges::count(sources, found.source) == 0) sources.push_back(found.source);
    rows.push_back(
        {outcome_cell(check.outcome),
         {check.id},
         Page::figure(found.text(found.measured) +
                      (found.uncertainty > 0 ? " ± " + found.text(found.uncertainty) : " applied")),
         Page::picture(gauge(found, tone_of(check.outcome))),
         Page::figure(fmt::format("{} {}  [{}]", found.bound == Bound::min ? "≥" : "≤",
                                  found.text(found.limit),
                                  std::ranges::find(sources, found.source) - sources.begin() + 1))});
  }
  if (rows.empty()) return;
  page.heading("Measurements");
  page.table({"Outcome", "Check", "Worst value", "Against its limit", "Limit"}, rows);
  for (std::size_t i = 0; i < sources.size(); ++i) sources[i] = fmt::format("[{}] {}.", i + 1, sources[i]);
  page.paragraph(join(sources, " "), Tone::faint);
}

/// Checks with one outcome and one reason share a row.
void add_the_rest(Page& page, const std::vector<Check>& checks) {
  std::map<std::pair<Outcome, std::string>, std::vector<std::string>> groups;
  for (const Check& check : checks) {
    if (check.outcome == Outcome::unresolved) {
      groups[{check.outcome, check.settling_rate ? format_rate(*check.settling_rate) + " would settle it"
                                                 : "too close to the limit to tell"}]
          .push_back(check.id);
    } else if (check.outcome == Outcome::skipped || (check.outcome == Outcome::pass && !check.measurement)) {
      groups[{check.outcome, check.message}].push_back(check.id);
    }
  }
  std::vector<Page::Row> rows;
  for (const auto& [key, ids] : groups) {
    std::map<std::string, std::size_t> suites;
    for (const std::string& id : ids) ++suites[id.substr(0, id.find('.'))];
    std::vector<std::string> counted;
    counted.reserve(suites.size());
    for (const auto& [suite, count] : suites) counted.push_back(fmt::format("{} ({})", suite, count));
    rows.push_back(
        {outcome_cell(key.first), {join(ids.size() > 12 ? counted : ids)}, {key.second, Tone::faint}});
  }
  page.heading("Other checks");
  page.table({"Outcome", "Checks", "Why"}, rows);
}

void add_checks(Page& page, const std::vector<Check>& checks) {
  add_findings(page, checks);
  add_measurements(page, checks);
  add_the_rest(page, checks);
}

std::string who_looked(const UnitRecord& record) {
  if (!record.looked) return "not judged: nobody looked";
  if (!record.glass) return "judged by an operator";
  return fmt::format("seen by a camera, at {:.1f} pixels a dot", record.glass->pitch);
}

double dot_size_for(const Screen& screen) {
  return !screen.rows.empty() && screen.rows.front().size() > 20 ? 3.6 : 4.5;
}

void add_unit_history(Page& page, const LotUnit& unit, const UnitRecord& shown) {
  std::vector<Page::Row> rows;
  rows.reserve(unit.history.size());
  for (const UnitEvent& event : unit.history) {
    std::string what{name(event.kind)};
    if (const UnitDigest* report = unit.report_of(event))
      what = fmt::format(
          "{}: {}", report->started == shown.started ? "this test" : "test",
          event.cause.empty() && report->verdict == Verdict::fail ? "pass" : name(report->verdict));
    rows.push_back(
        {Page::figure(event.made.substr(0, 16)), Page::figure(what), {event.by}, {in_words(unit, event)}});
  }
  page.heading("History of this unit");
  page.table({"When, UTC", "Event", "By", "Remarks"}, rows);
  page.heading("This test");
}

}  // namespace

std::string to_html(const UnitRecord& record, const LotUnit* unit) {
  const std::string counts = Tally::of(record.checks).text();
  std::vector<std::string> ids;
  ids.reserve(record.checks.size());
  for (const Check& check : record.checks) ids.push_back(check.id);
  const std::string reason = record.verdict == Verdict::error
                                 ? "The module is neither passed nor failed: " + record.error
                                 : reason_in_words(record.reason(), ids);
  const LotEntry entry = record.lot.value_or(LotEntry{});
  const std::string& serial = unit != nullptr ? unit->serial : record.serial;
  const bool defective = unit != nullptr && unit->worst;
  Page page{
      defective ? name(Verdict::fail) : name(record.verdict), defective ? Tone::bad : tone_of(record.verdict),
      serial.empty() ? record.model : fmt::format("{}, serial {}", record.model, serial),
      defective ? defects_in_words(*unit) : (reason.empty() ? counts : reason), record.bench.simulated()};
  if (unit != nullptr) add_unit_history(page, *unit, record);
  page.facts(
      {{"Checks", counts},
       {"Tested", record.started},
       {"Bench", record.bench.text()},
       {"Its reference check",
        record.bench.reference_checked + (record.bench.reference_due ? " (another was due)" : "")},
       {"It does not prove", join(record.bench.unproved)},
       {"Lot", record.lot ? fmt::format("{}, from {}", record.lot->id, record.lot->supplier) : ""},
       {"Inspector", entry.inspector},
       {"Date code", entry.date_code},
       {"Supplier batch", entry.batch},
       {"Retested because", entry.retest_reason},
       {"Oscillator", figure(record.oscillator, 0, "kHz")},
       {"Controller resembles", record.resemblance()},
       {"Supply voltage", figure(record.vdd, 2, "V")},
       {"Supply current", figure(record.idd, 2, "mA")},
       {"Backlight", figure(record.backlight, 0, "mA")},
       {"Glass", who_looked(record)},
       {"Only these cases", record.filter},
       {"Profiles", fmt::format("{} r{}, {} r{}", record.model_profile.name, record.model_profile.revision,
                                record.controller_profile.name, record.controller_profile.revision)},
       {"Capture", record.capture},
       {"Simulation", join(record.bench.simulation, " ")}});
  if (record.diagnosis.size() > 1) {
    page.heading("Likely causes");
    for (const Diagnosis& diagnosis : record.diagnosis) page.paragraph(diagnosis.in_one_line());
  }
  if (record.glass) add_glass(page, *record.glass, record.bench.simulated());
  if (record.readback) {
    page.figures(
        {Page::picture(lcd_picture(*record.readback, dot_size_for(*record.readback)),
                       "The row and column pattern as read back from DDRAM. The bus cannot see the glass.")});
  }
  add_checks(page, record.checks);
  return page.render();
}

std::string to_html(const DecodeRecord& record) {
  constexpr std::size_t kMostScreens = 24;
  constexpr std::size_t kMostEntries = 300;
  const CaptureRecord& capture = record.capture;
  Page page{name(record.verdict), tone_of(record.verdict), capture.source, Tally::of(record.checks).text(),
            record.simulated()};
  page.facts(
      {{"Capture", fmt::format("{}, {} at {}", capture.format, format_duration(capture.end - capture.start),
                               format_rate(capture.sample_rate))},
       {"Transfers", std::to_string(capture.transfers)},
       {"Module", record.model},
       {"Limits", record.controller_profile.name},
       {"Oscillator", figure(record.oscillator, 0, "kHz")}});
  page.paragraph("Channels: " + capture.map, Tone::faint);
  for (const std::string& note : record.notes) page.paragraph(note, Tone::faint);
  page.figures({Page::picture(lcd_picture(record.display, dot_size_for(record.display)),
                              fmt::format("The screen at the end{}. A grey cell was never seen.",
                                          record.display.on == false ? ", with the display off" : ""))});
  add_checks(page, record.checks);

  Page::Row screens;
  for (const TimedScreen& timed :
       std::span{record.screens}.first(std::min(record.screens.size(), kMostScreens))) {
    screens.push_back(
        Page::picture(lcd_picture(timed.screen, 2),
                      format_instant(timed.time) + (timed.screen.on == false ? ", display off" : "")));
  }
  if (!screens.empty())
    page.heading(screens.size() < record.screens.size() ? fmt::format("The first {} screens", screens.size())
                                                        : "Screens");
  page.figures(screens);
  std::vector<Page::Row> entries;
  for (const ListingEntry& entry :
       std::span{record.listing}.first(std::min(record.listing.size(), kMostEntries))) {
    entries.push_back({Page::figure(format_instant(entry.time)),
                       {entry.value ? fmt::format("{:02X}", *entry.value) : "??"},
                       {entry.text}});
  }
  const std::uint64_t whole = record.listing.size() + record.listing_omitted;
  page.heading(entries.size() < whole ? fmt::format("The first {} of {} instructions", entries.size(), whole)
                                      : "Instructions");
  page.table({"Time", "Byte", "Meaning"}, entries);
  return page.render();
}

}  // namespace lcdrig

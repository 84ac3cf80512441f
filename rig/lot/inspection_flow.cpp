#include "rig/lot/inspection_flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"
#include "reports/html/stored_pages.hpp"
#include "reports/lots/shelf.hpp"
#include "reports/lots/unit_acts.hpp"
#include "reports/summary/causes.hpp"
#include "rig/lot/desk_operator.hpp"
#include "rig/lot/practice_bench.hpp"
#include "suites/preflight/preflight.hpp"
#include "suites/preflight/wire_faults.hpp"

namespace lcdrig {
namespace {

void add_failure(UnitRecord& record, const std::string& check, const std::string& text) {
  record.checks.push_back({check, Outcome::fail, 1, 1, {}, text});
  record.diagnosis.push_back({text});
  record.verdict = Verdict::fail;
}

void add_cosmetics(UnitRecord& record, const std::vector<Cosmetic>& cosmetics) {
  for (const Cosmetic& cosmetic : cosmetics) {
    if (std::ranges::count(record.cosmetics, cosmetic.name, &Cosmetic::name) > 0) continue;
    record.cosmetics.push_back(cosmetic);
    // The lot counts it all the same.
    if (record.verdict == Verdict::error) continue;
    add_failure(record, std::string{kCosmeticCheck} + cosmetic.name, recorded_in_words(cosmetic));
  }
}

bool agrees(Desk& desk, const std::string& question) {
  return desk.ask({.text = question}, [] {}).reply == Reply::yes;
}

bool sample_is_complete(const LotRecord& lot) { return lot.units.size() >= lot.delivery.sampling.sample(); }

}  // namespace

InspectionFlow::InspectionFlow(const Catalog& catalog, const LotFolder& folder, Desk& desk,
                               FlowOptions options)
    : catalog_(catalog),
      folder_(folder),
      desk_(desk),
      options_(std::move(options)),
      looking_(desk.attended() && !options_.no_look),
      limits_(folder.limits(catalog)),
      rejected_elsewhere_(std::async(std::launch::async, defective_in_other_lots, folder)) {
  if (options_.bench.is_virtual() && folder.delivery().kind == BenchKind::hardware)
    throw InputError(wrong_kind(BenchKind::simulated));
  if (!options_.bench.is_virtual() && !options_.planted.empty())
    throw InputError("--plant applies only to --bench virtual");
  if (options_.numbered && !options_.listed.empty()) throw InputError("give --number or --serials, not both");
  static_cast<void>(open_lot());
}

InspectionFlow::~InspectionFlow() {
  if (claimed_) folder_.release_number(*claimed_);
}

LotRecord InspectionFlow::open_lot() const {
  LotRecord lot = folder_.decide();
  if (lot.closed()) {
    throw InputError(fmt::format(
        "lot {} is signed off. To test more units, reopen it with `lcdrig lot reopen` and a reason",
        quote(lot.delivery.id)));
  }
  return lot;
}

Answer InspectionFlow::ask_for_a_unit(Asking kind, const std::string& text) {
  Question question{.kind = kind, .text = text};
  if (looking_ && last_ && last_->verdict != Verdict::error && !folder_.delivery().quality.cosmetics.empty())
    question.can_amend = last_->serial;
  while (true) {
    Answer answer = desk_.ask(question, [] {});
    if (answer.reply != Reply::amend) return answer;
    if (question.can_amend) amend_the_last_unit();
  }
}

std::optional<InspectionFlow::Seated> InspectionFlow::scan_a_unit(const std::string& place) {
  while (true) {
    const Answer answer = ask_for_a_unit(Asking::serial, place + " Seat it, then scan or type its serial.");
    if (answer.reply != Reply::text) return std::nullopt;
    try {
      Label label = read_label(answer.text);
      if (!label.serial.empty()) return Seated{std::move(label), answer.was_waiting, answer.planted};
    } catch (const InputError& error) {
      if (!desk_.attended()) throw;
      desk_.tell(error.what(), Tone::caution);
    }
  }
}

std::optional<InspectionFlow::Seated> InspectionFlow::next_unit(const LotRecord& lot) {
  const std::string place = sample_is_complete(lot) ? "The sample is complete, but a unit can be retested."
                                                    : fmt::format("Unit {} of {}.", lot.units.size() + 1,
                                                                  lot.delivery.sampling.sample());
  if (!options_.numbered && options_.listed.empty()) return scan_a_unit(place);
  Label label;
  if (options_.numbered) {
    if (!claimed_) claimed_ = folder_.claim_number(lot);
    label.serial = *claimed_;
  } else {
    const auto next = std::ranges::find_if(
        options_.listed, [&](const Label& listed) { return lot.unit(listed.serial) == nullptr; });
    if (next == options_.listed.end()) {
      why_idle_ = "every serial on the list has been tested";
      return std::nullopt;
    }
    label = *next;
  }
  // On a real bench something must say that the next module is in, or one would be tested for the whole
  // sample.
  if (!desk_.attended() && options_.bench.is_virtual()) return Seated{label};
  const Answer answer = ask_for_a_unit(
      Asking::next_unit, options_.numbered ? fmt::format("{} Mark it {} and seat it.", place, label.serial)
                                           : fmt::format("{} Seat {}.", place, label.serial));
  if (answer.reply != Reply::yes) return std::nullopt;
  return Seated{label, answer.was_waiting, answer.planted};
}

std::optional<std::string> InspectionFlow::ask_about_retest(const LotUnit& unit) {
  desk_.tell(fmt::format("{} was tested already, and {}.", quote(unit.serial),
                         unit.worst ? "failed: " + defects_in_words(unit) : "passed"),
             Tone::caution);
  why_idle_ = "each serial that came had been tested already";
  if (!desk_.attended()) return std::nullopt;
  if (unit.worst)
    desk_.tell("Every attempt is kept. It counts as defective even if it passes now, unless it is waived.",
               Tone::plain);
  if (!agrees(desk_, "Test it again?")) return std::nullopt;
  const Answer answer = desk_.ask({.kind = Asking::reason, .text = "Type the reason for the retest."}, [] {});
  std::string reason{trim(answer.text)};
  if (answer.reply != Reply::text || reason.empty()) return std::nullopt;
  try {
    // A second scan of the same label is no reason.
    if (same_serial(read_label(reason).serial, unit.serial)) return std::nullopt;
  } catch (const InputError&) {
    if (!is_utf8(reason)) return std::nullopt;
  }
  return reason;
}

/// The rig cannot tell an open supply pin from an empty socket, nor a bad joint from a loose jumper wire. The
/// inspector can.
void InspectionFlow::ask_about_a_dead_unit(UnitRecord& record) {
  const bool of_wires = !record.error.empty() && !record.diagnosis.empty();
  const auto ended_alike = [&](const UnitDigest& report) {
    return same_serial(report.serial, record.serial) && report.reason == record.error;
  };
  if (!desk_.attended() || (!of_wires && record.error != kEmptySocket) ||
      std::ranges::none_of(folder_.decide().bench_errors, ended_alike))
    return;
  desk_.tell(of_wires ? "Again, " + record.error : "Again, nothing in the socket draws current or answers.",
             Tone::caution);
  if (!agrees(desk_, of_wires
                         ? "Is this unit seated, and have you seen another one work on the same wires since "
                           "its first try?"
                         : "Is this unit seated, and have you seen another one work in this socket since its "
                           "first try?"))
    return;
  if (of_wires) return blame_the_module(record);
  record.error.clear();
  record.checks.clear();
  add_failure(record, "Pins.SupplyIsConnected",
              "a supply pin is open: the inspector confirmed that the unit is seated and the socket works");
}

BenchOptions InspectionFlow::bench_for(const Seated& seated) {
  if (!options_.bench.is_virtual()) return options_.bench;
  const std::string& serial = seated.label.serial;
  Text fault = seated.planted;
  const auto planted = std::ranges::find_if(
      options_.planted, [&](const std::string& entry) { return entry.starts_with(serial + '='); });
  if (!fault && planted != options_.planted.end()) {
    fault = planted->substr(serial.size() + 1);
    options_.planted.erase(planted);
  }
  return practice_bench(options_.bench, catalog_, folder_.delivery(), serial, fault);
}

void InspectionFlow::show_the_last_unit() {
  const LotRecord lot = folder_.decide();
  const LotUnit* unit = lot.unit(last_.value().serial);
  if (unit != nullptr && (unit->worst || unit->history.size() > 1))
    write_unit_pages(folder_.path(), lot.delivery, *unit);
  desk_.show_verdict(last_.value());
  desk_.show_standing(lot);
}

void InspectionFlow::store_and_show(TestedUnit unit) {
  const std::string failure = unit.record.verdict == Verdict::fail ? unit.record.reason() : "";
  const bool stored = keep(unit, [&] { return folder_.store(unit.record, unit.capture); }).has_value();
  if (!stored && !failure.empty())
    unit.record.error += ". Set the unit aside, as its test had found this: " + failure;
  folder_.end_test(unit.record.serial, !stored && !failure.empty());
  last_ = std::move(unit.record);
  show_the_last_unit();
}

void InspectionFlow::amend_the_last_unit() {
  DeskOperator inspector{desk_, folder_.delivery().quality.cosmetics};
  if (!inspector.look_over_afterwards()) return;
  UnitRecord amended = last_.value();
  const std::size_t known = amended.cosmetics.size();
  add_cosmetics(amended, inspector.found());
  const std::vector<Cosmetic> added{amended.cosmetics.begin() + static_cast<std::ptrdiff_t>(known),
                                    amended.cosmetics.end()};
  if (added.empty()) return;
  // The screen has room for one cause, which must be the worst.
  const auto worst = std::ranges::min_element(added, {}, &Cosmetic::defect_class);
  const LotRecord before = folder_.decide();
  if (const LotUnit* unit = before.unit(amended.serial);
      unit != nullptr && unit->worst > worst->defect_class) {
    const auto its_own = amended.diagnosis.end() - (added.end() - worst);
    std::rotate(amended.diagnosis.begin(), its_own, its_own + 1);
  }
  try {
    folder_.amend([&](const LotRecord& lot) { return recording_of(lot, amended.serial, added); },
                  options_.inspector);
  } catch (const BenchError& error) {
    return desk_.tell(fmt::format("The defect is not stored: {}", error.what()), Tone::bad);
  }
  last_ = std::move(amended);
  show_the_last_unit();
}

bool InspectionFlow::may_test(const LotRecord& lot, const std::string& serial) {
  if (lot.unit(serial) == nullptr && lot.units.size() >= lot.delivery.sampling.size) {
    why_idle_ = "each serial that came was one too many";
    desk_.tell(fmt::format("{} is not tested: the lot has only {}, and each has its serial. If one was "
                           "mistyped, correct that first.",
                           quote(serial), plural(lot.delivery.sampling.size, "unit")),
               Tone::caution);
    return false;
  }
  if (const auto elsewhere = rejected_elsewhere_.get().find(serial_key(serial));
      elsewhere != rejected_elsewhere_.get().end())
    desk_.tell(fmt::format("{} was defective in {}.", quote(serial), elsewhere->second), Tone::caution);
  return true;
}

std::optional<Verdict> InspectionFlow::inspect_unit(const Seated& seated) {
  const Delivery& delivery = folder_.delivery();
  const std::string& serial = seated.label.serial;
  const LotRecord lot = open_lot();  // Another bench may have had this serial while the prompt was up.
  const LotUnit* known = lot.unit(serial);
  if (known != nullptr) claimed_.reset();
  if (!may_test(lot, serial)) return std::nullopt;
  const auto retest_reason = known != nullptr ? ask_about_retest(*known) : std::string{};
  if (!retest_reason) return std::nullopt;
  if (seated.was_waiting && !options_.bench.is_virtual()) {
    throw InputError(fmt::format(
        "{} was not tested: its line was sent before the last verdict was shown, so the same module may "
        "still "
        "be in the socket. Send each line after the verdict before it. `--serials FILE` takes a list, and "
        "waits for Enter at each change of module",
        quote(serial)));
  }
  DeskOperator inspector{desk_, delivery.quality.cosmetics};
  if (looking_ && !inspector.look_over_unlit()) return std::nullopt;

  try {
    folder_.begin_test(serial);
  } catch (const BenchError& error) {
    last_ = UnitRecord{.model = delivery.sampling.model, .serial = serial, .error = error.what()};
    last_->bench.kind = delivery.kind;
    show_the_last_unit();
    return Verdict::error;
  }
  desk_.show_progress(serial, 0, 1);
  TestedUnit unit = test_unit(
      catalog_, limits_.model, bench_for(seated),
      {.backlight = delivery.backlight, .only_on = delivery.kind, .controller = limits_.controller},
      looking_ ? &inspector : nullptr, [&](std::size_t done, std::size_t total, const std::string&) {
        desk_.show_progress(serial, done, total);
      });
  unit.record.serial = serial;
  ask_about_a_dead_unit(unit.record);
  add_cosmetics(unit.record, inspector.found());
  unit.record.lot =
      LotEntry{.id = delivery.id,
               .supplier = delivery.supplier,
               .order = delivery.order,
               .retest_reason = *retest_reason,
               .inspector = options_.inspector,
               .date_code = seated.label.date_code.empty() ? delivery.date_code : seated.label.date_code,
               .batch = seated.label.batch.empty() ? delivery.batch : seated.label.batch};
  store_and_show(std::move(unit));
  return last_->verdict;
}

bool InspectionFlow::run() {
  if (folder_.delivery().kind == BenchKind::simulated)
    desk_.tell(std::string{kSimulatedNotice}, Tone::caution);
  if (!looking_)
    desk_.tell("No operator looks at the units, and the lot's decision will say what was not judged.",
               Tone::caution);
  LotRecord lot = folder_.decide();
  desk_.show_standing(lot);
  // A complete lot stays open to an operator who comes back to retest a unit.
  const bool stays_open =
      options_.stays_open || (desk_.attended() && !options_.numbered && sample_is_complete(lot));
  if (!stays_open && sample_is_complete(lot)) {
    why_idle_ = "the sample is complete already";
  } else {
    why_idle_ = desk_.attended() ? "you stopped before the first" : "the input ended before the first unit";
  }
  bool bench_works = true;
  for (; bench_works && !stop_requested() && (stays_open || !sample_is_complete(lot));
       lot = folder_.decide()) {
    const auto seated = next_unit(lot);
    if (!seated) break;
    const auto verdict = inspect_unit(*seated);
    if (verdict.value_or(Verdict::error) != Verdict::error) claimed_.reset();
    bench_works = desk_.attended() || verdict != Verdict::error;
  }
  if (!last_) desk_.tell(fmt::format("No unit was tested: {}.", why_idle_), Tone::caution);
  return bench_works && !stop_requested();
}

}  // namespace lcdrig

#include "reports/export/lot_csv.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig {
namespace {

std::string text_cell(std::string_view text) {
  const auto start = trim(text).substr(0, 1);
  std::string cell =
      !start.empty() && std::string_view{"=+-@"}.find(start) != std::string_view::npos ? "\"'" : "\"";
  for (const char c : printable(text)) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string number_cell(double value) { return value > 0 ? fmt::format("{:.6g}", value) : ""; }

std::string counted_as(const LotUnit& unit) {
  if (unit.counted_as) return std::string{name(*unit.counted_as)};
  if (unit.worst) return fmt::format("{}, in no sample", name(*unit.worst));
  return unit.waived ? "good, by waiver" : "good";
}

std::string reasons_of_waivers(const LotUnit& unit) {
  std::vector<std::string> reasons;
  for (const UnitEvent& event : unit.history) {
    if (event.kind == UnitEvent::Kind::waiver) reasons.push_back(in_words(unit, event));
  }
  return join(reasons, "; ");
}

std::string row(const LotRecord& lot, const UnitDigest& attempt, std::string_view verdict,
                std::string_view number, const LotUnit* unit) {
  const Delivery& delivery = lot.delivery;
  std::vector<std::string> cells;
  for (const std::string_view text : std::initializer_list<std::string_view>{
           delivery.id, delivery.sampling.model, delivery.supplier, delivery.order, name(delivery.kind),
           name(lot.decision), attempt.serial}) {
    cells.push_back(text_cell(text));
  }
  cells.insert(cells.end(),
               {std::string{number}, text_cell(attempt.started), text_cell(attempt.bench), text_cell(verdict),
                text_cell(unit != nullptr ? counted_as(*unit) : ""), attempt.looked ? "yes" : "no",
                text_cell(attempt.reason), number_cell(attempt.oscillator.value_or(Kilohertz{}).value),
                number_cell(attempt.idd.value_or(Milliamps{}).value)});
  for (const Duty duty : {Duty::clear, Duty::other, Duty::data}) {
    cells.push_back(number_cell(attempt.execution.contains(duty) ? attempt.execution.at(duty).count() : 0));
  }
  const LotEntry entry = attempt.lot.value_or(LotEntry{});
  const LotUnit none;
  const LotUnit& waived = unit != nullptr ? *unit : none;
  const LotEvent signed_off = lot.closed() ? *lot.sign_off() : LotEvent{};
  for (const std::string& text :
       {attempt.file, entry.inspector, entry.date_code.empty() ? delivery.date_code : entry.date_code,
        entry.batch.empty() ? delivery.batch : entry.batch, entry.retest_reason, reasons_of_waivers(waived),
        waived.waived_by, waived.waived_on, signed_off.by, signed_off.made}) {
    cells.push_back(text_cell(text));
  }
  cells.insert(cells.end(), {number_cell(attempt.vdd.value_or(Volts{}).value),
                             number_cell(attempt.backlight.value_or(Milliamps{}).value),
                             text_cell(unit != nullptr ? defects_in_words(*unit) : "")});
  return join(cells, ",") + "\r\n";
}

/// A row for each test, defect and correction. The waivers are in the columns of each.
std::string rows_of(const LotRecord& lot, const LotUnit& unit) {
  std::string text;
  int tests = 0;
  for (const UnitEvent& event : unit.history) {
    if (const UnitDigest* report = unit.report_of(event)) {
      text += row(lot, *report, name(report->verdict), std::to_string(++tests), &unit);
    } else if (event.kind != UnitEvent::Kind::waiver) {
      const UnitDigest as_report{.file = event.file,
                                 .serial = unit.serial,
                                 .started = event.made,
                                 .reason = in_words(unit, event),
                                 .looked = true,
                                 .lot = LotEntry{.inspector = event.by}};
      text += row(lot, as_report, name(event.kind), "", &unit);
    }
  }
  return text;
}

}  // namespace

std::string csv_heading() {
  return "\xEF\xBB\xBF"
         "lot,model,supplier,order,bench_kind,lot_decision,serial,attempt,started,bench,verdict,unit_counts_"
         "as,"
         "looked,reason,oscillator_khz,idd_ma,clear_us,instruction_us,data_us,report,"
         "inspector,date_code,batch,retest_reason,waiver_reason,waived_by,waived_on,signed_off_by,signed_off_"
         "on,"
         "vdd_v,backlight_ma,unit_defects\r\n";
}

std::string to_csv(const LotRecord& lot) { return csv_heading() + csv_rows(lot); }

std::string csv_rows(const LotRecord& lot) {
  std::string text;
  for (const LotUnit& unit : lot.units) text += rows_of(lot, unit);
  for (const UnitDigest& attempt : lot.bench_errors) text += row(lot, attempt, "error", "", nullptr);
  for (const DamagedFile& damaged : lot.damaged)
    text += row(lot, {.file = damaged.file, .reason = damaged.problem}, "damaged", "", nullptr);
  return text;
}

}  // namespace lcdrig

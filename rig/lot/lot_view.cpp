#include "rig/lot/lot_view.hpp"

#include <fmt/core.h>

#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/export/lot_csv.hpp"
#include "reports/html/stored_pages.hpp"
#include "reports/summary/causes.hpp"
#include "rig/cli/ending.hpp"

namespace lcdrig {
namespace {

void print_particulars(const Console& console, const LotRecord& lot) {
  const auto list = [&](std::string_view heading, std::vector<std::string> values) {
    constexpr std::size_t kMost = 8;
    if (values.size() > kMost) {
      values[kMost - 1] = fmt::format("and {} more", values.size() - kMost + 1);
      values.resize(kMost);
    }
    if (!values.empty()) console.line(fmt::format("{} {}", heading, join(values)));
  };
  for (const auto& [heading, text] : {std::pair{"Part number", lot.delivery.part_number},
                                      {"Delivery note", lot.delivery.delivery_note},
                                      {"Resubmits lot", lot.delivery.resubmits}}) {
    if (!text.empty()) list(heading, {text});
  }
  list("Date code", lot.date_codes());
  list("Batch", lot.batches());
  list("Inspected by", lot.inspectors());
}

}  // namespace

void print_sampling(const Console& console, const Sampling& sampling) {
  console.line(
      fmt::format("{}, lot of {}, MIL-STD-105E level {}, {}: inspect {}", sampling.model, sampling.size,
                  name(sampling.level), name(sampling.severity), plural(sampling.sample(), "unit")),
      Tone::strong);
  std::vector<Console::Row> rows{{"Class", "AQL", "Sample", "Accept up to", "Reject from"}};
  for (const auto& [defect_class, plan] : sampling.plans) {
    rows.push_back({std::string{name(defect_class)}, fmt::format("{:g}", plan.aql), std::to_string(plan.n),
                    std::to_string(plan.ac), std::to_string(plan.re)});
  }
  console.table(rows);
  for (const std::string& note : sampling.notes) console.line(note);
}

void print_lot(const Console& console, const LotRecord& lot) {
  const Delivery& delivery = lot.delivery;
  console.line(fmt::format("Lot {}: {} x {} from {}, order {}, {} inspection", delivery.id,
                           delivery.sampling.size, delivery.sampling.model, delivery.supplier, delivery.order,
                           name(delivery.sampling.severity)),
               Tone::strong);
  print_particulars(console, lot);
  if (lot.simulated()) console.line(kSimulatedNotice, Tone::caution);
  std::vector<Console::Row> rows{{"Class", "Inspected", "Defective", "Ac", "Re", "Decision"}};
  for (const auto& [defect_class, count] : lot.classes) {
    rows.push_back({std::string{name(defect_class)}, fmt::format("{} of {}", count.inspected, count.plan.n),
                    std::to_string(count.defective), std::to_string(count.plan.ac),
                    std::to_string(count.plan.re), std::string{name(count.decision)}});
  }
  console.table(rows);
  for (const LotUnit& unit : lot.units) {
    if (unit.worst)
      console.line(fmt::format("  {} ({}): {}", unit.serial, name(*unit.worst), defects_in_words(unit)));
    for (const UnitEvent& event : unit.history) {
      if (event.kind != UnitEvent::Kind::waiver && event.kind != UnitEvent::Kind::correction) continue;
      console.line(fmt::format("  {} ({}): {}{}", unit.serial,
                               event.kind == UnitEvent::Kind::waiver ? "waived" : "corrected",
                               in_words(unit, event), event.by.empty() ? "" : " (" + event.by + ")"));
    }
  }
  for (const DamagedFile& damaged : lot.damaged)
    console.line(fmt::format("  Damaged: {}: {}", damaged.file, damaged.problem), Tone::bad);
  for (const std::string& note : lot.notes) console.line(note);
  for (const std::string& doubt : lot.unproved) console.line(doubt);
  for (const LotEvent& event : lot.history) console.line(event.in_words());
  if (lot.decision != Decision::incomplete) console.banner(upper(name(lot.decision)), tone_of(lot.decision));
  console.line({{upper(name(lot.decision)), tone_of(lot.decision)},
                {fmt::format("{}: {}", lot.simulated() ? " (simulated)" : "", lot.reason)}});
}

void print_standing(const Console& console, const LotRecord& lot) {
  const auto defective =
      std::ranges::count_if(lot.units, [](const LotUnit& unit) { return unit.worst.has_value(); });
  console.line(fmt::format("Lot {}: {} of {}, {} defective", lot.delivery.id, lot.units.size(),
                           lot.delivery.sampling.sample(), defective),
               Tone::strong);
  if (lot.certain == Decision::reject)
    console.line("The lot is certain to be REJECTED: " + lot.reason + ". You may stop.", Tone::bad);
  if (lot.certain == Decision::accept && lot.decision == Decision::incomplete) {
    console.line("The lot is certain to be ACCEPTED once the sample is complete.", Tone::good);
  }
  for (const DamagedFile& damaged : lot.damaged)
    console.line(fmt::format("Damaged: {}: {}", damaged.file, damaged.problem), Tone::bad);
}

void publish(const Console& console, const LotFolder& folder, const LotRecord& lot) {
  if (!folder.is_there()) return;
  // The last decision is the witness of what a frozen lot has lost.
  if (lot.why_frozen.empty())
    try_to_write([&] { write_file(folder.path() / "decision.json", to_json(lot)); });
  try_to_write([&] { write_file(folder.path() / "units.csv", to_csv(lot)); });
  try_to_write([&] {
    write_lot_pages(folder.path(), lot);
    console.line("Report: " + (folder.path() / "decision.html").native());
  });
}

}  // namespace lcdrig

#include "rig/station/lot_facts.hpp"

#include <algorithm>

#include "reports/summary/causes.hpp"
#include "rig/station/served_files.hpp"

namespace lcdrig {
namespace {

StationState::Unit unit_facts(const std::filesystem::path& root, const LotFolder& folder,
                              const LotUnit& unit) {
  StationState::Unit facts{.serial = unit.serial, .result = "pass"};
  if (unit.worst) {
    facts.result = name(*unit.worst);
    facts.reason = defects_in_words(unit);
    facts.can_waive = !unit.waivable().empty();
  } else if (unit.waived) {
    facts.result = "waived";
    facts.reason = *unit.waived;
  }
  for (const UnitDigest& attempt : unit.attempts) {
    const auto page = (folder.units() / attempt.file).replace_extension(".html");
    std::error_code ignored;
    if ((attempt.verdict == Verdict::fail || (unit.worst && facts.report.empty())) &&
        std::filesystem::exists(page, ignored))
      facts.report = report_url(root, page);
  }
  return facts;
}

}  // namespace

StationState::Lot lot_heading(const Delivery& delivery) {
  return {.id = delivery.id,
          .model = delivery.sampling.model,
          .supplier = delivery.supplier,
          .opened = delivery.opened,
          .sample = delivery.sampling.sample(),
          .severity = delivery.sampling.severity};
}

StationState::Lot lot_row(const LotRecord& lot) {
  StationState::Lot row = lot_heading(lot.delivery);
  row.inspected = lot.units.size();
  row.decision = lot.decision;
  row.closed = lot.closed();
  return row;
}

StationState::Lot lot_facts(const std::filesystem::path& root, const LotFolder& folder,
                            const LotRecord& lot) {
  constexpr std::size_t kRecent = 6;
  StationState::Lot facts = lot_row(lot);
  facts.certain = lot.certain;
  facts.reason = lot.reason;
  facts.notes = lot.notes;
  facts.notes.insert(facts.notes.end(), lot.unproved.begin(), lot.unproved.end());
  facts.report = report_url(root, folder.path() / "decision.html");
  facts.table = report_url(root, folder.path() / "units.csv");
  for (const auto& [defect_class, count] : lot.classes) facts.counts.push_back({defect_class, count});
  for (const DamagedFile& damaged : lot.damaged)
    facts.damaged.push_back(damaged.file + ": " + damaged.problem);
  for (const LotEvent& event : lot.history) facts.history.push_back(event.in_words());
  std::vector<const LotUnit*> latest;
  for (const LotUnit& unit : lot.units) {
    latest.push_back(&unit);
    if (unit.worst || unit.waived) facts.failed.push_back(unit_facts(root, folder, unit));
  }
  std::ranges::stable_sort(latest, std::greater{},
                           [](const LotUnit* unit) { return unit->attempts.back().sequence(); });
  latest.resize(std::min(latest.size(), kRecent));
  for (const LotUnit* unit : latest) facts.recent.push_back(unit_facts(root, folder, *unit));
  return facts;
}

}  // namespace lcdrig

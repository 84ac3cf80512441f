#include "reports/lots/lookups.hpp"

#include <algorithm>
#include <set>

#include "reports/lots/label.hpp"

namespace lcdrig {
namespace {

LotList::Row row_of(const LotRecord& lot) {
  const Delivery& delivery = lot.delivery;
  const auto defective =
      std::ranges::count_if(lot.units, [](const LotUnit& unit) { return unit.worst.has_value(); });
  return {.id = delivery.id,
          .model = delivery.sampling.model,
          .supplier = delivery.supplier,
          .order = delivery.order,
          .opened = delivery.opened,
          .kind = delivery.kind,
          .severity = delivery.sampling.severity,
          .sample = delivery.sampling.sample(),
          .inspected = lot.units.size(),
          .defective = index_of(defective),
          .damaged = lot.damaged.size(),
          .decision = lot.decision,
          .closed = lot.closed(),
          .disposition = lot.disposition() == nullptr ? "" : lot.disposition()->reason};
}

}  // namespace

void LotList::add(const LotRecord& lot) { lots.push_back(row_of(lot)); }

UnitStory story_of(const std::filesystem::path& root, const std::string& serial) {
  UnitStory story{serial};
  // A copy of a report has the same start and bench.
  std::set<std::pair<std::string, std::string>> seen;
  const auto add = [&](const UnitDigest& report, const std::filesystem::path& file) {
    if (!seen.emplace(report.started, report.bench).second) return;
    story.tests.push_back({report.lot ? std::optional{report.lot->id} : std::nullopt, report.model,
                           report.started, report.reason, report.verdict, report.kind, file});
  };
  std::vector<UnitDigest> reports = read_digests(root, OtherKinds::pass_over).units;
  std::erase_if(reports, [&](const UnitDigest& report) { return !same_serial(report.serial, serial); });
  const auto was_scanned_so = [&](const UnitDigest& attempt) {
    return std::ranges::any_of(reports, [&](const UnitDigest& report) {
      return report.started == attempt.started && report.file.ends_with('/' + attempt.file);
    });
  };
  for (const LotFolder& folder : LotFolder::all_in(root)) {
    const auto is_here = [&](const UnitDigest& report) {
      return report.lot && report.lot->id == folder.delivery().id;
    };
    if (std::error_code ignored;
        std::ranges::none_of(reports, is_here) && !exists(folder.path() / "amendments", ignored))
      continue;
    const LotRecord lot = folder.decide();
    for (const LotUnit& unit : lot.units) {
      if (!same_serial(unit.serial, serial) && std::ranges::none_of(unit.attempts, was_scanned_so)) continue;
      story.lots.push_back({row_of(lot), unit});
      for (const UnitDigest& attempt : unit.attempts)
        add(attempt, (folder.units() / attempt.file).lexically_relative(root));
    }
  }
  for (const UnitDigest& report : reports) add(report, report.file);
  std::ranges::stable_sort(story.tests, {}, &UnitStory::Test::started);
  return story;
}

static void describe(Json& json, LotList::Row& row) {
  json.field("id", row.id);
  json.field("model", row.model);
  json.field("supplier", row.supplier);
  json.field("order", row.order);
  json.field("opened", row.opened, "in UTC");
  json.field("kind", row.kind);
  json.field("severity", row.severity);
  json.field("sample", row.sample);
  json.field("inspected", row.inspected);
  json.field("defective", row.defective);
  json.field("damaged", row.damaged, "how many of its files are");
  json.field("decision", row.decision);
  json.field("closed", row.closed);
  json.unless_empty("disposition", row.disposition);
}

void describe(Json& json, LotList& list) {
  json.field("lots", list.lots, "in the order in which they were opened");
  json.field("strays", list.strays, "folders that are copies, or cannot be read");
}

static void describe(Json& json, UnitStory::Test& test) {
  json.field("lot", test.lot, "absent outside a lot");
  json.field("model", test.model);
  json.field("verdict", test.verdict);
  json.field("started", test.started, "in UTC");
  json.field("kind", test.kind);
  json.unless_empty("reason", test.reason);
  json.field("report", test.report, "in the report folder");
}

static void describe(Json& json, UnitStory::InLot& each) {
  json.field("lot", each.lot);
  json.field("unit", each.unit);
}

void describe(Json& json, UnitStory& story) {
  json.field("serial", story.serial);
  json.field("tests", story.tests, "oldest first");
  json.field("lots", story.lots, "how it stands in each lot that has it");
}

}  // namespace lcdrig

#include "reports/html/stored_pages.hpp"

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "reports/html/links.hpp"
#include "reports/html/pages.hpp"
#include "reports/lots/decision.hpp"

namespace lcdrig {
namespace {

bool already_holds(const std::filesystem::path& file, const std::string& content) {
  try {
    return read_file(file, content.size()) == content;
  } catch (const InputError&) {
    return false;
  }
}

/// One that cannot be written is left out. The decision then leads to the report itself.
void give_a_page(const std::filesystem::path& report, const Delivery& delivery, const LotUnit& unit) {
  const auto page = std::filesystem::path{report}.replace_extension(".html");
  const bool tells_it_all = unit.history.size() == 1;
  std::error_code ignored;
  try {
    if (tells_it_all && exists(page, ignored)) return;
    auto record = load_json<UnitRecord>(report);
    if (record.lot && record.lot->date_code.empty()) record.lot->date_code = delivery.date_code;
    if (record.lot && record.lot->batch.empty()) record.lot->batch = delivery.batch;
    const std::string text = to_html(record, tells_it_all ? nullptr : &unit);
    if (!already_holds(page, text)) write_file(page, text);
  } catch (const std::runtime_error&) {
    return;
  }
}

}  // namespace

void write_decision_page(const std::filesystem::path& folder, const LotRecord& lot) {
  const std::filesystem::path file = folder / kDecisionPage;
  const std::string page = to_html(lot, Links{folder, file});
  if (!already_holds(file, page)) write_file(file, page);
}

void write_unit_pages(const std::filesystem::path& folder, const Delivery& delivery, const LotUnit& unit) {
  for (const UnitDigest& attempt : unit.attempts)
    give_a_page(folder / "units" / attempt.file, delivery, unit);
}

void write_lot_pages(const std::filesystem::path& folder, const LotRecord& lot) {
  for (const LotUnit& unit : lot.units) write_unit_pages(folder, lot.delivery, unit);
  write_decision_page(folder, lot);
}

}  // namespace lcdrig

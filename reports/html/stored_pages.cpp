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

/// False if it has none and cannot get one. The decision then leads to the report itself.
bool give_a_page(const std::filesystem::path& report, const Delivery& delivery) {
  const auto page = std::filesystem::path{report}.replace_extension(".html");
  std::error_code ignored;
  try {
    if (exists(page, ignored)) return true;
    auto record = load_json<UnitRecord>(report);
    if (record.lot && record.lot->date_code.empty()) record.lot->date_code = delivery.date_code;
    if (record.lot && record.lot->batch.empty()) record.lot->batch = delivery.batch;
    write_file(page, to_html(record));
    return true;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

void write_decision_page(const std::filesystem::path& folder, const LotRecord& lot) {
  const std::filesystem::path file = folder / kDecisionPage;
  const std::string page = to_html(lot, Links{folder, file});
  if (!already_holds(file, page)) write_file(file, page);
}

void write_lot_pages(const std::filesystem::path& folder, const LotRecord& lot) {
  for (const LotUnit& unit : lot.units) {
    for (const UnitDigest& attempt : unit.attempts)
      give_a_page(folder / "units" / attempt.file, lot.delivery);
  }
  write_decision_page(folder, lot);
}

}  // namespace lcdrig

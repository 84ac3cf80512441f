// The pages that lie in a lot's folder.
#pragma once

#include <filesystem>
#include <string_view>

namespace lcdrig {

struct Delivery;
struct LotRecord;
struct LotUnit;

inline constexpr std::string_view kDecisionPage = "decision.html";

/// Writes the decision's page, unless it is up to date. Throws BenchError.
void write_decision_page(const std::filesystem::path& folder, const LotRecord& lot);
/// Brings the page beside each of the unit's reports up to date.
void write_unit_pages(const std::filesystem::path& folder, const Delivery& delivery, const LotUnit& unit);
/// Both, for the whole lot.
void write_lot_pages(const std::filesystem::path& folder, const LotRecord& lot);

}  // namespace lcdrig

// The pages that lie in a lot's folder.
#pragma once

#include <filesystem>
#include <string_view>

namespace lcdrig {

struct LotRecord;

inline constexpr std::string_view kDecisionPage = "decision.html";

/// Writes the decision's page, unless it is up to date. Throws BenchError.
void write_decision_page(const std::filesystem::path& folder, const LotRecord& lot);
/// The same, after writing a page beside each of the lot's reports that has none.
void write_lot_pages(const std::filesystem::path& folder, const LotRecord& lot);

}  // namespace lcdrig

#pragma once

#include "reports/lots/decision.hpp"

namespace lcdrig {

/// One row an attempt, then one for each bench error and damaged file. UTF-8 with a byte-order mark, as Excel
/// needs. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string to_csv(const LotRecord& lot);
/// Its two parts, for a table of several lots.
std::string csv_heading();
std::string csv_rows(const LotRecord& lot);

}  // namespace lcdrig

#pragma once

#include "reports/lots/decision.hpp"

namespace lcdrig {

struct StoredLot {
  /// Relative to the report folder.
  std::filesystem::path folder;
  LotRecord record;
};

/// Every lot in and below `root`, decided afresh. One that cannot be opened is added to `damaged`.
std::vector<StoredLot> read_lots(const std::filesystem::path& root, std::vector<DamagedFile>& damaged);

}  // namespace lcdrig

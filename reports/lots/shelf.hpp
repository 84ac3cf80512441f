// The lots in a report folder. A lot is known by its id and the moment it was opened, and not by its folder's
// name.
#pragma once

#include "reports/lots/lot_folder.hpp"

namespace lcdrig {

/// A folder among the lots that is none, or not the one that counts.
struct Stray {
  std::filesystem::path path;
  std::string problem;
  /// It holds reports that no lot counts. Then perhaps whose they are.
  bool may_be_a_lot = false;
  std::optional<std::string> supplier;
};

struct Shelf {
  /// In the order in which they were opened.
  std::vector<LotFolder> lots;
  std::vector<Stray> strays;
};
Shelf read_shelf(const std::filesystem::path& root);

/// From the decided lots under `root` with that supplier, model and kind of bench.
Recommendation recommend_for(const std::filesystem::path& root, const std::string& model,
                             const std::string& supplier, BenchKind kind);

/// For each unit that is defective in another lot of that model, by `serial_key`: the lot and the defect.
std::map<std::string, std::string> defective_in_other_lots(const LotFolder& lot);

}  // namespace lcdrig

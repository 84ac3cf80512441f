// Adds to a lot without a lock. The steps are: the file as a hidden draft, the entry, the file's name, the
// copy of the entry. Creating the entry is the step that counts, and only one bench can create a given
// number. Before it nothing has happened, and after it a reader needs none of the rest.
#pragma once

#include "reports/lots/lot_files.hpp"

namespace lcdrig {

struct Addition {
  std::vector<LotEvent> events;
  /// Its checksum and draft are filled in.
  std::optional<EnteredFile> file;
  std::string content;
};

/// Enters what `propose` makes of the lot, with the lot's arrears; no entry is made for nothing. If another
/// bench comes first, `propose` is called again with the lot as it is then. Throws BenchError.
void add_to_lot(LotFiles& files, const std::filesystem::path& folder, const std::string& by,
                const std::function<Addition(const LotState&)>& propose);

}  // namespace lcdrig

// A lot's files, held against its ledger.
#pragma once

#include "reports/lots/file_cache.hpp"

namespace lcdrig {

/// The lot at one moment.
struct LotState {
  LotRecord lot;
  Ledger ledger;
  /// What an earlier version, or a kill while the lot was opened, has left for the next entry to take in.
  LedgerEntry arrears;
  /// Files that are in the ledger, but still under their drafts' names.
  std::vector<EnteredFile> drafts;
};

class LotFiles {
 public:
  /// `delivery` stands in for its file if that can no longer be read.
  LotFiles(const std::filesystem::path& folder, Delivery delivery)
      : cache_(folder), delivery_(std::move(delivery)) {}

  LotState read();

 private:
  /// What decision.json showed when the lot was first read: a second witness besides the ledger, and the only
  /// one in a lot of an earlier version.
  struct Published {
    std::vector<EnteredFile> reports;
    std::vector<LotEvent> history;
  };

  const Published& published();

  FileCache cache_;
  Delivery delivery_;
  std::once_flag published_once_;
  Published published_;
};

}  // namespace lcdrig

// A lot's files, held against its ledger.
#pragma once

#include <atomic>

#include "reports/lots/file_cache.hpp"

namespace lcdrig {

/// Holds a file for each test that is under way. If the test fails and its report cannot be stored, the file
/// is renamed, which works on a full disk too.
inline constexpr std::string_view kUnstoredFolder = "unstored", kUnstoredFailure = ".failed";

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
  /// `delivery` stands in for its file if that can no longer be read. `copies` are other folders of this lot.
  LotFiles(const std::filesystem::path& folder, Delivery delivery, std::vector<std::filesystem::path> copies)
      : cache_(folder), delivery_(std::move(delivery)), copies_(std::move(copies)) {}

  LotState read();

 private:
  /// What decision.json showed when the lot was first read: a second witness besides the ledger, and the only
  /// one in a lot of an earlier version.
  struct Published {
    std::vector<EnteredFile> reports;
    std::vector<LotEvent> history;
    bool had_a_ledger = false;
  };

  const Published& published();

  FileCache cache_;
  Delivery delivery_;
  std::vector<std::filesystem::path> copies_;
  /// The most entries that the ledger has been seen to have.
  std::atomic<std::uint64_t> longest_ = 0;
  std::once_flag published_once_;
  Published published_;
};

}  // namespace lcdrig

// A lot's ledger: numbered entries, each with the checksum of the one before and of the files that it adds.
#pragma once

#include "reports/lots/decision.hpp"

namespace lcdrig {

class FileCache;

struct EnteredFile {
  /// Relative to the lot's folder.
  std::string file;
  /// Empty for a report that was gone or changed already, and is known only from a decision that counted it.
  std::string sha256;
  /// Where it waits until it gets its name.
  std::string draft;
  std::string serial;
  std::optional<Verdict> verdict;
};

struct LedgerEntry {
  static constexpr Format kFormat{"ledger", 1};

  std::uint64_t number = 0;
  std::string previous, made, by;
  std::vector<EnteredFile> files;
  std::vector<LotEvent> events;
};

void describe(Json& json, LedgerEntry& entry);

/// A copy of the last entry, which has no later one to vouch for it.
inline constexpr std::string_view kLedgerEnd = "ledger.last";
/// Relative to the lot's folder. It is JSON, but named so that no search for reports finds it.
std::string ledger_file(std::uint64_t number);

struct Ledger {
  std::map<std::string, EnteredFile> files;
  std::vector<LotEvent> history;
  /// What only conflict copies hold. A folder that is synchronised makes one when two benches wrote one
  /// entry.
  std::vector<EnteredFile> contested;
  /// Its own entries that were removed or edited, relative to the lot's folder.
  std::vector<DamagedFile> damaged;
  /// The last entry's number, and the checksum that it should have.
  std::uint64_t length = 0;
  std::string checksum;
  bool end_is_behind = false;
};

/// Gives no false alarm while other benches add entries.
Ledger read_ledger(FileCache& cache);

}  // namespace lcdrig

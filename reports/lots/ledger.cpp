#include "reports/lots/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "decoders/base/text.hpp"
#include "reports/lots/file_cache.hpp"

namespace lcdrig {
namespace {

constexpr std::uint64_t kMostEntries = 1'000'000'000;

bool stays_in_the_lot(std::string_view file) {
  return !file.starts_with('/') && file.find('\0') == std::string_view::npos &&
         std::ranges::count(split(file, '/'), std::string_view{".."}) == 0;
}

/// Files with other names go into `others`.
std::set<std::uint64_t> listed_entries(const std::filesystem::path& lot, std::set<std::string>& others) {
  std::set<std::uint64_t> numbers;
  std::error_code error;
  for (std::filesystem::directory_iterator file{lot / "ledger", error}, end; !error && file != end;
       file.increment(error)) {
    const std::string name = file->path().filename();
    std::uint64_t number = 0;
    std::from_chars(name.data(), name.data() + name.size(), number);
    if (number <= kMostEntries && ledger_file(number) == "ledger/" + name) {
      numbers.insert(number);
    } else if (!name.starts_with('.')) {
      others.insert("ledger/" + name);
    }
  }
  return numbers;
}

void note_damage(Ledger& ledger, std::uint64_t number, std::string problem) {
  std::string file = ledger_file(number);
  if (ledger.damaged.empty() || ledger.damaged.back().file != file)
    ledger.damaged.push_back({std::move(file), std::move(problem)});
}

std::string what_it_held(const LedgerEntry& entry) {
  if (!entry.events.empty()) return entry.events.back().in_words();
  return entry.files.empty() ? "nothing" : quote(entry.files.back().file);
}

void take_entry(Ledger& ledger, std::uint64_t number, const CachedFile& file) {
  const auto* entry = file.as<LedgerEntry>();
  if (entry == nullptr || entry->number != number) {
    note_damage(ledger, number, "this entry of the ledger was edited or replaced");
  } else {
    if (ledger.length + 1 == number && number > 1 && entry->previous != ledger.checksum)
      note_damage(ledger, number - 1, "this entry of the ledger was edited");
    for (const EnteredFile& added : entry->files) {
      if (EnteredFile& known = ledger.files[added.file]; known.sha256.empty()) known = added;
    }
    ledger.history.insert(ledger.history.end(), entry->events.begin(), entry->events.end());
  }
  ledger.length = number;
  ledger.checksum = file.sha256;
}

void take_conflict_copy(Ledger& ledger, const CachedFile* file) {
  const auto* entry = file != nullptr ? file->as<LedgerEntry>() : nullptr;
  if (entry == nullptr) return;
  for (const EnteredFile& added : entry->files) {
    const auto known = ledger.files.find(added.file);
    const bool entered = known != ledger.files.end() && known->second.sha256 == added.sha256;
    if (!entered && std::ranges::count(ledger.contested, added.sha256, &EnteredFile::sha256) == 0)
      ledger.contested.push_back(added);
  }
}

}  // namespace

std::string ledger_file(std::uint64_t number) { return fmt::format("ledger/{:06}.entry", number); }

Ledger read_ledger(FileCache& cache) {
  // The copy is written after its entry, so it is read before it.
  const auto copy = cache.get(std::string{kLedgerEnd});
  const LedgerEntry* end = copy ? copy->as<LedgerEntry>() : nullptr;
  const std::uint64_t end_number = end != nullptr ? end->number : 0;
  std::set<std::string> others;
  std::set<std::uint64_t> known = listed_entries(cache.folder(), others);
  known.insert(end_number);

  Ledger ledger;
  for (std::uint64_t number = 1;; ++number) {
    // A listing may lack an entry that came meanwhile, so each is asked for by name.
    const auto file = cache.get(ledger_file(number));
    if (end != nullptr && number == end_number) {
      take_entry(ledger, number, *copy);
      if (!file || file->sha256 != copy->sha256) {
        note_damage(ledger, number,
                    fmt::format("this entry of the ledger was {}; by its copy {} it held: {}",
                                file ? "edited" : "removed", kLedgerEnd, what_it_held(*end)));
      }
    } else if (file) {
      take_entry(ledger, number, *file);
    } else if (const auto next = known.upper_bound(number); next != known.end()) {
      note_damage(ledger, number,
                  *next == number + 1
                      ? "this entry of the ledger was removed"
                      : fmt::format("entries {} to {} of the ledger were removed", number, *next - 1));
      number = *next - 1;
    } else {
      break;
    }
  }
  for (const std::string& other : others) take_conflict_copy(ledger, cache.get(other).get());
  ledger.end_is_behind = end_number < ledger.length;
  return ledger;
}

static void describe(Json& json, EnteredFile& entered) {
  json.field("file", entered.file, "in the lot's folder");
  json.unless_empty("sha256", entered.sha256,
                    "absent if the file is known only from a decision that counted it");
  json.unless_empty("draft", entered.draft, "its name until the entry was made");
  json.unless_empty("serial", entered.serial);
  json.field("verdict", entered.verdict);
  json.require(stays_in_the_lot(entered.file) && stays_in_the_lot(entered.draft), "file",
               "is outside the lot");
}

void describe(Json& json, LedgerEntry& entry) {
  json.field("number", entry.number);
  json.require(entry.number >= 1 && entry.number <= kMostEntries, "number", "is out of range");
  json.field("previous", entry.previous, "the SHA-256 of the entry before; empty in the first");
  json.field("made", entry.made, "in UTC");
  json.field("by", entry.by);
  json.unless_empty("files", entry.files);
  json.unless_empty("events", entry.events);
}

}  // namespace lcdrig

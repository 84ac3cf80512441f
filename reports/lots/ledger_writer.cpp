#include "reports/lots/ledger_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <thread>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/checksum.hpp"

namespace lcdrig {
namespace fs = std::filesystem;
namespace {

/// If this fails the draft still counts, and the next bench to write tries again.
void name_the_draft(const fs::path& folder, const EnteredFile& entered) {
  std::error_code ignored;
  fs::rename(folder / entered.draft, folder / entered.file, ignored);
}

void copy_the_end(const fs::path& folder, std::uint64_t number) {
  std::error_code ignored;
  try {
    // This may overwrite a faster bench's copy of a later entry, which is then copied again.
    do {
      write_file(folder / kLedgerEnd, read_document(folder / ledger_file(number)));
    } while (fs::exists(folder / ledger_file(++number), ignored));
  } catch (const std::runtime_error&) {
    return;  // The entry stands without it, and the next bench to write tries again.
  }
}

/// False if another bench has made the next entry.
bool try_to_enter(const fs::path& folder, LotState state, const std::string& by, Addition addition) {
  for (const EnteredFile& draft : state.drafts) name_the_draft(folder, draft);
  LedgerEntry& entry = state.arrears;
  entry.events.insert(entry.events.end(), addition.events.begin(), addition.events.end());
  if (!addition.file && entry.files.empty() && entry.events.empty()) {
    if (state.ledger.end_is_behind) copy_the_end(folder, state.ledger.length);
    return true;
  }
  entry.number = state.ledger.length + 1;
  entry.previous = state.ledger.checksum;
  entry.made = timestamp();
  entry.by = by;
  if (addition.file) {
    std::random_device random;
    EnteredFile& file = *addition.file;
    file.sha256 = sha256_of(addition.content);
    file.draft = fs::path{file.file}.replace_filename(fmt::format(".{:08x}{:08x}.draft", random(), random()));
    write_file(folder / file.draft, addition.content);
    entry.files.push_back(file);
  }
  const std::string text = to_json(entry);
  const fs::path place = folder / ledger_file(entry.number);
  if (!create_file(place, text)) {
    // A network folder can say that a file exists when it has just created it, if its first answer was lost.
    std::error_code ignored;
    if (!fs::is_regular_file(place, ignored) || fs::file_size(place, ignored) != text.size() ||
        read_document(place) != text) {
      if (addition.file) fs::remove(folder / addition.file->draft, ignored);
      return false;
    }
  }
  if (addition.file) name_the_draft(folder, *addition.file);
  copy_the_end(folder, entry.number);
  return true;
}

}  // namespace

void add_to_lot(LotFiles& files, const fs::path& folder, const std::string& by,
                const std::function<Addition(const LotState&)>& propose) {
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while (true) {
    LotState state = files.read();
    const std::string next = ledger_file(state.ledger.length + 1);
    Addition addition = propose(state);
    if (!state.lot.why_frozen.empty()) {
      // A decision is worked out afresh each time, so nothing is lost with it.
      if (!addition.file && std::ranges::all_of(addition.events, [](const LotEvent& event) {
            return event.act == LotAct::decided;
          }))
        return;
      throw BenchError(state.lot.why_frozen);
    }
    if (try_to_enter(folder, std::move(state), by, std::move(addition))) return;
    if (std::chrono::steady_clock::now() > deadline) {
      throw BenchError(fmt::format("cannot write {}: for a minute something else has been in its place",
                                   printable((folder / next).native())));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds{std::random_device{}() % 20});
  }
}

}  // namespace lcdrig

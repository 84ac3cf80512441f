#include "reports/lots/lot_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/label.hpp"

namespace lcdrig {
namespace {

constexpr std::string_view kUnitsFolder = "units/";

/// A decision names files as they are seen from units/.
std::string seen_from_units(const std::string& file) {
  return file.starts_with(kUnitsFolder) ? file.substr(kUnitsFolder.size()) : "../" + file;
}

std::vector<std::string> files_of_the_lot(const std::filesystem::path& lot) {
  std::vector<std::string> files{std::string{kDeliveryFile}, std::string{kModelFile},
                                 std::string{kControllerFile}};
  const std::size_t prefix = (lot / "").native().size();
  for (const char* folder : {"units", "waivers", "amendments"}) {
    std::error_code ignored;
    if (!exists(lot / folder, ignored)) continue;
    for (const auto& file : json_files_in(lot / folder)) files.push_back(file.native().substr(prefix));
  }
  return files;
}

std::vector<const UnitDigest*> reports_in(const LotRecord& lot) {
  std::vector<const UnitDigest*> reports;
  for (const LotUnit& unit : lot.units) {
    for (const UnitDigest& attempt : unit.attempts) reports.push_back(&attempt);
  }
  for (const UnitDigest& error : lot.bench_errors) reports.push_back(&error);
  return reports;
}

/// A later release may count otherwise. While the files are as they were signed, the signature stands.
void keep_the_signed_decision(LotRecord& lot) {
  const LotEvent* signed_off = lot.sign_off();
  if (signed_off == nullptr || !lot.damaged.empty() || signed_off->decision == lot.decision) return;
  lot.notes.push_back(
      fmt::format("The decision is the one that was signed. Counted today, it would be {}: {}.",
                  name(lot.decision), lot.reason));
  lot.certain = lot.decision = signed_off->decision;
  lot.reason = signed_off->reason;
}

/// Sorts a lot's files into those that count and those that are damaged.
class Audit {
 public:
  Audit(FileCache& cache, LotState& state, const Delivery& delivery)
      : cache_(cache), state_(state), delivery_(delivery) {
    for (const DamagedFile& entry : state.ledger.damaged) damaged(entry.file, entry.problem);
    state.lot.history = state.ledger.history;
  }

  void check_history(const std::vector<LotEvent>& published) {
    auto& history = state_.lot.history;
    for (std::size_t i = 0; i < published.size(); ++i) {
      const LotEvent& event = published[i];
      if (std::ranges::any_of(history, [&](const LotEvent& other) {
            return other.act == event.act && other.made == event.made;
          }))
        continue;
      if (!event.made.empty()) {
        if (state_.ledger.damaged.empty()) {
          damaged("ledger", "it has lost what decision.json shows: " + event.in_words());
          freeze();
        }
      } else if (state_.ledger.length == 0) {
        state_.arrears.events.push_back(event);
      } else {
        continue;
      }
      history.insert(history.begin() + std::min(std::ssize(history), static_cast<std::ptrdiff_t>(i)), event);
    }
  }

  void check_entered(const EnteredFile& entered) {
    auto file = cache_.get(entered.file);
    if (!file && !entered.draft.empty()) {
      file = cache_.get(entered.draft);
      if (file) state_.drafts.push_back(entered);
      if (!file) file = cache_.get(entered.file);
    }
    if (!file || !matches(entered, *file)) return lost(entered, file.get());
    if (entered.sha256.empty()) newcomers_.emplace(entered.file, file);
    count(entered.file, file);
  }

  /// A report that another bench entered at the same moment is taken in. Anything else needs a person.
  void check_contested(const EnteredFile& entered) {
    if (!entered.verdict || state_.lot.closed() || state_.ledger.files.contains(entered.file)) {
      return damaged(entered.file,
                     fmt::format("only a conflict copy in ledger/ holds it{}", verdict_in(entered)));
    }
    check_entered(entered);
    state_.arrears.files.push_back(entered);
  }

  void check_copy(const std::filesystem::path& copy) {
    for (const std::string& file : files_of_the_lot(copy)) {
      if (file.find('/') == std::string::npos || cache_.get(file) || state_.ledger.files.contains(file))
        continue;
      damaged(file, fmt::format("only {}, a copy of this lot, holds it. If the copy is the true lot, put it "
                                "in this one's place",
                                quote(copy.filename().native())));
    }
  }

  void check_length(std::uint64_t seen) {
    if (state_.ledger.length >= seen) return;
    damaged("ledger", fmt::format("it had {} entries and now has {}: is the folder still mounted?", seen,
                                  state_.ledger.length));
    freeze();
  }

  /// Nothing may be entered while entries are missing from the ledger's end.
  void freeze() { frozen_ = true; }

  /// False if the report is not as it was published.
  bool check_published(const EnteredFile& report) {
    const auto file = cache_.get(report.file);
    if (file && matches(report, *file)) return true;
    lost(report, file.get());
    state_.arrears.files.push_back(report);
    return false;
  }

  void check_unentered(const std::string& name) {
    const auto file = cache_.get(name);
    if (!file) {
      if (name != kDeliveryFile) return;
      freeze();
      return damaged(name, "it was removed");
    }
    const auto* report = file->as<UnitDigest>();
    const auto* waiver = file->as<Waiver>();
    if (waiver != nullptr && (state_.ledger.length > 0 || !waiver->by.empty()))
      return damaged(name, "it is not in the lot's ledger: move it away, and use `lcdrig lot waive`");
    const bool is_a_profile = name == kModelFile || name == kControllerFile;
    if (file->as<Amendment>() != nullptr || (is_a_profile && state_.ledger.length > 0))
      return damaged(name, "it is not in the lot's ledger: it was added by hand, or its entry was removed");
    if (report != nullptr && state_.lot.closed()) return damaged(name, "it was added after the sign-off");
    // Only versions without a ledger store a report that names no inspector.
    if (report != nullptr && report->lot && !report->lot->inspector.empty()) {
      damaged(name,
              "it is not in the lot's ledger: it was copied or added by hand, or its entry was removed");
      const auto comes_before = [&](const Counted& other) {
        return other.report->sequence() < report->sequence();
      };
      if (report->lot->id == delivery_.id && std::ranges::all_of(counted_, comes_before)) freeze();
    } else if (file->problem.empty() && is_utf8(name)) {
      newcomers_.emplace(name, file);
    }
    count(name, file);
  }

  void conclude() {
    // Digests are large, so they are put in order before they are copied.
    std::ranges::sort(counted_, {}, [](const Counted& one) {
      return std::tuple{one.report->sequence(), std::string_view{one.report->started},
                        std::string_view{one.file}};
    });
    reports_.units.reserve(counted_.size());
    for (Counted& one : counted_) reports_.units.emplace_back(*one.report).file = std::move(one.file);
    std::ranges::stable_sort(reports_.damaged, {},
                             [](const DamagedFile& one) { return one.file.starts_with("../"); });
    std::vector<LotEvent> history = std::move(state_.lot.history);
    add_unstored_failures();
    state_.lot = decide(delivery_, std::move(reports_), waivers_, std::move(amendments_));
    state_.lot.history = std::move(history);
    if (frozen_) {
      state_.lot.why_frozen = fmt::format(
          "the ledger of lot {} has lost its last entries, or its folder is gone. Mount it or put the files "
          "back; "
          "until then nothing can be added to it",
          quote(delivery_.id));
    }
    keep_the_signed_decision(state_.lot);
    for (const auto& [name, file] : newcomers_) {
      // A stranger must be free to leave.
      if (std::ranges::count(state_.lot.damaged, seen_from_units(name), &DamagedFile::file) > 0) continue;
      EnteredFile& entered = state_.arrears.files.emplace_back(EnteredFile{name, file->sha256});
      if (const auto* report = file->as<UnitDigest>()) {
        entered.serial = report->serial;
        entered.verdict = report->verdict;
      }
    }
  }

 private:
  struct Counted {
    std::string file;
    std::shared_ptr<const UnitDigest> report;
  };

  static bool matches(const EnteredFile& entered, const CachedFile& file) {
    if (!entered.sha256.empty()) return entered.sha256 == file.sha256;
    const auto* report = file.as<UnitDigest>();
    return report != nullptr && report->serial == entered.serial && report->verdict == entered.verdict;
  }

  void damaged(const std::string& file, std::string problem) {
    reports_.damaged.push_back({seen_from_units(file), std::move(problem)});
  }

  void lost(const EnteredFile& entered, const CachedFile* now) {
    std::string problem = now == nullptr ? "it was removed" : "it was edited";
    if (now != nullptr && !now->problem.empty())
      problem = fmt::format("it can no longer be read ({})", now->problem);
    damaged(entered.file, problem + verdict_in(entered));
  }

  static std::string verdict_in(const EnteredFile& entered) {
    return entered.verdict
               ? fmt::format("; it gave {} the verdict {}", quote(entered.serial), name(*entered.verdict))
               : "";
  }

  void add_unstored_failures() {
    std::error_code error;
    for (std::filesystem::directory_iterator file{cache_.folder() / kUnstoredFolder, error}, end;
         !error && file != end; file.increment(error)) {
      if (file->path().extension() != kUnstoredFailure) continue;
      std::string serial;
      std::getline(std::ifstream{file->path()}, serial);
      const bool failed_again = std::ranges::any_of(reports_.units, [&](const UnitDigest& report) {
        return report.verdict == Verdict::fail && same_serial(report.serial, serial);
      });
      if (failed_again) continue;
      damaged(file->path().lexically_relative(cache_.folder()),
              fmt::format("{} failed a test whose report could not be stored. Test it again; if it passes "
                          "and you trust that, remove this file",
                          quote(serial)));
    }
  }

  void count(const std::string& name, const std::shared_ptr<const CachedFile>& read) {
    const CachedFile& file = *read;
    if (const auto* report = file.as<UnitDigest>())
      counted_.push_back({seen_from_units(name), {read, report}});
    if (const auto* waiver = file.as<Waiver>()) waivers_.push_back(*waiver);
    if (const auto* amendment = file.as<Amendment>()) amendments_.push_back(*amendment);
    if (const auto* delivery = file.as<Delivery>()) delivery_ = *delivery;
    if (!file.problem.empty()) damaged(name, file.problem);
  }

  FileCache& cache_;
  LotState& state_;
  Delivery delivery_;
  bool frozen_ = false;
  std::vector<Counted> counted_;
  Digests reports_;
  std::vector<Waiver> waivers_;
  std::vector<Amendment> amendments_;
  std::map<std::string, std::shared_ptr<const CachedFile>> newcomers_;
};

}  // namespace

const LotFiles::Published& LotFiles::published() {
  std::call_once(published_once_, [&] {
    LotRecord lot;
    try {
      lot = load_json<LotRecord>(cache_.folder() / "decision.json");
    } catch (const InputError&) {
      return;  // It is only an output, which need not be there.
    }
    if (lot.delivery.id != delivery_.id || lot.delivery.opened != delivery_.opened) return;
    for (const UnitDigest* report : reports_in(lot)) {
      const bool in_units = !report->file.starts_with('/') && report->file.find("../") == std::string::npos;
      if (in_units && std::ranges::count(lot.damaged, report->file, &DamagedFile::file) == 0)
        published_.reports.push_back({.file = std::string{kUnitsFolder} + report->file,
                                      .serial = report->serial,
                                      .verdict = report->verdict});
    }
    published_.history = lot.history;
    published_.had_a_ledger = !lot.inspectors().empty();
    if (lot.history.empty() && lot.decision != Decision::incomplete)
      published_.history.push_back({.decision = lot.decision, .reason = lot.reason});
  });
  return published_;
}

LotState LotFiles::read() {
  // An entry is made before its file gets its name, and before a decision shows it. So the ledger is read
  // last.
  const Published& witness = published();
  const std::uint64_t seen = longest_;
  const std::vector<std::string> files = files_of_the_lot(cache_.folder());
  cache_.fetch(files);
  LotState state{.ledger = read_ledger(cache_)};

  Audit audit{cache_, state, delivery_};
  audit.check_history(witness.history);
  for (const auto& [name, entered] : state.ledger.files) audit.check_entered(entered);
  audit.check_length(seen);
  if (state.ledger.length > seen) longest_ = state.ledger.length;
  std::set<std::string> dealt_with;
  for (const EnteredFile& entered : state.ledger.contested) {
    audit.check_contested(entered);
    dealt_with.insert(entered.file);
  }
  for (const EnteredFile& report : witness.reports) {
    if (state.ledger.files.contains(report.file) || dealt_with.contains(report.file) ||
        audit.check_published(report))
      continue;
    dealt_with.insert(report.file);
    if (witness.had_a_ledger) audit.freeze();
  }
  for (const std::string& file : files) {
    if (!state.ledger.files.contains(file) && !dealt_with.contains(file)) audit.check_unentered(file);
  }
  for (const std::filesystem::path& copy : copies_) audit.check_copy(copy);
  audit.conclude();
  if (std::error_code ignored; is_directory(cache_.folder() / "late", ignored)) {
    state.lot.notes.push_back(
        fmt::format("Not counted: {} that ended after a sign-off, in the lot's folder late/.",
                    plural(json_files_in(cache_.folder() / "late").size(), "test")));
  }
  return state;
}

}  // namespace lcdrig

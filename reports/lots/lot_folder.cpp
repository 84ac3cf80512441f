#include "reports/lots/lot_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/ledger_writer.hpp"
#include "reports/lots/spelling.hpp"
#include "reports/lots/unit_acts.hpp"
#include "reports/records/report_name.hpp"

namespace lcdrig {
namespace fs = std::filesystem;
namespace {

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

fs::path marker_of(const fs::path& lot, const std::string& serial, std::string_view suffix = ".begun") {
  return lot / kUnstoredFolder / file_name_for(serial).append(suffix);
}

/// A name that the ledger holds stays taken when its file is gone.
bool is_taken(const fs::path& folder, const LotState& state, const std::string& file) {
  return state.ledger.files.contains(file) || is_present(folder / file) ||
         std::ranges::count(state.arrears.files, file, &EnteredFile::file) > 0;
}

LotEvent event_now(LotAct act, const LotRecord& lot, const std::string& by) {
  return {act, by, timestamp(), lot.decision, lot.reason};
}

/// The decision, if it is not the one in the history. An inspection that is merely under way has none.
std::vector<LotEvent> changed_decision(const LotRecord& lot, const std::string& by) {
  const LotEvent* last = lot.last_decided();
  if (lot.closed() || lot.decision == (last != nullptr ? last->decision : Decision::incomplete)) return {};
  return {event_now(LotAct::decided, lot, by)};
}

}  // namespace

LotFolder::LotFolder(const fs::path& path, const Delivery& delivery, std::vector<fs::path> copies)
    : path_(path),
      delivery_(delivery),
      files_(std::make_shared<LotFiles>(path, delivery, std::move(copies))) {}

bool LotFolder::is_there() const { return is_present(path_ / kDeliveryFile) || is_present(path_ / "ledger"); }

Limits LotFolder::limits(const Catalog& catalog) const {
  if (is_present(path_ / kModelFile))
    return {load_json<Model>(path_ / kModelFile), load_json<Controller>(path_ / kControllerFile)};
  const Model& model = catalog.model(delivery_.sampling.model);
  return {model, catalog.controller_of(model)};
}

void LotFolder::begin_test(const std::string& serial) const {
  if (const std::string why = decide().why_frozen; !why.empty()) throw BenchError(why);
  write_file(marker_of(path_, serial), serial + '\n');
}

void LotFolder::end_test(const std::string& serial, bool failure_is_lost) const {
  std::error_code ignored;
  // A closed lot has kept the report in late/.
  if (failure_is_lost && !decide().closed())
    fs::rename(marker_of(path_, serial), marker_of(path_, serial, kUnstoredFailure), ignored);
  fs::remove(marker_of(path_, serial), ignored);
}

LotRecord LotFolder::decide() const { return files_->read().lot; }

fs::path LotFolder::store(UnitRecord& record, const std::optional<std::string>& capture) const {
  const std::string by = record.lot.value().inspector;
  std::string file;
  bool may_decide = true;
  const auto with_the_report = [&](const LotState& state) {
    if (state.lot.closed()) {
      throw BenchError(fmt::format("{}. This test does not count; its report is {}", is_signed_off(state.lot),
                                   printable(lcdrig::store(record, path_ / "late", capture).native())));
    }
    record.lot->sequence = state.lot.next_sequence();
    may_decide = record.verdict == Verdict::fail || !record.cosmetics.empty() ||
                 state.lot.unit(record.serial) != nullptr ||
                 state.lot.units.size() + 1 == delivery_.sampling.sample();
    int attempt = 1;
    const auto named = [&](std::string_view suffix) { return report_stem(record, attempt).append(suffix); };
    while (is_taken(path_, state, "units/" + named(".json")) || is_present(units() / named(".sr"))) ++attempt;
    file = "units/" + named(".json");
    record.capture = capture ? named(".sr") : "";
    return Addition{changed_decision(state.lot, by),
                    EnteredFile{.file = file, .serial = record.serial, .verdict = record.verdict},
                    to_json(record)};
  };
  add_to_lot(*files_, path_, by, with_the_report);
  store_capture(record, units(), capture);
  try {
    if (may_decide) bring_up_to_date(by);
  } catch (const BenchError&) {
    return path_ / file;  // The report counts, and the next entry will hold the decision.
  }
  return path_ / file;
}

std::string LotFolder::claim_number(const LotRecord& lot) const {
  if (!lot.why_frozen.empty()) throw BenchError(lot.why_frozen);
  for (std::uint64_t number = 1;; ++number) {
    std::string serial = fmt::format("{:04}", number);
    const fs::path claim = path_ / "numbers" / serial;
    if (!is_present(claim) && lot.unit(serial) == nullptr && create_file(claim, "")) return serial;
  }
}

void LotFolder::release_number(const std::string& serial) const {
  std::error_code ignored;
  fs::remove(path_ / "numbers" / file_name_for(serial), ignored);
}

void LotFolder::waive(const std::string& serial, const std::string& reason, const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    Waiver waiver = waiver_for(state.lot, units(), serial, reason);
    waiver.made = timestamp();
    waiver.by = by;
    const std::string stem = "waivers/" + file_name_for(waiver.serial);
    std::string file = stem + ".json";
    for (int number = 2; is_taken(path_, state, file); ++number)
      file = fmt::format("{}-{}.json", stem, number);
    return Addition{changed_decision(state.lot, by), EnteredFile{.file = file, .serial = waiver.serial},
                    to_json(waiver)};
  });
  bring_up_to_date(by);
}

void LotFolder::amend(const std::function<Amendment(const LotRecord&)>& make, const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    Amendment amendment = make(state.lot);
    amendment.number = state.ledger.length + 1;
    amendment.made = timestamp();
    amendment.by = by;
    return Addition{changed_decision(state.lot, by),
                    EnteredFile{.file = amendment.file(), .serial = amendment.serial}, to_json(amendment)};
  });
  bring_up_to_date(by);
}

void LotFolder::sign_off(const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    const LotRecord& lot = state.lot;
    if (lot.closed()) throw InputError(is_signed_off(lot));
    if (lot.decision == Decision::incomplete)
      throw InputError(fmt::format("lot {} has no decision to sign: {}", quote(lot.delivery.id), lot.reason));
    return Addition{{event_now(LotAct::signed_off, lot, by)}};
  });
}

void LotFolder::reopen(const std::string& reason, const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    if (!state.lot.closed()) throw InputError(fmt::format("lot {} is open already", quote(delivery_.id)));
    LotEvent event = event_now(LotAct::reopened, state.lot, by);
    event.reason = stated_reason(reason);
    return Addition{{event}};
  });
}

void LotFolder::dispose(const std::string& disposition, const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    if (state.lot.decision != Decision::reject)
      throw InputError(
          fmt::format("lot {} is not rejected, so it needs no disposition", quote(delivery_.id)));
    LotEvent event = event_now(LotAct::disposed, state.lot, by);
    event.reason = typed_text(disposition, "the disposition");
    if (event.reason.empty()) throw InputError("the disposition is empty");
    return Addition{{event}};
  });
}

void LotFolder::bring_up_to_date(const std::string& by) const {
  add_to_lot(*files_, path_, by,
             [&](const LotState& state) { return Addition{changed_decision(state.lot, by)}; });
}

void LotFolder::record_decision(const std::string& by) const {
  add_to_lot(*files_, path_, by, [&](const LotState& state) {
    const LotRecord& lot = state.lot;
    const LotEvent* last = lot.last_decided();
    const bool afresh = !lot.closed() && lot.decision != Decision::incomplete && last != nullptr &&
                        (last->by != by || last->reason != lot.reason);
    return Addition{afresh ? std::vector{event_now(LotAct::decided, lot, by)} : changed_decision(lot, by)};
  });
}

}  // namespace lcdrig

#pragma once

#include <memory>

#include "decoders/profiles/catalog.hpp"
#include "reports/lots/decision.hpp"

namespace lcdrig {

class LotFiles;

/// What a lot's units are judged by.
struct Limits {
  Model model;
  Controller controller;
};

/// A lot on disk: ROOT/MODEL/lots/ID/. Whatever is added to it goes through its ledger, so a kill loses
/// nothing that was finished, several benches need no lock, and a file that is removed or edited is noticed.
/// Copies share what has been read, and any thread may use them. What writes throws BenchError if it cannot.
class LotFolder {
 public:
  /// `copies` are other folders of the same lot.
  LotFolder(const std::filesystem::path& path, const Delivery& delivery,
            std::vector<std::filesystem::path> copies);

  /// Throws InputError if a lot has that id, in any spelling.
  static LotFolder create(const std::filesystem::path& root, Delivery delivery,
                          const std::optional<Limits>& limits = {});
  /// Throws InputError, which lists the lots.
  static LotFolder find(const std::filesystem::path& root, std::string_view id);
  /// Those of `read_shelf`.
  static std::vector<LotFolder> all_in(const std::filesystem::path& root);

  [[nodiscard]] const Delivery& delivery() const { return delivery_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path units() const { return path_ / "units"; }

  /// False if the folder has gone, as when a share is unmounted.
  [[nodiscard]] bool is_there() const;
  /// Those that it was opened with. A lot that kept none has today's.
  [[nodiscard]] Limits limits(const Catalog& catalog) const;

  /// Throws BenchError if the result of a test could not be stored now.
  void begin_test(const std::string& serial) const;
  /// With `failure_is_lost`, the lot cannot be accepted until somebody has seen to that unit.
  void end_test(const std::string& serial, bool failure_is_lost) const;
  /// Writes nothing, and reads only the files that have changed since the last call.
  [[nodiscard]] LotRecord decide() const;
  /// Gives the record, whose `lot` is set, its sequence and stores it. Returns its file. Throws BenchError,
  /// also if the lot is closed; the report is then kept in late/.
  std::filesystem::path store(UnitRecord& record, const std::optional<std::string>& capture) const;
  /// The next serial of the form "0001" that no bench has taken.
  [[nodiscard]] std::string claim_number(const LotRecord& lot) const;
  /// Gives back a number whose unit was never tested.
  void release_number(const std::string& serial) const;
  /// Throws InputError unless the lot is open, and the unit has failed and then passed.
  void waive(const std::string& serial, const std::string& reason, const std::string& by = {}) const;
  /// `make` is one of those in unit_acts.hpp.
  void amend(const std::function<Amendment(const LotRecord&)>& make, const std::string& by) const;
  /// Closes the lot. Throws InputError unless it is open, and accepted or rejected.
  void sign_off(const std::string& by) const;
  /// Throws InputError unless the lot is closed and there is a reason.
  void reopen(const std::string& reason, const std::string& by) const;
  /// Records what became of a rejected lot, signed off or not. Throws InputError for any other.
  void dispose(const std::string& disposition, const std::string& by) const;
  /// Enters in the ledger the files that it lacks, and the decision if that has changed.
  void bring_up_to_date(const std::string& by) const;
  /// The same, but an unchanged decision is entered too if somebody else made it last.
  void record_decision(const std::string& by) const;

 private:
  std::filesystem::path path_;
  Delivery delivery_;
  std::shared_ptr<LotFiles> files_;
};

}  // namespace lcdrig

#pragma once

#include <memory>

#include "reports/lots/decision.hpp"

namespace lcdrig {

class LotFiles;

/// A lot on disk: ROOT/MODEL/lots/ID/. Whatever is added to it goes through its ledger, so a kill loses
/// nothing that was finished, several benches need no lock, and a file that is removed or edited is noticed.
/// Copies share what has been read, and any thread may use them. What writes throws BenchError if it cannot.
class LotFolder {
 public:
  /// Throws InputError if a lot of that id exists.
  static LotFolder create(const std::filesystem::path& root, const Delivery& delivery);
  /// Throws InputError, which lists the lots.
  static LotFolder find(const std::filesystem::path& root, std::string_view id);
  /// Oldest first. Throws InputError if a lot's own file is damaged.
  static std::vector<LotFolder> all_in(const std::filesystem::path& root);

  [[nodiscard]] const Delivery& delivery() const { return delivery_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path units() const { return path_ / "units"; }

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
  /// Closes the lot. Throws InputError unless it is open, and accepted or rejected.
  void sign_off(const std::string& by) const;
  /// Throws InputError unless the lot is closed and there is a reason.
  void reopen(const std::string& reason, const std::string& by) const;
  /// Enters in the ledger the files that it lacks, and the decision if that has changed.
  void bring_up_to_date(const std::string& by) const;
  /// The same, but an unchanged decision is entered too if somebody else made it last.
  void record_decision(const std::string& by) const;

 private:
  explicit LotFolder(const std::filesystem::path& path);

  std::filesystem::path path_;
  Delivery delivery_;
  std::shared_ptr<LotFiles> files_;
};

/// From the decided lots under `root` with that supplier, model and kind of bench.
Recommendation recommend_for(const std::filesystem::path& root, const std::string& model,
                             const std::string& supplier, BenchKind kind);

}  // namespace lcdrig

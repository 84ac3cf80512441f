#pragma once

#include <future>

#include "reports/lots/label.hpp"
#include "reports/lots/lot_folder.hpp"
#include "rig/lot/desk.hpp"
#include "rig/unit/unit_run.hpp"

namespace lcdrig {

struct FlowOptions {
  BenchOptions bench;
  /// Who the reports name.
  std::string inspector;
  /// Serials are counted, or taken from a list. Either way, the desk says when each module is seated.
  bool numbered = false;
  std::vector<Label> listed;
  /// No questions about the glass or the unit's appearance.
  bool no_look = false;
  /// On the virtual bench: "SERIAL=FAULT", which applies to that serial's next test only.
  std::vector<std::string> planted;
  /// The flow goes on after the sample is complete, until the desk answers `stop`.
  bool stays_open = false;
};

/// A lot's inspection: a serial, a test, a verdict, until the sample is complete or the desk stops.
class InspectionFlow {
 public:
  /// Throws InputError if the lot is closed, or is not for such a bench.
  InspectionFlow(const Catalog& catalog, const LotFolder& folder, Desk& desk, FlowOptions options);
  InspectionFlow(const InspectionFlow&) = delete;
  InspectionFlow& operator=(const InspectionFlow&) = delete;
  /// Gives back a number whose unit has no verdict.
  ~InspectionFlow();

  /// False if the bench failed with nobody there to mend it, or a stop signal came. Throws InputError if a
  /// serial came too soon to prove a change of module, or the lot was closed meanwhile.
  bool run();

 private:
  struct Seated {
    Label label;
    bool was_waiting = false;
    Text planted;
  };

  Answer ask_for_a_unit(Asking kind, const std::string& text);
  std::optional<Seated> next_unit(const LotRecord& lot);
  std::optional<Seated> scan_a_unit(const std::string& place);
  /// Nothing if the unit is not to be tested again.
  std::optional<std::string> ask_about_retest(const LotUnit& unit);
  void ask_about_a_dead_unit(UnitRecord& record);
  /// Nothing if the operator thinks better of it.
  std::optional<Verdict> inspect_unit(const Seated& seated);
  BenchOptions bench_for(const Seated& seated);
  void amend_the_last_unit();
  /// Says what speaks against the serial.
  bool may_test(const LotRecord& lot, const std::string& serial);
  void store_and_show(TestedUnit unit);
  void show_the_last_unit();
  [[nodiscard]] LotRecord open_lot() const;

  const Catalog& catalog_;
  const LotFolder& folder_;
  Desk& desk_;
  FlowOptions options_;
  bool looking_;
  Limits limits_;
  /// Looked up while the first unit is seated.
  std::shared_future<std::map<std::string, std::string>> rejected_elsewhere_;
  std::optional<std::string> claimed_;
  std::optional<UnitRecord> last_;
  /// Why the last serial was not tested, or none came.
  std::string why_idle_;
};

}  // namespace lcdrig

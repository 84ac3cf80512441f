// A unit has one history. Every screen, page and file about it is worked out from that.
#pragma once

#include "reports/records/unit_digest.hpp"

namespace lcdrig {

/// An inspector's statement that a unit's failures so far were not the unit's fault.
struct Waiver {
  static constexpr Format kFormat{"waiver", 1};

  std::string serial, reason, made;
  /// The failed reports that it sets aside.
  std::vector<std::string> reports;
  std::string by;
};

/// What a person adds to a unit's record, or corrects in it, with no test.
struct Amendment {
  static constexpr Format kFormat{"amendment", 1};
  enum class Kind : std::uint8_t { defects, withdrawal, serial };

  Kind kind = Kind::defects;
  /// That of its ledger entry, which puts amendments in order whatever the clocks say.
  std::uint64_t number = 0;
  std::string serial, made, by, reason;
  /// The unit's reports at the time. It belongs to whichever unit has the last of them.
  std::vector<std::string> reports;
  /// Those that are recorded, or the one that is withdrawn.
  std::vector<Cosmetic> defects;
  /// For a withdrawal: the files that recorded the defect.
  std::vector<std::string> withdraws;
  std::string corrected_serial;

  /// Relative to the lot's folder.
  [[nodiscard]] std::string file() const;
};
constexpr auto names(Amendment::Kind) { return spelled("defects", "withdrawal", "serial"); }

struct UnitEvent {
  enum class Kind : std::uint8_t { test, defect, correction, waiver };

  Kind kind = Kind::test;
  std::string made, by;
  /// Why a test failed, which defect was recorded, what was corrected, or a waiver's reason.
  std::string text;
  /// The report or amendment, as seen from the lot's folder units/.
  std::string file;
  /// For a failed test and a defect: what it goes by, and its class.
  std::string cause;
  std::optional<DefectClass> defect_class;
  /// It was waived or withdrawn.
  bool set_aside = false;

  [[nodiscard]] bool counts() const { return !cause.empty() && !set_aside; }
};
constexpr auto names(UnitEvent::Kind) { return spelled("test", "defect", "correction", "waiver"); }

struct LotUnit {
  std::string serial;
  /// Its tests, oldest first. A bench error is among them only if a defect was recorded during it.
  std::vector<UnitDigest> attempts;
  /// Those tests and all else that happened to it, oldest first.
  std::vector<UnitEvent> history;
  /// The worst class of its defects, and the one that it counts in.
  std::optional<DefectClass> worst, counted_as;
  /// The reason of the last waiver that holds, who gave it, and when.
  std::optional<std::string> waived;
  std::string waived_by, waived_on;

  /// What makes it defective, the worst first.
  [[nodiscard]] std::vector<const UnitEvent*> defects() const;
  /// Null for an event that is no test.
  [[nodiscard]] const UnitDigest* report_of(const UnitEvent& event) const;
  /// The last test that gave a verdict, if the rig found nothing wrong in it. Otherwise null.
  [[nodiscard]] const UnitDigest* passed_retest() const;
  /// The files that failed it before that test, and that no waiver covers yet.
  [[nodiscard]] std::vector<std::string> waivable() const;
};

/// "the inspector recorded a minor defect: scratch".
std::string recorded_in_words(const Cosmetic& defect);

/// Whether a report with no verdict makes its unit defective all the same.
bool records_a_defect(const UnitDigest& report, const std::vector<Amendment>& amendments);
/// Gives the reports the serials that they were corrected to. The amendments must be in order.
void correct_serials(std::vector<UnitDigest>& reports, const std::vector<Amendment>& amendments);
/// From its reports, which `unit.attempts` holds, and from those waivers and amendments that concern it.
void work_out_history(LotUnit& unit, const Quality& quality, const std::vector<Waiver>& waivers,
                      const std::vector<Amendment>& amendments);

void describe(Json& json, Waiver& waiver);
void describe(Json& json, Amendment& amendment);
void describe(Json& json, UnitEvent& event);
void describe(Json& json, LotUnit& unit);

}  // namespace lcdrig

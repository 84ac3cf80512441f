#include "reports/lots/unit_acts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/spelling.hpp"

namespace lcdrig {
namespace {

const LotUnit& unit_to_act_on(const LotRecord& lot, const std::string& serial) {
  if (lot.closed()) throw InputError(is_signed_off(lot));
  const LotUnit* unit = lot.unit(serial);
  if (unit == nullptr) throw InputError(fmt::format("the lot has no unit {}", quote(serial)));
  return *unit;
}

Amendment amendment_of(const LotUnit& unit, Amendment::Kind kind) {
  Amendment amendment{.kind = kind, .serial = unit.serial};
  const auto add = [&](const std::string& file) {
    std::erase(amendment.reports, file);
    amendment.reports.push_back(file);
  };
  // The history has the reports that are no tests too.
  for (const UnitEvent& event : unit.history) {
    if (!event.file.empty() && !event.file.starts_with("../")) add(event.file);
  }
  return amendment;
}

/// A pass says nothing of a check that the bench could not make, or could not resolve.
void require_made(const UnitRecord& retest, const UnitDigest& failed) {
  for (const std::string& id : failed.failed_checks) {
    const auto check = std::ranges::find(retest.checks, id, &Check::id);
    if (check == retest.checks.end() ||
        (check->outcome != Outcome::skipped && check->outcome != Outcome::unresolved))
      continue;
    throw InputError(
        fmt::format("{} failed {}, which its retest left {}: {}. Test it on a bench that can make that check",
                    quote(failed.serial), id, name(check->outcome), check->message));
  }
}

}  // namespace

std::string is_signed_off(const LotRecord& lot) {
  return fmt::format("lot {} is signed off, and closed until `lcdrig lot reopen` is given a reason",
                     quote(lot.delivery.id));
}

std::string stated_reason(const std::string& typed) {
  if (!is_utf8(typed)) throw InputError("the reason is not UTF-8: check the terminal's character set");
  if (visible_text(typed).empty()) throw InputError("--reason is empty");
  return std::string{trim(typed)};
}

Waiver waiver_for(const LotRecord& lot, const std::filesystem::path& reports, const std::string& serial,
                  const std::string& reason) {
  if (lot.closed()) throw InputError(is_signed_off(lot));
  const LotUnit* unit = lot.unit(serial);
  if (unit == nullptr || !unit->worst)
    throw InputError(fmt::format("the lot has no defective unit {}", quote(serial)));
  Waiver waiver{.serial = unit->serial, .reports = unit->waivable()};
  if (waiver.reports.empty()) throw InputError("only a unit that has passed a retest can be waived");
  const auto retest = load_json<UnitRecord>(reports / unit->passed_retest()->file);
  for (const UnitEvent* event : unit->defects()) {
    if (std::ranges::count(waiver.reports, event->file) == 0) continue;
    if (const UnitDigest* failed = unit->report_of(*event)) {
      require_made(retest, *failed);
    } else if (!retest.looked || std::ranges::any_of(retest.cosmetics, [&](const Cosmetic& again) {
                 return event->cause.ends_with(again.name);
               })) {
      // Only an eye can say that a defect of appearance is not there.
      throw InputError(
          fmt::format("{}, and no retest has shown otherwise. If that was a mistake, withdraw it with "
                      "`lcdrig lot correct`",
                      event->text));
    }
  }
  waiver.reason = stated_reason(reason);
  return waiver;
}

Amendment recording_of(const LotRecord& lot, const std::string& serial,
                       const std::vector<Cosmetic>& defects) {
  Amendment amendment = amendment_of(unit_to_act_on(lot, serial), Amendment::Kind::defects);
  if (defects.empty()) throw InputError("no defect is named");
  amendment.defects = defects;
  return amendment;
}

Amendment withdrawal_of(const LotRecord& lot, const std::string& serial, const std::string& defect,
                        const std::string& reason) {
  const LotUnit& unit = unit_to_act_on(lot, serial);
  Amendment amendment = amendment_of(unit, Amendment::Kind::withdrawal);
  std::vector<std::string> recorded;
  for (const UnitEvent* event : unit.defects()) {
    if (event->kind != UnitEvent::Kind::defect) continue;
    const std::string its_name = event->cause.substr(kCosmeticCheck.size());
    recorded.push_back(quote(its_name));
    if (folded(its_name) != folded(defect)) continue;
    amendment.defects = {{its_name, event->defect_class.value()}};
    amendment.withdraws.push_back(event->file);
  }
  if (amendment.withdraws.empty()) {
    throw InputError(
        fmt::format("{} has no recorded defect {}; it has {}", quote(unit.serial), quote(defect),
                    recorded.empty() ? "none, and a failed test can only be waived" : join(recorded)));
  }
  amendment.reason = stated_reason(reason);
  return amendment;
}

Amendment correction_of(const LotRecord& lot, const std::string& serial, const std::string& corrected,
                        const std::string& reason) {
  Amendment amendment = amendment_of(unit_to_act_on(lot, serial), Amendment::Kind::serial);
  if (corrected.empty() || corrected == amendment.serial)
    throw InputError("the corrected serial is empty, or the same as before");
  amendment.corrected_serial = corrected;
  amendment.reason = stated_reason(reason);
  return amendment;
}

}  // namespace lcdrig

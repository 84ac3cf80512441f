// What a person may do to a unit of an open lot. Each throws an InputError that says why not.
#pragma once

#include "reports/lots/decision.hpp"

namespace lcdrig {

/// Without spaces at either end.
std::string stated_reason(const std::string& typed);
std::string is_signed_off(const LotRecord& lot);

/// `reports` is the lot's folder of them. The unit must have passed a retest that made every check it failed.
Waiver waiver_for(const LotRecord& lot, const std::filesystem::path& reports, const std::string& serial,
                  const std::string& reason);

// These leave `number`, `made` and `by` to be filled in.
Amendment recording_of(const LotRecord& lot, const std::string& serial, const std::vector<Cosmetic>& defects);
Amendment withdrawal_of(const LotRecord& lot, const std::string& serial, const std::string& defect,
                        const std::string& reason);
Amendment correction_of(const LotRecord& lot, const std::string& serial, const std::string& corrected,
                        const std::string& reason);

}  // namespace lcdrig

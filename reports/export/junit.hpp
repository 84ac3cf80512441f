#pragma once

#include "reports/records/decode_record.hpp"
#include "reports/records/soak_record.hpp"

namespace lcdrig {

/// One test suite, and one test case a check. An unresolved check is skipped, and a warning passes,
/// unless the run was strict. A bench error is an <error>, and no check of that run is then a <failure>.
std::string to_junit(const UnitRecord& record);
std::string to_junit(const Soak& soak);
std::string to_junit(const DecodeRecord& record);

/// `junit`, which is one of those or empty, with one more test case that has an <error>.
std::string junit_with_error(std::string_view junit, std::string_view message);

}  // namespace lcdrig

#pragma once

#include "reports/records/unit_record.hpp"

namespace lcdrig {

/// The name of a record's files without their suffix. `attempt` counts from 1 until a name is free.
std::string report_stem(const UnitRecord& record, int attempt);
/// Writes the capture that the record names. One that cannot be written is left out.
void store_capture(UnitRecord& record, const std::filesystem::path& folder,
                   const std::optional<std::string>& capture);

}  // namespace lcdrig

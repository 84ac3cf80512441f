// A bench's checks against a reference module. They lie beside its file, so that every run finds them.
#pragma once

#include "reports/records/reference_record.hpp"

namespace lcdrig {

/// Oldest first. One that cannot be read is left out, and so never counts as done.
std::vector<ReferenceRecord> reference_checks_of(const std::filesystem::path& bench_file);
/// Returns its file. Throws BenchError.
std::filesystem::path log_reference_check(const std::filesystem::path& bench_file,
                                          const ReferenceRecord& check);

/// Says in `bench` when it last passed a check, and whether another is due.
void note_reference_check(const std::filesystem::path& bench_file, std::optional<std::chrono::days> interval,
                          BenchRecord& bench);

}  // namespace lcdrig

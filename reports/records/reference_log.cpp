#include "reports/records/reference_log.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"

namespace lcdrig {
namespace {

std::filesystem::path folder_of(std::filesystem::path bench_file) {
  return bench_file.replace_extension(".references");
}

}  // namespace

std::vector<ReferenceRecord> reference_checks_of(const std::filesystem::path& bench_file) {
  std::vector<ReferenceRecord> checks;
  std::error_code error;
  for (std::filesystem::directory_iterator file{folder_of(bench_file), error}, end; !error && file != end;
       file.increment(error)) {
    try {
      checks.push_back(load_json<ReferenceRecord>(file->path()));
    } catch (const InputError&) {
      continue;
    }
  }
  std::ranges::sort(checks, {}, &ReferenceRecord::started);
  return checks;
}

std::filesystem::path log_reference_check(const std::filesystem::path& bench_file,
                                          const ReferenceRecord& check) {
  return create_numbered(folder_of(bench_file) / check.started.substr(0, check.started.find('T')), ".json",
                         to_json(check));
}

void note_reference_check(const std::filesystem::path& bench_file, std::optional<std::chrono::days> interval,
                          BenchRecord& bench) {
  bool failed_since = false;
  for (const ReferenceRecord& check : reference_checks_of(bench_file)) {
    // The file may have served a simulated bench before the real one.
    if (check.bench.kind != bench.kind) continue;
    if (check.verdict == Verdict::pass) bench.reference_checked = check.started;
    if (check.verdict != Verdict::error) failed_since = check.verdict != Verdict::pass;
  }
  bench.reference_due = failed_since;
  if (!interval) return;
  // Stamps sort as the times do.
  const std::time_t oldest =
      std::chrono::system_clock::to_time_t(std::chrono::system_clock::now() - *interval);
  bench.reference_due =
      failed_since || bench.reference_checked < fmt::format("{:%FT%T}", fmt::gmtime(oldest));
}

}  // namespace lcdrig

#include "lcdrig/decode.hpp"

#include "rig/decode/decode_job.hpp"

namespace lcdrig::lab {

Decoded decode(const std::string& file, const DecodeOptions& options) {
  suggest_data_directory(options.data_directory);
  DecodeJob job;
  job.file = file;
  if (!options.model.empty()) job.model = options.model;
  if (!options.map.empty()) job.map = options.map;
  const DecodeRecord record = job.decode(true);
  Decoded decoded{record.verdict == Verdict::pass, {}, to_json(record)};
  for (const Check& check : record.checks) {
    if (check.outcome == Outcome::fail) decoded.failed_checks.push_back(check.id);
  }
  return decoded;
}

}  // namespace lcdrig::lab

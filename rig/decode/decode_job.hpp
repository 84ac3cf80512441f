#pragma once

#include "reports/clones/fingerprint.hpp"
#include "rig/bench/bench_options.hpp"
#include "rig/cli/folders.hpp"
#include "rig/decode/traffic.hpp"

namespace lcdrig {

/// One capture to decode, with the options of `lcdrig decode`.
class DecodeJob {
 public:
  Text file, model, controller, geometry, map, rate, bench, length, limit, against, rom;
  std::vector<std::string> expected;
  bool low_voltage = false, strict = false, no_timing = false;
  ProfileOptions profiles;

  /// `on_entry` sees the whole listing, however much of it the record keeps.
  [[nodiscard]] DecodeRecord decode(bool keep_listing,
                                    const std::function<void(const ListingEntry&)>& on_entry = {}) const;

 private:
  DecoderSettings choose_limits(const Catalog& catalog, DecodeRecord& record) const;
  std::optional<Fingerprint> measured_part(DecodeRecord& record) const;
  [[nodiscard]] Traffic open() const;
};

}  // namespace lcdrig

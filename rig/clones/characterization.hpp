#pragma once

#include "reports/clones/fingerprint.hpp"
#include "rig/unit/unit_run.hpp"

namespace lcdrig {

struct CharacterizationOptions {
  Text filter;
  /// A default run comes first, and a part that fails it or the thorough one is tested no further.
  bool fail_fast = false;
};

/// Measures the part in the socket, and gives it a thorough run. A faulty part gets a fingerprint too.
/// Throws InputError before anything is touched, and BenchError.
Fingerprint characterize_part(const Catalog& catalog, const Model& model, const BenchOptions& bench,
                              const CharacterizationOptions& options, const Progress& progress);

}  // namespace lcdrig

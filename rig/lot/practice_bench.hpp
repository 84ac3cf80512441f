#pragma once

#include "reports/lots/decision.hpp"
#include "rig/bench/bench_options.hpp"

namespace lcdrig {

/// The virtual bench with the module of that serial in it. Each serial is a module of its own, and the same
/// one at each test. `fault` is one of a module or of a bench.
BenchOptions practice_bench(BenchOptions bench, const Catalog& catalog, const Delivery& delivery,
                            const std::string& serial, const Text& fault);

}  // namespace lcdrig

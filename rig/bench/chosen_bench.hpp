#pragma once

#include <memory>

#include "fixtures/bench/bench.hpp"
#include "reports/records/bench_record.hpp"
#include "rig/bench/bench_options.hpp"

namespace lcdrig {

/// The bench that the options name. A virtual one runs for as long as this lasts.
class ChosenBench {
 public:
  /// Throws InputError, before anything is touched.
  ChosenBench(const BenchOptions& options, const Catalog& catalog, const Model& model,
              const Text& backlight = {});

  void leave_analyzer_out() { setup_.analyzer.reset(); }
  /// Throws BenchError.
  Bench& connect(const Controller& controller);
  /// Null until `connect` has succeeded.
  Bench* bench() { return bench_.get(); }
  [[nodiscard]] const BenchSetup& setup() const { return setup_; }
  [[nodiscard]] BenchKind kind() const;
  /// Switches the module off, and says what the bench was and did.
  BenchRecord finish();

 private:
  std::string origin_;
  Seconds patience_;
  std::optional<std::chrono::days> reference_interval_;
  std::vector<std::string> simulation_;
  std::unique_ptr<VirtualBench> virtual_bench_;
  BenchSetup setup_;
  std::unique_ptr<Bench> bench_;
};

}  // namespace lcdrig

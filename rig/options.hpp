// Options that several commands share.
#pragma once

#include <memory>

#include "decoders/profiles/catalog.hpp"
#include "fixtures/bench/bench.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "reports/records/bench_record.hpp"
#include "rig/command_line.hpp"

namespace lcdrig {

inline constexpr const char* kReportFolder = "lcdrig-reports";

struct ProfileOptions {
  std::vector<std::string> folders;

  Options options();
  [[nodiscard]] Catalog catalog() const { return Catalog{{folders.begin(), folders.end()}}; }
};

/// What is plugged into the virtual bench, and what watches it.
struct VirtualOptions {
  Text controller, oscillator, seed, rate, analyzer, circuit, load;
  std::vector<std::string> faults, traits, bench_faults;
  bool no_power_switch = false, no_current_sensor = false, camera = false;

  Options options();
  /// Those that were given, as on a command line.
  [[nodiscard]] std::vector<std::string> given() const;
  /// Throws InputError.
  [[nodiscard]] VirtualSetup setup(const Catalog& catalog, const Model& model,
                                   const Text& backlight = {}) const;
};

struct BenchOptions {
  std::string bench;
  Text wait;
  VirtualOptions simulation;

  Options options();
  [[nodiscard]] bool is_virtual() const { return bench == "virtual"; }
};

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
  std::vector<std::string> simulation_;
  std::unique_ptr<VirtualBench> virtual_bench_;
  BenchSetup setup_;
  std::unique_ptr<Bench> bench_;
};

/// The variant of a model's backlight with that name. Throws InputError.
const Backlight& backlight_named(const Model& model, std::string_view variant);

}  // namespace lcdrig

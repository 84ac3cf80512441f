#pragma once

#include "decoders/base/json.hpp"
#include "fixtures/bench/setup.hpp"

namespace lcdrig {

/// A BenchSetup as people write it.
struct BenchFile {
  static constexpr Format kFormat{"bench", 1, true};
  BenchSetup setup;
  /// How often it is to be checked against a reference module.
  std::optional<int> reference_days{};
};

void describe(Json& json, BenchFile& file);

/// The text of a bench file that may go to other people: it has no name, and no login for the camera.
std::string shareable(BenchSetup setup);

/// The slowest analyzer for which the fixture can stretch its pulses and still catch BF high.
inline constexpr Hertz kSlowestAnalyzer{1e6};

}  // namespace lcdrig

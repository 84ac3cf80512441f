#pragma once

#include <vector>

#include "decoders/hd44780/findings.hpp"
#include "decoders/hd44780/transfer.hpp"

namespace lcdrig {

/// Hitachi's waits after the first and the second of its three function sets.
inline constexpr std::array<Picos, 2> kInitWaits{4100us, 100us};

/// Holds each initialisation to Hitachi's, the only one that recovers from every state.
class InitChecks {
 public:
  /// Without a sample period, the waits are not judged.
  explicit InitChecks(std::optional<Picos> sample_period) : period_(sample_period) {}

  /// The next initialisation is a WS0010's, which recovers in a way of its own.
  void resynchronise() { resynchronised_ = true; }
  void check(const Transfer& transfer, Findings& findings);

 private:
  void check_waits(Findings& findings) const;

  std::optional<Picos> period_;
  bool running_ = false, resynchronised_ = false;
  std::vector<Span> resets_;
};

}  // namespace lcdrig

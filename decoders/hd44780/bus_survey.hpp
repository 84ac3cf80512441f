// What the start of a capture says about the bus as a whole, before any of it is decoded.
#pragma once

#include <vector>

#include "decoders/hd44780/line_fault.hpp"
#include "decoders/hd44780/strobe.hpp"

namespace lcdrig {

struct BusSurvey {
  Lines probed = 0;
  /// The host uses DB0-3, whether or not they are probed.
  bool eight_lines = false;
  /// The traffic looks like an LCD's, as it is or once `fault` is undone.
  bool plausible = false;
  /// How much so, in nats.
  double evidence = 0;
  std::optional<LineFault> fault{};
  /// The first write is a nibble without a partner.
  bool odd_start = false;

  /// The map was worked out from the traffic, which hides any exchange of lines.
  bool inferred = false;
  /// Where the channels' names and the traffic disagree about the control lines: how.
  std::string misnamed{};
};

/// Looks at the first few hundred writes.
class BusSurveyor {
 public:
  explicit BusSurveyor(Lines probed);
  BusSurveyor(const BusSurveyor&) = delete;
  BusSurveyor& operator=(const BusSurveyor&) = delete;
  ~BusSurveyor() = default;

  /// False once it has seen enough.
  bool add(std::span<const Edge> edges);
  BusSurvey finish();

  struct Write {
    Picos rise{}, fall{};
    std::uint8_t data = 0;
    bool rs = false, after_read = false;
  };

 private:
  void take(const Strobe& strobe);

  Lines probed_;
  StrobeFinder finder_;
  std::vector<Write> writes_;
  std::size_t edges_ = 0, strobes_ = 0, unsteady_ = 0;
  bool after_read_ = false, low_half_known_;
};

BusSurvey survey_bus(std::span<const Edge> edges, Lines probed);

}  // namespace lcdrig

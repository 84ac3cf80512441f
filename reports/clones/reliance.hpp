// Holds a product's traffic against a measured part.
#pragma once

#include "decoders/hd44780/capture_decoder.hpp"
#include "reports/clones/fingerprint.hpp"

namespace lcdrig {

/// Adds one finding to a check, keeping the first few.
void add_finding(Check& check, Outcome outcome, Span span, Explanation explanation);

/// The terminal lists no occurrences of an unresolved check, so this moves the first into its message.
void explain_if_unresolved(Check& check);

/// Finds the transfers that come while a part with these execution times is still busy.
class LostWrites {
 public:
  LostWrites(const std::map<Operation, Duration>& execution, std::string id)
      : execution_(execution), check_{std::move(id)} {}

  /// `latched` is when its first and last pulse really fell. False if it is lost.
  bool add(const Transfer& transfer, Span latched, Picos uncertainty);
  [[nodiscard]] Check check() const;

 private:
  const std::map<Operation, Duration>& execution_;
  Check check_;
  /// What is being executed, and since when.
  std::optional<std::pair<Operation, Picos>> busy_;
};

/// The checks `against.*`: bus timing, waits, and each behaviour that the traffic relies on.
class Reliance {
 public:
  Reliance(Fingerprint part, DecoderSettings settings, const BusSurvey& survey);

  void add(std::span<const Edge> edges) { decoder_.add(edges); }
  std::vector<Check> finish();

 private:
  void follow(const Transfer& transfer, const ControllerState& state);
  /// Notes a quirk that decides where the next data goes.
  void follow_address(const Transfer& transfer, const ControllerState& state);
  void relies_on(Quirk quirk, const Transfer& transfer);
  [[nodiscard]] Check timing_check(Interval interval, const Threshold& threshold) const;

  Fingerprint part_;
  Picos period_;
  LostWrites lost_;
  std::map<Quirk, Check> behaviours_;
  /// What the next data access would rely on.
  std::optional<Quirk> pending_;
  std::optional<Transfer> previous_;
  bool in_start_up_ = false;
  CaptureDecoder decoder_;
};

}  // namespace lcdrig

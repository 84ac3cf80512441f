#pragma once

#include <algorithm>

#include "suites/sequences/examination.hpp"

namespace lcdrig::sequences {

struct Counterexample {
  /// "after Set CGRAM Address 0x12, Clear, the next write goes to CGRAM".
  std::string text;
  /// The acts that the text names.
  Acts acts;
  Deviation::Kind kind = Deviation::Kind::data;
  Symptom::About about = Symptom::About::step;
  enum class Proof : std::uint8_t {
    /// The part did not fail in the same way again.
    intermittent,
    /// It fails again, but only after much that the text leaves out.
    repeats,
    /// The acts alone make it fail, every time.
    shrunk,
  };
  Proof proof = Proof::shrunk;

  [[nodiscard]] bool needs_awkward_strobes() const {
    return proof == Proof::shrunk &&
           std::ranges::any_of(acts, [](Act act) { return act.awkward || act.polled_awkwardly; });
  }
  /// The check or group of checks that such a fault goes by, as Diagnosis::cause has it.
  [[nodiscard]] std::string cause() const;
};

/// Finds a few acts that show the same part to be wrong, by trying them on it.
Counterexample shrink(Player& player, const Rules& rules, const Chapter& chapter, const Deviation& deviation);

}  // namespace lcdrig::sequences

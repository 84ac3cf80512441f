#pragma once

#include <algorithm>

#include "suites/sequences/examination.hpp"

namespace lcdrig::sequences {

struct Counterexample {
  /// "after Set CGRAM Address 0x12, Clear, the next write goes to CGRAM".
  std::string text;
  /// The acts that the text names.
  Acts acts;
  /// Nothing if the part did not do it again.
  std::optional<Symptom::About> about;

  [[nodiscard]] bool needs_awkward_strobes() const {
    return about && std::ranges::any_of(acts, [](Act act) { return act.awkward || act.polled_awkwardly; });
  }
};

/// Finds a few acts that show the same part to be wrong, by trying them on it.
Counterexample shrink(Player& player, const Rules& rules, const Chapter& chapter, const Deviation& deviation);

}  // namespace lcdrig::sequences

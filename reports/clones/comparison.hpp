#pragma once

#include "reports/clones/fingerprint.hpp"

namespace lcdrig {

struct Difference {
  std::string id, reference, candidate;
  bool can_break = false;
  /// The kind of host that it breaks, or why it breaks none.
  std::string effect;
  /// The shortest traffic known to show it. Empty if it needs none.
  std::string sequence;
};

struct Comparison {
  static constexpr Format kFormat{"comparison", 1};

  Verdict verdict = Verdict::pass;
  /// Something was not compared, and the notes say what.
  bool partial = false;
  Tool tool;
  /// Those that can break a host come first.
  std::vector<Difference> differences;
  /// The characters that the two ROMs draw differently. Those that hosts use most come first.
  std::vector<GlyphDifference> glyphs;
  std::vector<std::string> notes;
  std::vector<Fingerprint> reference, candidate;

  [[nodiscard]] bool simulated() const;
  [[nodiscard]] std::string conclusion() const;
};

/// Holds the worst candidate against the worst reference: a host that works with every reference unit should
/// work with every candidate. Neither side is empty.
Comparison compare(std::vector<Fingerprint> reference, std::vector<Fingerprint> candidate);

/// The step of `compare` that adds what the conformance cases found on the two sides. It makes the verdict
/// `inconclusive` if too little was tried.
void compare_runs(Comparison& result);

/// The step that holds the character ROMs against each other, where cameras have read them.
void compare_roms(Comparison& result);

/// The traffic with which `characterize` finds a part's response.
std::string_view probe_sequence(Quirk quirk);

/// Which of the known controllers, and of the user's own known parts, the measurements do not contradict.
Identification identify(const Fingerprint& part, const std::vector<Controller>& controllers,
                        const std::vector<Fingerprint>& known);

void describe(Json& json, Comparison& comparison);

}  // namespace lcdrig

// Two photographs of opposite patterns, in which every dot should have switched.
#pragma once

#include "decoders/glass/glass_record.hpp"

namespace lcdrig {

struct PhotographPair {
  const Picture& first;
  const Picture& second;
  DotGrid in_first{}, in_second{};
  /// Whole cells at an edge do not switch, and nothing shows at which edge.
  bool place_in_doubt = false;

  /// Finds the grids of two checkerboards, taking the glass to be the more nearly upright way round.
  /// Throws InputError if there are none, or the glass is not all in the pictures.
  void find(GlassShape shape);
  /// Throws InputError if the patterns are not opposite, or one picture is upside down.
  [[nodiscard]] std::vector<WrongDot> wrong_dots(bool negative) const;
};

}  // namespace lcdrig

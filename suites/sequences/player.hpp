#pragma once

#include <optional>

#include "decoders/base/units.hpp"
#include "suites/sequences/act.hpp"

namespace lcdrig::sequences {

/// What the part made of one act.
struct Answer {
  std::uint8_t data = 0;
  /// Of a status read, or the last of the poll.
  std::uint8_t status = 0;
  /// BF was certainly still high this long after the act. Zero if it was never seen high.
  Picos still_busy{};
  /// BF was certainly low by then. Nothing if it was not watched from the start.
  std::optional<Picos> ready_by;
  /// An awkward status read gave BF low, and an ordinary one after it gave BF high.
  bool flag_misread = false;
};

class Player {
 public:
  virtual ~Player() = default;
  /// Initialises the part from whatever state it is in, and plays the chapter. If BF does not fall after an
  /// act, that act's answer is the last. There is none if that happens during the initialisation.
  virtual std::vector<Answer> play(const Chapter& chapter) = 0;
  /// How it makes this act's strobes: "RS hold is 62 ns, though ...". Nothing if they are ordinary, as they
  /// are for a stress that it cannot make.
  [[nodiscard]] virtual std::optional<std::string> strobes_of(Act /*act*/, Width /*width*/) const {
    return std::nullopt;
  }
};

}  // namespace lcdrig::sequences

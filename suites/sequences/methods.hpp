// Which chapters a run plays.
#pragma once

#include "suites/sequences/specification.hpp"

namespace lcdrig::sequences {

enum class Method : std::uint8_t {
  every_code_and_byte,
  every_start,
  random_walk,
  every_four_mode_bits,
  every_code_after_every_kind,
  every_address_step,
  long_walk,
  /// The cases of BusTiming have this one.
  every_interval,
};
constexpr auto names(Method) {
  return spelled("EveryCodeAndByte", "EveryStart", "RandomWalk", "EveryFourModeBits",
                 "EveryCodeAfterEveryKind", "EveryAddressStep", "LongWalk", "EveryStrobeInEveryMode");
}

constexpr bool only_if_thorough(Method method) { return method > Method::random_walk; }

/// Those for the 8-bit bus never leave it. Those for the 4-bit bus also go from one width to the other.
std::vector<Chapter> chapters_of(Method method, Width width, const Dialect& dialect);

}  // namespace lcdrig::sequences

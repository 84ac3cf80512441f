#pragma once

#include <cstdint>

namespace lcdrig {

/// How often ordinary LCD traffic writes this byte: rough shares that add up to one for each level of RS.
/// It only ever chooses between readings of the same strobes.
double likelihood(bool rs, std::uint8_t byte);

/// The log of how much likelier than chance that byte is, in nats.
double evidence(bool rs, std::uint8_t byte);
/// Whether a byte with that high half can be a row of a custom character, or its address. Those are rare in
/// traffic as a whole, but come by the dozen when they come.
constexpr bool may_define_glyph(bool rs, int nibble) { return rs ? nibble <= 1 : nibble >> 2 == 1; }
/// As `evidence`, for a byte of which only the high half was seen.
double evidence_of_high_half(bool rs, int nibble);

}  // namespace lcdrig

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "decoders/base/enums.hpp"

namespace lcdrig {

/// Stands for a cell that was never seen.
inline constexpr char32_t kUnknownCell = U'░';

/// The character ROM: Japanese or European. They agree from 0x20 to 0x7D, except at 0x5C.
enum class Rom : std::uint8_t { a00, a02 };
constexpr auto names(Rom) { return spelled("A00", "A02"); }

/// A code as Unicode, one column wide. Custom characters are ⓪ to ⑦.
char32_t character(std::optional<std::uint8_t> code, Rom rom = Rom::a00);
std::string character_text(std::optional<std::uint8_t> code, Rom rom = Rom::a00);

/// Respells text as `character` would: katakana becomes half-width, with separate voicing marks, and a
/// Cyrillic letter that A02 shares with Latin becomes that.
std::u32string as_displayed(std::u32string_view text);

}  // namespace lcdrig

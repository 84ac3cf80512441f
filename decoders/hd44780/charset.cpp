#include "decoders/hd44780/charset.hpp"

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

constexpr char32_t kHalfWidthKatakana = 0xFF61;
constexpr std::u32string_view kCustom = U"⓪①②③④⑤⑥⑦";
constexpr std::u32string_view kFromE0 = U"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπẍy千万円÷ █";
/// Codes 0xA1 to 0xDF, as they are usually typed.
constexpr std::u32string_view kFullWidth =
    U"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモ"
    U"ヤユヨラリルレロワン゛゜";
constexpr std::u32string_view kVoiced = U"ガギグゲゴザジズゼゾダヂヅデドバビブベボ";
constexpr std::u32string_view kHalfVoiced = U"パピプペポ";
static_assert(kFromE0.size() == 32 && kFullWidth.size() == 63);

/// A02 is Latin-1 but for these.
constexpr std::u32string_view kEuropeanFrom10 = U"▶◀“”⇈⇊●↲↑↓→←≤≥▲▼";
constexpr std::u32string_view kEuropeanFrom7F = U"⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ⍾θΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧μ¶·ω";
constexpr std::u32string_view kCyrillicTwins = U"АВЕКМНОРСТХ", kLatinTwins = U"ABEKMHOPCTX";
static_assert(kEuropeanFrom10.size() == 16 && kEuropeanFrom7F.size() == 0xB9 - 0x7F);

char32_t european(char32_t code) {
  if (code < 0x20) return kEuropeanFrom10[code - 0x10];
  return code >= 0x7F && code < 0xB9 ? kEuropeanFrom7F[code - 0x7F] : code;
}

}  // namespace

char32_t character(std::optional<std::uint8_t> code, Rom rom) {
  if (!code) return kUnknownCell;
  const char32_t number = *code;
  if (number < 0x10) return kCustom[number % 8];
  if (rom == Rom::a02) return european(number);
  if (number == 0x5C) return U'¥';
  if (number == 0x7E) return U'→';
  if (number == 0x7F) return U'←';
  if (number == 0xDF) return U'°';  // The half-voicing mark, which every thermometer uses as a degree sign.
  if (number >= 0xE0) return kFromE0[number - 0xE0];
  if (number > 0xA0) return kHalfWidthKatakana + (number - 0xA1);
  return number >= 0x20 && number < 0x80 ? number : U' ';
}

std::string character_text(std::optional<std::uint8_t> code, Rom rom) {
  return to_utf8(std::u32string(1, character(code, rom)));
}

std::u32string as_displayed(std::u32string_view text) {
  std::u32string spelled;
  for (const char32_t c : text) {
    // Unicode puts each voiced kana one after its plain form, and each half-voiced one two after.
    if (kVoiced.find(c) != std::u32string_view::npos) {
      spelled += {static_cast<char32_t>(c - 1), U'゛'};
    } else if (kHalfVoiced.find(c) != std::u32string_view::npos) {
      spelled += {static_cast<char32_t>(c - 2), U'゜'};
    } else {
      spelled += c;
    }
  }
  for (char32_t& c : spelled) {
    if (const auto at = kFullWidth.find(c); at != std::u32string_view::npos) {
      c = character(static_cast<std::uint8_t>(0xA1 + at));
    }
    if (const auto at = kCyrillicTwins.find(c); at != std::u32string_view::npos) c = kLatinTwins[at];
    if (c == U'ﾟ') c = U'°';
    if (c == U'µ') c = U'μ';
  }
  return spelled;
}

}  // namespace lcdrig

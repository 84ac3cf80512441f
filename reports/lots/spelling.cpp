#include "reports/lots/spelling.hpp"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <memory>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

bool is_blank(char32_t c) { return g_unichar_isspace(c) != 0; }

bool cannot_be_seen(char32_t c) {
  // Joiners, fillers and blanks that Unicode counts as marks, letters or symbols.
  constexpr std::u32string_view kOthers = U"\u034F\u115F\u1160\u17B4\u17B5\u2800\u3164\uFFA0";
  const bool selects_a_variant =
      (c >= 0x180B && c <= 0x180F) || (c >= 0xFE00 && c <= 0xFE0F) || (c >= 0xE0000 && c <= 0xE0FFF);
  const GUnicodeType type = g_unichar_type(c);
  return type == G_UNICODE_CONTROL || type == G_UNICODE_FORMAT || selects_a_variant ||
         kOthers.find(c) != std::u32string_view::npos;
}

/// The length of what a key such as an arrow sends, or 0 if `text` does not start with that.
std::size_t key_code_length(std::u32string_view text) {
  if (text.starts_with(U"\x1bO") && text.size() > 2) return 3;
  if (!text.starts_with(U"\x1b[")) return 0;
  const std::size_t last = text.find_first_not_of(U"0123456789;?", 2);
  return last == std::u32string_view::npos ? 0 : last + 1;
}

std::string taken_from_glib(gchar* text) {
  const std::unique_ptr<gchar, decltype(&g_free)> owner{text, &g_free};
  return text == nullptr ? "" : text;
}

/// In lower case, with accents apart from their letters.
std::u32string taken_apart(std::string_view text) {
  const auto normal = [](const std::string& utf8) {
    return taken_from_glib(g_utf8_normalize(utf8.c_str(), -1, G_NORMALIZE_NFKD));
  };
  std::u32string letters =
      to_utf32(normal(taken_from_glib(g_utf8_casefold(normal(visible_text(text)).c_str(), -1))));
  // Cyrillic and Greek letters whose capitals are Latin ones to the eye, the dotless i, and the minus sign.
  constexpr std::u32string_view kForeign = U"авекмнорстхіјѕαβεζηικμνορτυχı\u2212";
  constexpr std::u32string_view kLatin = U"abekmhopctxijsabezhikmnoptyxi-";
  static_assert(kForeign.size() == kLatin.size());
  for (char32_t& c : letters) {
    if (const std::size_t at = kForeign.find(c); at != std::u32string_view::npos) c = kLatin[at];
    if (g_unichar_type(c) == G_UNICODE_DASH_PUNCTUATION) c = '-';
  }
  // A Turkish keyboard's capital of i keeps its dot.
  for (std::size_t at = 0; (at = letters.find(U"i\u0307", at)) != std::u32string::npos;)
    letters.erase(at + 1, 1);
  return letters;
}

}  // namespace

std::string visible_text(std::string_view text) {
  const std::u32string all = to_utf32(text);
  std::u32string seen;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (const std::size_t length = key_code_length(std::u32string_view{all}.substr(i)); length > 0) {
      i += length - 1;
    } else if (is_blank(all[i])) {
      seen += U' ';
    } else if (!cannot_be_seen(all[i])) {
      seen += all[i];
    }
  }
  return std::string{trim(to_utf8(seen))};
}

std::string typed_text(std::string_view text, std::string_view what) {
  constexpr std::size_t kLongest = 1000;
  text = trim(text);
  if (text.size() > kLongest) throw InputError(fmt::format("{} is longer than {} bytes", what, kLongest));
  if (!is_utf8(text)) {
    throw InputError(fmt::format("{} {} is not UTF-8: check the scanner's or terminal's character set", what,
                                 quote(text)));
  }
  return visible_text(text);
}

std::string folded(std::string_view text) {
  const bool plain = std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; });
  std::string key = plain ? lower(text) : to_utf8(taken_apart(text));
  std::erase(key, ' ');
  return key;
}

std::vector<std::u32string> bare_words(std::string_view text) {
  std::vector<std::u32string> words(1);
  for (const char32_t c : taken_apart(text)) {
    if (g_unichar_isalnum(c) != 0) {
      words.back() += c;
    } else if (g_unichar_ismark(c) == 0 && !words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

}  // namespace lcdrig

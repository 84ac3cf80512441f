#include "decoders/hd44780/usage/utf8_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kLongestWord = 96;

/// Latin, Greek, Cyrillic, common symbols, kana and kanji, and emoji.
bool is_in_common_use(char32_t c) {
  constexpr std::u32string_view kSigns = U"¡£¥§©«®°±²³µ·º»¼½¿";
  return kSigns.find(c) != std::u32string_view::npos || (c >= 0xC0 && c < 0x180) ||
         (c >= 0x391 && c < 0x460) || (c >= 0x2010 && c < 0x2800) || (c >= 0x3000 && c < 0xA000) ||
         (c >= 0xFF00 && c < 0xFFA0) || (c >= 0x1F300 && c < 0x1FB00);
}

}  // namespace

void Utf8Watch::add(std::uint8_t code, Span span) {
  any_ = any_ || code != ' ';
  if (code < 0x80) {
    if (!word_.empty()) judge_word(code);
    before_ = code;
    return;
  }
  if (word_.empty()) span_ = span;
  span_.end = span.end;
  if (word_.size() < kLongestWord) word_ += static_cast<char>(code);
}

void Utf8Watch::judge_word(std::uint8_t after) {
  // A host that counts bytes cuts its last character short at the end of the row.
  std::u32string text = to_utf32(word_);
  if (text.size() > 2 && text.back() == 0xFFFD) text.pop_back();
  const bool blank_in_a00 =
      std::ranges::any_of(word_, [](char c) { return static_cast<std::uint8_t>(c) <= 0xA0; });
  const bool inside_text = std::isalnum(before_) != 0 || std::isalnum(after) != 0;
  if (word_.find_first_not_of('\xFF') == std::string::npos || word_ == "\xDF") {
    // Bars and degree signs are written by their codes, in any program.
  } else if (!std::ranges::all_of(text, is_in_common_use)) {
    ++invalid_;
  } else if ((blank_in_a00 || inside_text || text.size() > 2 || text == U"°") && valid_++ == 0) {
    first_ = to_utf8(text);
    first_span_ = span_;
  }
  word_.clear();
}

void Utf8Watch::finish(Findings& findings) {
  interrupt();
  if (!any_) return;
  findings.expect(valid_ <= 3 * invalid_, CheckId::utf8, Outcome::warn, first_span_, [&] {
    return Explanation{fmt::format("{} is sent as UTF-8, in {} bytes", quote(first_), first_.size()),
                       "each such character shows as two or three wrong ones",
                       "send the ROM's own code, such as 0xDF for ° in A00, or define a custom character"};
  });
}

}  // namespace lcdrig

#pragma once

#include <string>

#include "decoders/hd44780/findings.hpp"

namespace lcdrig {

/// `usage.utf8`. Katakana can be valid UTF-8 by chance, so it warns only if nearly all codes above 0x7F are.
class Utf8Watch {
 public:
  void add(std::uint8_t code, Span span);
  /// The next character goes somewhere else.
  void interrupt() { add(' ', {}); }
  void finish(Findings& findings);

 private:
  void judge_word(std::uint8_t after);

  /// Codes above 0x7F that came in a row, and the one before them.
  std::string word_;
  std::uint8_t before_ = ' ';
  Span span_, first_span_;
  std::string first_;
  std::uint64_t valid_ = 0, invalid_ = 0;
  bool any_ = false;
};

}  // namespace lcdrig

// Text as people and scanners give it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

/// Without characters that cannot be seen, a terminal's key codes, and spaces at either end.
std::string visible_text(std::string_view text);
/// The same. Throws an InputError that names `what` unless it is UTF-8 of at most 1000 bytes.
std::string typed_text(std::string_view text, std::string_view what);
/// What texts that read alike have in common, whatever their letter case, spaces, kind of dash, width of
/// letters, or the alphabet of a letter such as A. Only for comparing.
std::string folded(std::string_view text);
/// Its runs of letters and digits, folded and without accents.
std::vector<std::u32string> bare_words(std::string_view text);

}  // namespace lcdrig

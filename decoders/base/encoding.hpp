// Files that people write, in whatever encoding their editor chose.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lcdrig {

/// `bytes` as UTF-8 without a byte-order mark. They may be UTF-8, UTF-16 with or without a mark, or UTF-32
/// with one. Anything else is in the Windows code page that $LCDRIG_CODE_PAGE names, by default 1252.
/// Throws InputError for what is no text, or does not look like that default.
std::string decode_text(std::string_view bytes);

/// The same for a file of up to `largest` bytes. The InputError names the file.
std::string read_text_file(const std::filesystem::path& file, std::size_t largest);

}  // namespace lcdrig

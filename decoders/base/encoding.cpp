#include "decoders/base/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>
#include <vector>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

using namespace std::string_view_literals;

constexpr int kWesternCodePage = 1252;

/// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
constexpr std::array<std::pair<std::string_view, const char*>, 5> kByteOrderMarks{
    {{"\xEF\xBB\xBF"sv, "UTF-8"},
     {"\xFF\xFE\0\0"sv, "UTF-32LE"},
     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
     {"\xFF\xFE"sv, "UTF-16LE"},
     {"\xFE\xFF"sv, "UTF-16BE"}}};

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> converted(std::string_view bytes, const std::string& encoding) {
  std::string source{bytes};
  std::string result((4 * bytes.size()) + 4, '\0');
  iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(
        fmt::format("this system cannot read the encoding {}; save the file as UTF-8", quote(encoding)));
  }
  char* in = source.data();
  char* out = result.data();
  std::size_t unread = source.size();
  std::size_t room = result.size();
  ::iconv(converter, &in, &unread, &out, &room);
  // Some code pages hold a letter back in case an accent follows.
  ::iconv(converter, nullptr, nullptr, &out, &room);
  ::iconv_close(converter);
  if (unread > 0) return std::nullopt;
  result.resize(result.size() - room);
  return result;
}

/// In UTF-16 each ASCII character has a zero byte, always on the same side. No other text has any.
const char* unmarked_utf16(std::string_view bytes) {
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    if (bytes[i] != 0 && bytes[i + 1] == 0) ++little;
    if (bytes[i] == 0 && bytes[i + 1] != 0) ++big;
  }
  if (16 * std::max(little, big) <= bytes.size() || 4 * std::min(little, big) > std::max(little, big))
    return nullptr;
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

std::string from_unicode(std::string_view bytes, std::string_view encoding) {
  constexpr std::size_t kLongestWithoutAscii = 200;
  const bool mismarked = encoding != "UTF-8" && bytes.size() > kLongestWithoutAscii &&
                         bytes.find('\0') == std::string_view::npos;
  auto text = mismarked ? std::nullopt : converted(bytes, std::string{encoding});
  if (!text) {
    throw InputError(
        fmt::format("it starts as {}, but is cut short or damaged; save it again as UTF-8", encoding));
  }
  return std::move(*text);
}

/// The stretches of bytes that are not ASCII.
std::vector<std::string_view> foreign_runs(std::string_view bytes) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  std::vector<std::string_view> runs;
  for (const char* end = bytes.begin(); end != bytes.end();) {
    const char* start = std::find_if_not(end, bytes.end(), is_ascii);
    end = std::find_if(start, bytes.end(), is_ascii);
    if (start != end) runs.emplace_back(start, end);
  }
  return runs;
}

/// Quicker than `is_utf8` on a profile, which is read at every start.
bool is_valid_utf8(std::string_view bytes) { return std::ranges::all_of(foreign_runs(bytes), is_utf8); }

/// Western text has its accents singly or in pairs. Cyrillic, Greek and Asian text has long runs of such
/// bytes.
void refuse_unless_western(std::string_view bytes) {
  constexpr std::size_t kLongestWesternRun = 4;
  const auto runs = foreign_runs(bytes);
  if (std::ranges::any_of(
          runs, [](std::string_view run) { return run.size() > kLongestWesternRun && !is_utf8(run); }) ||
      std::ranges::any_of(runs, is_utf8)) {
    throw InputError(
        "it is only partly UTF-8, or in a code page that cannot be told from its bytes; save it as UTF-8, or "
        "set LCDRIG_CODE_PAGE to its code page, such as 1251 or 936");
  }
}

std::string from_code_page(std::string_view bytes) {
  const char* setting = std::getenv("LCDRIG_CODE_PAGE");
  std::string page{trim(setting == nullptr ? "" : setting)};
  if (page.empty()) {
    refuse_unless_western(bytes);
    page = std::to_string(kWesternCodePage);
  }
  if (parse_integer(page)) page.insert(0, "CP");
  auto text = converted(bytes, page);
  if (!text) {
    throw InputError(
        fmt::format("it is neither UTF-8 nor {}; save it as UTF-8, or set LCDRIG_CODE_PAGE to its code page, "
                    "such as 1250",
                    printable(page)));
  }
  return std::move(*text);
}

std::string in_utf8(std::string_view bytes) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) return from_unicode(bytes.substr(mark.size()), encoding);
  }
  if (bytes.find('\0') == std::string_view::npos)
    return is_valid_utf8(bytes) ? std::string{bytes} : from_code_page(bytes);
  const char* encoding = unmarked_utf16(bytes);
  return encoding != nullptr ? from_unicode(bytes, encoding) : std::string{bytes};
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::string text = in_utf8(bytes);
  // Some Windows programs end a file with zeros, or with Ctrl-Z.
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);
  if (text.find('\0') != std::string::npos || !is_valid_utf8(text))
    throw InputError("it is no text file; save it as plain text in UTF-8");
  return text;
}

std::string read_text_file(const std::filesystem::path& file, std::size_t largest) {
  const std::string bytes = read_file(file, largest);
  try {
    return decode_text(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", printable(file.native()), error.what()));
  }
}

}  // namespace lcdrig

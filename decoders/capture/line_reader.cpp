#include "decoders/capture/line_reader.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "decoders/base/error.hpp"

namespace lcdrig {

LineReader::LineReader(Descriptor fd) : bytes_(std::move(fd)) {
  using namespace std::string_view_literals;
  std::array<char, 4> head{1, 1, 1, 1};
  bytes_.read(head);
  const std::string_view mark{head.data(), head.size()};
  if (mark == "\xFF\xFE\0\0"sv || mark == "\0\0\xFE\xFF"sv) {
    width_ = start_ = 4;
  } else if (mark.starts_with("\xFF\xFE") || mark.starts_with("\xFE\xFF")) {
    width_ = start_ = 2;
  } else if (mark.starts_with("\xEF\xBB\xBF")) {
    start_ = 3;
  } else if ((mark[0] == 0) != (mark[1] == 0) && (mark[0] == 0) == (mark[2] == 0) &&
             (mark[1] == 0) == (mark[3] == 0)) {
    width_ = 2;  // Without a mark, the zero half of each ASCII character gives UTF-16 away.
  }
  big_endian_ = mark[0] == 0 || mark[0] == '\xFE';
  rewind();
}

void LineReader::rewind() {
  std::array<char, 4> mark{};
  bytes_.rewind();
  bytes_.read(std::span{mark}.first(start_));
  unconverted_.clear();
  text_.clear();
  position_ = number_ = 0;
  after_carriage_return_ = false;
}

void LineReader::refuse(std::string_view problem) const {
  throw InputError(fmt::format("line {}: {}", number_, problem));
}

void LineReader::append_wide(std::string_view raw) {
  const std::string encoding = fmt::format("UTF-{}{}", 8 * width_, big_endian_ ? "BE" : "LE");
  iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw InputError("this system cannot convert " + encoding);
  std::string input = unconverted_.append(raw);
  std::string output(2 * input.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t in_left = input.size();
  std::size_t out_left = output.size();
  ::iconv(converter, &in, &in_left, &out, &out_left);
  ::iconv_close(converter);
  if (in_left == input.size() || in_left >= 4) {
    throw InputError(fmt::format("the file is truncated or corrupt: byte {} is not {}",
                                 bytes_.position() - in_left, encoding));
  }
  text_.append(output.data(), out);
  unconverted_.assign(in, in_left);
}

bool LineReader::fill() {
  text_.erase(0, std::exchange(position_, 0));
  std::array<char, std::size_t{1} << 16> buffer;
  const std::string_view raw{buffer.data(), bytes_.read(buffer)};
  if (raw.empty() && unconverted_.empty()) return false;
  if (width_ == 1) {
    text_ += raw;
  } else {
    append_wide(raw);
  }
  return true;
}

std::optional<std::string_view> LineReader::next() {
  if (position_ == text_.size() && !fill()) return std::nullopt;
  if (std::exchange(after_carriage_return_, false) && text_[position_] == '\n') {
    if (++position_ == text_.size() && !fill()) return std::nullopt;
  }
  ++number_;
  std::size_t length = 0;
  for (bool more = true; more;) {
    const std::string_view rest = std::string_view{text_}.substr(position_);
    const auto* const end = std::find_if(rest.begin() + length, rest.end(),
                                         [](char c) { return c == '\n' || c == '\r' || c == 0; });
    length = static_cast<std::size_t>(end - rest.begin());
    if (length > kLongestLine) refuse("is longer than the limit of 1 MiB");
    more = end == rest.end() && fill();
  }
  const std::string_view line = std::string_view{text_}.substr(position_, length);
  position_ += length;
  if (position_ < text_.size()) {
    if (text_[position_] == 0)
      refuse("holds a zero byte: the file is corrupt, or no .sr, .dsl, CSV or VCD capture");
    after_carriage_return_ = text_[position_++] == '\r';
  }
  return line;
}

}  // namespace lcdrig

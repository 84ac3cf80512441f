#include "decoders/base/json_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "decoders/base/text.hpp"

namespace lcdrig {

void JsonWriter::new_line(std::size_t depth) {
  out_ += '\n';
  out_.append(2 * depth, ' ');
}

void JsonWriter::break_lines() {
  levels_.back().one_line = false;
  const std::size_t first = items_.front();
  const std::string line = out_.substr(first);
  out_.resize(first);
  for (std::size_t i = 0; i < items_.size(); ++i) {
    new_line(levels_.size());
    // Leaves out the space after each comma.
    const std::size_t length = i + 1 < items_.size() ? items_[i + 1] - items_[i] - 1 : std::string::npos;
    out_.append(line, items_[i] - first, length);
  }
}

void JsonWriter::open(char bracket) {
  if (!levels_.empty() && levels_.back().one_line) break_lines();
  items_.clear();
  out_ += bracket;
  levels_.push_back({.closing = bracket == '[' ? ']' : '}', .one_line = !levels_.empty()});
}

void JsonWriter::close() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.one_line) new_line(levels_.size());
  out_ += level.closing;
}

void JsonWriter::item() {
  Level& level = levels_.back();
  if (!std::exchange(level.empty, false)) out_ += level.one_line ? ", " : ",";
  if (level.one_line) {
    items_.push_back(out_.size());
  } else {
    new_line(levels_.size());
  }
}

void JsonWriter::key(std::string_view name) {
  item();
  text(name);
  out_ += ':';
  out_ += ' ';
}

void JsonWriter::text(std::string_view value) {
  const auto plain = [](char c) { return c >= ' ' && c < 0x7F && c != '"' && c != '\\'; };
  out_ += '"';
  if (std::ranges::all_of(value, plain)) {
    out_ += value;
  } else {
    constexpr std::string_view kNamed = "\"\\\b\f\n\r\t", kNames = "\"\\bfnrt", kHex = "0123456789abcdef";
    for (const char c : to_utf8(to_utf32(value))) {
      const auto code = static_cast<unsigned char>(c);
      if (const auto at = kNamed.find(c); at != std::string_view::npos) {
        out_ += {'\\', kNames[at]};
      } else if (code < ' ') {
        out_ += {'\\', 'u', '0', '0', kHex[code / 16], kHex[code % 16]};
      } else {
        out_ += c;
      }
    }
  }
  out_ += '"';
}

void JsonWriter::integer(std::int64_t value) {
  std::array<char, 24> digits{};
  out_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

void JsonWriter::number(double value) {
  if (!std::isfinite(value) || value == 0) {
    out_ += '0';
    return;
  }
  std::array<char, 32> digits{};
  out_.append(digits.data(),
              std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 13).ptr);
}

std::string JsonWriter::finish() && {
  out_ += '\n';
  if (out_.size() < out_.capacity() / 16) out_.shrink_to_fit();
  return std::move(out_);
}

}  // namespace lcdrig

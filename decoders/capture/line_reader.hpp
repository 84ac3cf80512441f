#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "decoders/capture/byte_stream.hpp"

namespace lcdrig {

/// Streams a text file as UTF-8 lines, whatever its packing, byte-order mark and line ends. Failures are
/// InputErrors.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{1} << 20;

  explicit LineReader(Descriptor fd);

  /// The next line without its end, valid until the next call.
  std::optional<std::string_view> next();
  void rewind();
  /// Of the line that `next` gave last, counted from 1.
  [[nodiscard]] std::size_t number() const { return number_; }
  /// Throws an InputError that names that line.
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  bool fill();
  void append_wide(std::string_view raw);

  ByteStream bytes_;
  /// Bytes a code unit: 1, 2 or 4.
  std::size_t width_ = 1;
  bool big_endian_ = false;
  std::size_t start_ = 0;
  std::string text_;
  /// The first bytes of a wide character whose rest has not been read yet.
  std::string unconverted_;
  std::size_t position_ = 0, number_ = 0;
  bool after_carriage_return_ = false;
};

}  // namespace lcdrig

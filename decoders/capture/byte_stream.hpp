#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "decoders/base/files.hpp"

struct gzFile_s;

namespace lcdrig {

/// The bytes of a file, unpacked on the way if it is gzipped. Failures are InputErrors.
class ByteStream {
 public:
  /// A small file can unpack to a great deal, and reading it would not end in any useful time.
  static constexpr std::uint64_t kLargestUnpacked = std::uint64_t{4} << 30;

  explicit ByteStream(Descriptor fd, std::uint64_t largest_unpacked = kLargestUnpacked);

  /// Fills as much of `buffer` as there is left.
  std::size_t read(std::span<char> buffer);
  void rewind();
  [[nodiscard]] std::uint64_t position() const { return position_; }

 private:
  struct Close {
    void operator()(gzFile_s* file) const;
  };
  std::unique_ptr<gzFile_s, Close> file_;
  std::uint64_t largest_, position_ = 0;
};

}  // namespace lcdrig

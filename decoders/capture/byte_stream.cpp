#include "decoders/capture/byte_stream.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include "decoders/base/error.hpp"

namespace lcdrig {

void ByteStream::Close::operator()(gzFile_s* file) const { ::gzclose_r(file); }

ByteStream::ByteStream(Descriptor fd, std::uint64_t largest_unpacked)
    : file_(::gzdopen(fd.get(), "rb")), largest_(largest_unpacked) {
  if (!file_) throw InputError(system_error_text());
  fd.release();
  ::gzbuffer(file_.get(), 1U << 15);
}

std::size_t ByteStream::read(std::span<char> buffer) {
  const int got = ::gzread(file_.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
  int code = Z_OK;
  ::gzerror(file_.get(), &code);
  if (code == Z_ERRNO) throw InputError(system_error_text());
  if (code == Z_BUF_ERROR) throw InputError("the gzip file is truncated");
  if (got < 0) throw InputError("the gzip file is corrupt");
  position_ += static_cast<std::uint64_t>(got);
  if (position_ > largest_ && ::gzdirect(file_.get()) == 0) {
    throw InputError(fmt::format("it unpacks to more than the limit of {} MiB: unpack it with gunzip first",
                                 largest_ >> 20));
  }
  return static_cast<std::size_t>(got);
}

void ByteStream::rewind() {
  if (::gzrewind(file_.get()) != 0) throw InputError("the file cannot be read again from its start");
  position_ = 0;
}

}  // namespace lcdrig

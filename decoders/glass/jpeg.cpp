#include "decoders/glass/jpeg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>

// clang-format off: the first needs <cstdio>, and the second needs the first.
#include <jerror.h>
#include <jpeglib.h>
// clang-format on

#include "decoders/base/error.hpp"

namespace lcdrig {
namespace {

/// TurboJPEG's limit. A file with more is made to waste time.
constexpr int kMostScans = 500;

/// Stops libjpeg at an error, and at every warning that can mean wrong pixels. TurboJPEG's simpler interface
/// tells only the first warning, so there a harmless one hides a missing half of the picture.
class JpegGuard : public jpeg_error_mgr {
 public:
  JpegGuard() : jpeg_error_mgr{} {
    jpeg_std_error(this);
    error_exit = stop;
    emit_message = [](j_common_ptr codec, int level) {
      // Many webcams pad their frames, and some phones write odd headers.
      constexpr std::array kHarmless{JWRN_EXTRANEOUS_DATA, JWRN_JFIF_MAJOR, JWRN_NOT_SEQUENTIAL};
      if (level < 0 && std::ranges::count(kHarmless, codec->err->msg_code) == 0) stop(codec);
    };
  }

  /// Runs calls of libjpeg, which may be left by a jump: so `calls` must own nothing. False if it was.
  template <class Calls>
  bool completes(const Calls& calls) {
    if (setjmp(resume_) != 0) return false;
    calls();
    return true;
  }

  [[nodiscard]] bool ran_out() const { return msg_code == JWRN_JPEG_EOF || msg_code == JWRN_HIT_MARKER; }
  [[nodiscard]] std::string_view why() const { return why_.data(); }

 private:
  [[noreturn]] static void stop(j_common_ptr codec) {
    auto& guard = *static_cast<JpegGuard*>(codec->err);
    guard.format_message(codec, guard.why_.data());
    std::longjmp(guard.resume_, 1);
  }

  std::jmp_buf resume_{};
  std::array<char, JMSG_LENGTH_MAX> why_{};
};

void limit_scans(j_common_ptr codec) {
  if (reinterpret_cast<j_decompress_ptr>(codec)->input_scan_number > kMostScans)
    ERREXIT(codec, JERR_BAD_PROGRESSION);
}

/// `inks` are cyan, magenta, yellow and black. Adobe's files store 255 for no ink, and others 0.
std::uint8_t grey_of_inks(const std::uint8_t* inks, bool adobe) {
  const auto passed = [&](int ink) { return adobe ? inks[ink] : 255 - inks[ink]; };
  // The weights of red, green and blue in ITU-R BT.601.
  const double colours = (0.299 * passed(0)) + (0.587 * passed(1)) + (0.114 * passed(2));
  return static_cast<std::uint8_t>(colours * passed(3) / 255);
}

}  // namespace

Picture decode_jpeg(std::string_view file) {
  JpegGuard guard;
  jpeg_progress_mgr progress{.progress_monitor = limit_scans};
  jpeg_decompress_struct codec{.err = &guard};
  const std::unique_ptr<jpeg_decompress_struct, decltype(&jpeg_destroy_decompress)> release{
      &codec, jpeg_destroy_decompress};
  const auto run = [&](const auto& calls) {
    if (guard.completes(calls)) return;
    throw InputError(guard.ran_out() ? "the JPEG is cut short"
                                     : fmt::format("the JPEG cannot be read: {}", guard.why()));
  };
  run([&] {
    jpeg_create_decompress(&codec);
    codec.progress = &progress;
    jpeg_mem_src(&codec, reinterpret_cast<const unsigned char*>(file.data()), file.size());
    jpeg_read_header(&codec, TRUE);
  });
  Picture picture = Picture::plain(codec.image_width, codec.image_height, 0);
  const bool in_inks = codec.out_color_space == JCS_CMYK;
  if (!in_inks) codec.out_color_space = JCS_GRAYSCALE;
  const std::size_t width = codec.image_width;
  std::vector<std::uint8_t> inks(in_inks ? 4 * width : 0);
  run([&] {
    jpeg_start_decompress(&codec);
    while (codec.output_scanline < codec.output_height) {
      std::uint8_t* const grey = &picture.grey[codec.output_scanline * width];
      JSAMPROW row = in_inks ? inks.data() : grey;
      jpeg_read_scanlines(&codec, &row, 1);
      for (std::size_t x = 0; in_inks && x < width; ++x)
        grey[x] = grey_of_inks(&inks[4 * x], codec.saw_Adobe_marker == TRUE);
    }
    jpeg_finish_decompress(&codec);
  });
  return picture;
}

std::string encode_jpeg(const Picture& picture, int quality) {
  JpegGuard guard;
  jpeg_compress_struct codec{.err = &guard};
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  const bool done = guard.completes([&] {
    jpeg_create_compress(&codec);
    jpeg_mem_dest(&codec, &bytes, &size);
    codec.image_width = static_cast<JDIMENSION>(picture.width);
    codec.image_height = static_cast<JDIMENSION>(picture.height);
    codec.input_components = 1;
    codec.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    jpeg_start_compress(&codec, TRUE);
    while (codec.next_scanline < codec.image_height) {
      // libjpeg only reads the row.
      auto* row = const_cast<JSAMPROW>(&picture.grey[std::size_t{codec.next_scanline} * codec.image_width]);
      jpeg_write_scanlines(&codec, &row, 1);
    }
    jpeg_finish_compress(&codec);
  });
  jpeg_destroy_compress(&codec);
  const std::unique_ptr<unsigned char, void (*)(void*)> release{bytes, std::free};
  if (!done) throw BenchError(fmt::format("cannot make a JPEG: {}", guard.why()));
  return {reinterpret_cast<const char*>(bytes), size};
}

}  // namespace lcdrig

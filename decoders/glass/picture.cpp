#include "decoders/glass/picture.hpp"

#include <fmt/format.h>
#include <png.h>
#include <turbojpeg.h>

#include <memory>
#include <new>

#include "decoders/base/error.hpp"

namespace lcdrig {
namespace {

using namespace std::string_view_literals;
using Codec = std::unique_ptr<void, decltype(&tjDestroy)>;

Codec own(tjhandle handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return {handle, tjDestroy};
}

Picture blank(std::size_t width, std::size_t height, std::uint8_t grey) {
  if (width * height > kMostPixels) {
    throw InputError(fmt::format("the picture is too large: {} by {} pixels, and the most is {} million",
                                 width, height, kMostPixels / 1'000'000));
  }
  return {static_cast<int>(width), static_cast<int>(height), std::vector<std::uint8_t>(width * height, grey)};
}

/// The number in `size` bytes at `at`. Bytes past the end count as 0.
std::size_t number_at(std::string_view bytes, std::size_t at, std::size_t size, bool big_endian = true) {
  std::size_t number = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t place = at + (big_endian ? i : size - 1 - i);
    number = (number << 8) | (place < bytes.size() ? static_cast<std::uint8_t>(bytes[place]) : 0U);
  }
  return number;
}

/// The Exif tag that says how the camera was held: 1 for upright, up to 8.
std::size_t orientation_of(std::string_view jpeg) {
  constexpr std::size_t kStartOfScan = 0xFFDA, kExif = 0xFFE1, kOrientation = 0x0112, kEntry = 12;
  for (std::size_t at = 2; at + 10 < jpeg.size() && number_at(jpeg, at, 2) != kStartOfScan;
       at += 2 + number_at(jpeg, at + 2, 2)) {
    if (number_at(jpeg, at, 2) != kExif || jpeg.substr(at + 4, 6) != "Exif\0\0"sv) continue;
    const std::string_view tiff = jpeg.substr(at + 10);
    const bool big_endian = tiff.starts_with("MM");
    const std::size_t table = number_at(tiff, 4, 4, big_endian);
    for (std::size_t i = 0; i < number_at(tiff, table, 2, big_endian); ++i) {
      const std::size_t entry = table + 2 + (i * kEntry);
      if (number_at(tiff, entry, 2, big_endian) == kOrientation)
        return number_at(tiff, entry + 8, 2, big_endian);
    }
    break;
  }
  return 1;
}

/// As a picture viewer shows it, since that is where people read off corners.
Picture upright(Picture stored, std::size_t orientation) {
  if (orientation < 2 || orientation > 8) return stored;
  const bool swap = orientation >= 5;
  const bool mirror_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool mirror_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Picture shown{swap ? stored.height : stored.width, swap ? stored.width : stored.height, {}};
  shown.grey.reserve(stored.grey.size());
  for (int y = 0; y < shown.height; ++y) {
    for (int x = 0; x < shown.width; ++x) {
      const int across = swap ? y : x;
      const int down = swap ? x : y;
      shown.grey.push_back(stored.at(mirror_x ? stored.width - 1 - across : across,
                                     mirror_y ? stored.height - 1 - down : down));
    }
  }
  return shown;
}

Picture decode_jpeg(std::string_view file) {
  const std::size_t last_scan = file.rfind("\xFF\xDA");
  const Codec codec = own(tjInitDecompress());
  const auto check = [&](int status) {
    if (status == 0) return;
    const std::string_view why = tjGetErrorStr2(codec.get());
    if (why.find("Premature end") != std::string_view::npos) throw InputError("the JPEG is cut short");
    // Many webcams pad their frames, which harms no pixel.
    const bool padded = why.find("extraneous bytes") != std::string_view::npos;
    if (padded && tjGetErrorCode(codec.get()) == TJERR_WARNING &&
        file.find("\xFF\xD9", last_scan) < file.size())
      return;
    throw InputError(fmt::format("the JPEG cannot be read: {}", why));
  };
  const auto* bytes = reinterpret_cast<const unsigned char*>(file.data());
  int width = 0, height = 0, subsampling = 0, colours = 0;
  const int header =
      tjDecompressHeader3(codec.get(), bytes, file.size(), &width, &height, &subsampling, &colours);
  if (width <= 0 || height <= 0) {
    check(header);
    throw InputError("the JPEG is cut short");
  }
  Picture picture = blank(static_cast<std::size_t>(width), static_cast<std::size_t>(height), 0);
  check(tjDecompress2(codec.get(), bytes, file.size(), picture.grey.data(), width, 0, height, TJPF_GRAY,
                      TJFLAG_LIMITSCANS));
  return upright(std::move(picture), orientation_of(file));
}

Picture decode_png(std::string_view file) {
  if (file.rfind("IEND\xAE\x42\x60\x82") == std::string_view::npos) throw InputError("the PNG is cut short");
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  const std::unique_ptr<png_image, decltype(&png_image_free)> release(&image, png_image_free);
  const auto check = [&](int done) {
    if (done == 0)
      throw InputError(fmt::format("the PNG cannot be read: {}", std::string_view(image.message)));
  };
  check(png_image_begin_read_from_memory(&image, file.data(), file.size()));
  image.format = PNG_FORMAT_GRAY;
  image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  // What is transparent comes out white.
  Picture picture = blank(image.width, image.height, 255);
  check(png_image_finish_read(&image, nullptr, picture.grey.data(), 0, nullptr));
  return picture;
}

}  // namespace

Picture decode_picture(std::string_view file) {
  if (file.size() > kLargestPictureFile) {
    throw InputError(fmt::format("the picture is too large: the most is {} MB", kLargestPictureFile >> 20));
  }
  if (file.starts_with("\xFF\xD8\xFF")) return decode_jpeg(file);
  if (file.starts_with("\x89PNG\r\n\x1A\n")) return decode_png(file);
  throw InputError("the picture is neither a JPEG nor a PNG");
}

std::string encode_jpeg(const Picture& picture, int quality) {
  const Codec codec = own(tjInitCompress());
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  const int status = tjCompress2(codec.get(), picture.grey.data(), picture.width, 0, picture.height,
                                 TJPF_GRAY, &bytes, &size, TJSAMP_GRAY, quality, 0);
  const std::unique_ptr<unsigned char, decltype(&tjFree)> release(bytes, tjFree);
  if (status != 0) throw BenchError(fmt::format("cannot make a JPEG: {}", tjGetErrorStr2(codec.get())));
  return {reinterpret_cast<const char*>(bytes), size};
}

}  // namespace lcdrig

#include "decoders/glass/picture.hpp"

#include <fmt/format.h>
#include <png.h>

#include <memory>

#include "decoders/base/error.hpp"
#include "decoders/glass/jpeg.hpp"

namespace lcdrig {
namespace {

using namespace std::string_view_literals;

/// The number in `size` bytes at `at`. Bytes past the end count as 0.
std::size_t number_at(std::string_view bytes, std::size_t at, std::size_t size, bool big_endian = true) {
  std::size_t number = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t place = at + (big_endian ? i : size - 1 - i);
    number = (number << 8) | (place < bytes.size() ? static_cast<std::uint8_t>(bytes[place]) : 0U);
  }
  return number;
}

constexpr auto kExifMark = "Exif\0\0"sv;

/// Empty if the file has none.
std::string_view exif_of_jpeg(std::string_view file) {
  constexpr std::size_t kStartOfScan = 0xFFDA, kExif = 0xFFE1;
  for (std::size_t at = 2; at + 10 < file.size() && number_at(file, at, 2) != kStartOfScan;
       at += 2 + number_at(file, at + 2, 2)) {
    if (number_at(file, at, 2) == kExif && file.substr(at + 4).starts_with(kExifMark))
      return file.substr(at + 4);
  }
  return {};
}

std::string_view exif_of_png(std::string_view file) {
  // After the signature, each chunk has its length, its name, its data and a checksum.
  constexpr std::size_t kSignature = 8, kWord = 4;
  for (std::size_t at = kSignature; at + (2 * kWord) < file.size();
       at += (3 * kWord) + number_at(file, at, kWord)) {
    if (file.substr(at + kWord, kWord) == "eXIf") return file.substr(at + (2 * kWord));
  }
  return {};
}

/// The Exif tag that says how the camera was held: 1 for upright, up to 8.
std::size_t orientation_in(std::string_view exif) {
  constexpr std::size_t kOrientation = 0x0112, kEntry = 12;
  if (exif.starts_with(kExifMark)) exif.remove_prefix(kExifMark.size());
  const bool big_endian = exif.starts_with("MM");
  const std::size_t table = number_at(exif, 4, 4, big_endian);
  for (std::size_t i = 0; i < number_at(exif, table, 2, big_endian); ++i) {
    const std::size_t entry = table + 2 + (i * kEntry);
    if (number_at(exif, entry, 2, big_endian) == kOrientation)
      return number_at(exif, entry + 8, 2, big_endian);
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
  Picture picture = Picture::plain(image.width, image.height, 255);
  check(png_image_finish_read(&image, nullptr, picture.grey.data(), 0, nullptr));
  return picture;
}

}  // namespace

Picture Picture::plain(std::size_t width, std::size_t height, std::uint8_t grey) {
  if (width * height > kMostPixels) {
    throw InputError(fmt::format("the picture is too large: {} by {} pixels, and the most is {} million",
                                 width, height, kMostPixels / 1'000'000));
  }
  return {static_cast<int>(width), static_cast<int>(height), std::vector<std::uint8_t>(width * height, grey)};
}

Picture decode_picture(std::string_view file) {
  if (file.size() > kLargestPictureFile) {
    throw InputError(fmt::format("the picture is too large: the most is {} MB", kLargestPictureFile >> 20));
  }
  if (file.starts_with("\xFF\xD8\xFF")) return upright(decode_jpeg(file), orientation_in(exif_of_jpeg(file)));
  if (file.starts_with("\x89PNG\r\n\x1A\n"))
    return upright(decode_png(file), orientation_in(exif_of_png(file)));
  throw InputError("the picture is neither a JPEG nor a PNG");
}

}  // namespace lcdrig

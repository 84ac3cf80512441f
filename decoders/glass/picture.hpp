#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

/// In pixels from the top left corner of a picture. The middle of its first pixel is 0.5, 0.5.
struct Pixel {
  double x = 0, y = 0;
};

/// Brightness only, row by row.
struct Picture {
  int width = 0, height = 0;
  std::vector<std::uint8_t> grey;

  /// All of one grey. Throws InputError if it is too large.
  static Picture plain(std::size_t width, std::size_t height, std::uint8_t grey);

  [[nodiscard]] std::uint8_t at(int x, int y) const {
    return grey[(static_cast<std::size_t>(y) * static_cast<std::size_t>(width)) +
                static_cast<std::size_t>(x)];
  }
};

inline constexpr std::size_t kLargestPictureFile = std::size_t{32} << 20;
inline constexpr std::size_t kMostPixels = 50'000'000;

/// Takes a JPEG or a PNG. Throws InputError if it is neither, is cut short or is too large.
Picture decode_picture(std::string_view file);
std::string encode_jpeg(const Picture& picture, int quality = 85);

}  // namespace lcdrig

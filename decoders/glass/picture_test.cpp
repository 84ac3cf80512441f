#include "decoders/glass/picture.hpp"

#include <gmock/gmock.h>
#include <jpeglib.h>

#include "decoders/base/error.hpp"

namespace lcdrig {
namespace {

using namespace std::string_view_literals;
using testing::HasSubstr;

/// Three pixels of 16-bit grey with alpha: black, mid grey, and transparent.
constexpr std::string_view kDeepPng =
    "\x89\x50\x4E\x47\x0D\x0A\x1A\x0A\x00\x00\x00\x0D\x49\x48\x44\x52\x00\x00\x00\x03\x00\x00\x00\x01"
    "\x10\x04\x00\x00\x00\xE1\x79\x00\x7C\x00\x00\x00\x14\x49\x44\x41\x54\x78\x9C\x63\x60\x60\xF8\xFF"
    "\xBF\xA1\xE1\xFF\x7F\x06\x20\x00\x00\x25\x6F\x04\xFD\x56\x8A\x98\x61\x00\x00\x00\x00\x49\x45\x4E"
    "\x44\xAE\x42\x60\x82"sv;
/// It claims 20,000 by 20,000 pixels.
constexpr std::string_view kHugePng =
    "\x89\x50\x4E\x47\x0D\x0A\x1A\x0A\x00\x00\x00\x0D\x49\x48\x44\x52\x00\x00\x4E\x20\x00\x00\x4E\x20"
    "\x08\x00\x00\x00\x00\xC6\x1B\x19\xE5\x00\x00\x00\x09\x49\x44\x41\x54\x78\x9C\x63\x00\x00\x00\x01"
    "\x00\x01\x5E\xFF\x7D\xF9\x00\x00\x00\x00\x49\x45\x4E\x44\xAE\x42\x60\x82"sv;

/// 32 by 16, and bright in the top left quarter.
std::string small_jpeg() {
  Picture picture{32, 16, {}};
  for (int i = 0; i < 32 * 16; ++i) picture.grey.push_back(i % 32 < 16 && i / 32 < 8 ? 200 : 40);
  return encode_jpeg(picture);
}

std::string refusal(std::string_view file) {
  try {
    decode_picture(file);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Picture, SurvivesAJpeg) {
  const Picture picture = decode_picture(small_jpeg());
  ASSERT_EQ(picture.width, 32);
  ASSERT_EQ(picture.height, 16);
  EXPECT_NEAR(picture.at(4, 4), 200, 2);
  EXPECT_NEAR(picture.at(28, 4), 40, 2);
}

constexpr auto kQuarterTurn = "MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0"sv;

TEST(Picture, IsTurnedAsItsExifTagSays) {
  const std::string segment =
      std::string{
          "\xFF\xE1\0\x22"
          "Exif\0\0"sv}
          .append(kQuarterTurn);
  const Picture picture = decode_picture(small_jpeg().insert(2, segment));
  ASSERT_EQ(picture.width, 16);
  EXPECT_NEAR(picture.at(12, 4), 200, 2);
  EXPECT_NEAR(picture.at(4, 4), 40, 2);
}

TEST(Picture, IsTurnedAsAPngsExifChunkSays) {
  constexpr std::size_t kAfterTheHeader = 33;
  const std::string chunk =
      std::string{
          "\0\0\0\x1A"
          "eXIf"sv}
          .append(kQuarterTurn)
          .append("\xD6\x67\x4B\x69"sv);
  const Picture picture = decode_picture(std::string{kDeepPng}.insert(kAfterTheHeader, chunk));
  EXPECT_EQ(picture.width, 1);
  EXPECT_THAT(picture.grey, testing::ElementsAre(0, 128, 255));
}

/// 8 by 8, with every pixel of these inks, stored as Adobe's programs do.
std::string cmyk_jpeg(std::array<std::uint8_t, 4> inks, J_COLOR_SPACE stored_as) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct codec{.err = jpeg_std_error(&errors)};
  jpeg_create_compress(&codec);
  std::array<unsigned char, 4096> file{};
  unsigned char* start = file.data();
  unsigned long size = file.size();
  jpeg_mem_dest(&codec, &start, &size);
  codec.image_width = codec.image_height = 8;
  codec.input_components = 4;
  codec.in_color_space = JCS_CMYK;
  jpeg_set_defaults(&codec);
  jpeg_set_colorspace(&codec, stored_as);
  jpeg_start_compress(&codec, TRUE);
  std::array<std::uint8_t, 32> pixels{};
  for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = 255 - inks[i % 4];
  for (JSAMPROW row = pixels.data(); codec.next_scanline < 8;) jpeg_write_scanlines(&codec, &row, 1);
  jpeg_finish_compress(&codec);
  jpeg_destroy_compress(&codec);
  return {start, start + size};
}

TEST(Picture, MayBeInPrintersInks) {
  for (const J_COLOR_SPACE stored_as : {JCS_CMYK, JCS_YCCK}) {
    EXPECT_NEAR(decode_picture(cmyk_jpeg({0, 0, 0, 200}, stored_as)).at(4, 4), 55, 3);
    EXPECT_NEAR(decode_picture(cmyk_jpeg({255, 0, 255, 0}, stored_as)).at(4, 4), 150, 3);
  }
}

TEST(Picture, MayBePaddedButPaddingHidesNoMissingPart) {
  std::string padded = small_jpeg();
  padded.insert(padded.find("\xFF\xDB"), "pad");
  EXPECT_EQ(refusal(padded), "accepted");
  EXPECT_THAT(refusal(padded.erase(padded.size() - 8, 6)), HasSubstr("cut short"));
}

TEST(Picture, MayBeAPngOfSixteenBitsWithAlpha) {
  EXPECT_THAT(decode_picture(kDeepPng).grey, testing::ElementsAre(0, 128, 255));
}

TEST(Picture, IsRefusedWhereverItIsCut) {
  for (const std::string& file : {small_jpeg(), std::string{kDeepPng}}) {
    for (std::size_t size = 0; size < file.size(); ++size)
      EXPECT_NE(refusal(file.substr(0, size)), "accepted") << size;
    EXPECT_THAT(refusal(file.substr(0, file.size() - 6)), HasSubstr("cut short"));
  }
}

TEST(Picture, IsRefusedIfTooLargeOrOfAnotherKind) {
  EXPECT_THAT(refusal(kHugePng), HasSubstr("too large"));
  EXPECT_THAT(refusal("GIF89a"), HasSubstr("neither a JPEG nor a PNG"));
}

}  // namespace
}  // namespace lcdrig

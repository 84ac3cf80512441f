#include "decoders/glass/glass_record.hpp"

#include <boost/beast/core/detail/base64.hpp>

namespace lcdrig {
namespace {

namespace base64 = boost::beast::detail::base64;

std::string encoded(const std::string& bytes) {
  std::string text(base64::encoded_size(bytes.size()), '\0');
  text.resize(base64::encode(text.data(), bytes.data(), bytes.size()));
  return text;
}

std::string decoded(const std::string& text) {
  std::string bytes(base64::decoded_size(text.size()) + 3, '\0');
  bytes.resize(base64::decode(bytes.data(), text.data(), text.size()).first);
  return bytes;
}

}  // namespace

static void describe(Json& json, WrongDot& dot) {
  json.field("row", dot.row, "of the cell, from 0");
  json.field("column", dot.column);
  json.field("y", dot.y, "in the cell, from 0 at the top");
  json.field("x", dot.x);
  json.field("kind", dot.kind);
  json.defaulted("pixel_x", dot.at.x, "in the photograph");
  json.defaulted("pixel_y", dot.at.y);
}

void describe(Json& json, GlassRecord& glass) {
  std::vector<std::vector<double>> corners;
  for (const Pixel corner : glass.corners) corners.push_back({corner.x, corner.y});
  json.field("corners", corners, "of the dot area in pixels, clockwise from the top left");
  for (std::size_t i = 0; json.reading() && i < 4; ++i) {
    json.require(corners.size() == 4 && corners[i].size() == 2, "corners", "must be four pairs");
    glass.corners[i] = {corners[i][0], corners[i][1]};
  }
  json.field("pixels_a_dot", glass.pitch);
  json.field("negative", glass.negative, "light dots on a dark ground");
  json.field("defects", glass.defects, "one entry a wrong dot");
  json.field("width", glass.width, "of the picture, in pixels");
  json.field("height", glass.height);
  std::string photograph = encoded(glass.photograph);
  json.unless_empty("photograph", photograph, "a JPEG file in base64");
  if (json.reading()) glass.photograph = decoded(photograph);
}

}  // namespace lcdrig

#include "reports/html/svg.hpp"

#include <fmt/core.h>

#include <boost/beast/core/detail/base64.hpp>

#include "decoders/base/enums.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    result += std::string_view{"<>&\"'"}.find(c) == std::string_view::npos
                  ? std::string(1, c)
                  : fmt::format("&#{};", static_cast<int>(c));
  }
  return result;
}

}  // namespace

Svg::Svg(double width, double height, std::string_view description)
    : body_(fmt::format(
          R"(<svg role="img" aria-label="{2}" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}">)",
          width, height, escaped(description))) {}

void Svg::box(Point corner, Point size, std::string_view fill, double opacity, double rounding) {
  body_ += fmt::format(
      R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="{:g}" fill="{}" opacity="{:g}"/>)",
      corner.x, corner.y, size.x, size.y, rounding, fill, opacity);
}

void Svg::line(Point from, Point to, std::string_view colour, double width, bool dashed) {
  body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="{:g}"{}/>)",
                       from.x, from.y, to.x, to.y, colour, width, dashed ? R"( stroke-dasharray="3 3")" : "");
}

void Svg::path(std::string_view steps, std::string_view stroke, std::string_view fill, double width) {
  body_ +=
      fmt::format(R"(<path d="{}" stroke="{}" fill="{}" stroke-width="{:g}"/>)", steps, stroke, fill, width);
}

void Svg::dot(Point centre, double radius, std::string_view fill) {
  body_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:g}" fill="{}"/>)", centre.x, centre.y, radius,
                       fill);
}

void Svg::image(std::string_view jpeg, Point size, Point corner, Point step) {
  namespace base64 = boost::beast::detail::base64;
  std::string encoded(base64::encoded_size(jpeg.size()), '=');
  base64::encode(encoded.data(), jpeg.data(), jpeg.size());
  body_ += fmt::format(
      R"svg(<image width="{:g}" height="{:g}" transform="matrix({:g} {:g} {:g} {:g} {:g} {:g})" href="data:image/jpeg;base64,{}"/>)svg",
      size.x, size.y, step.x, step.y, -step.y, step.x, corner.x, corner.y, encoded);
}

void Svg::text(Point at, std::string_view words, Anchor anchor, std::string_view style) {
  body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" style="{}">{}</text>)", at.x, at.y,
                       spelled("start", "middle", "end").at(index_of(anchor)), style, escaped(words));
}

}  // namespace lcdrig

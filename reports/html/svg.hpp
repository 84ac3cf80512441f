#pragma once

#include <string>
#include <string_view>

namespace lcdrig {

/// A picture under construction. Text goes in escaped, so its markup is safe to put in a page.
class Svg {
 public:
  struct Point {
    double x = 0, y = 0;
  };
  enum class Anchor : unsigned char { start, middle, end };

  /// No picture.
  Svg() = default;
  /// `description` is for those who cannot see it.
  Svg(double width, double height, std::string_view description);

  /// Colours are CSS, such as "var(--bad)".
  void box(Point corner, Point size, std::string_view fill, double opacity = 1, double rounding = 0);
  void line(Point from, Point to, std::string_view colour, double width = 1, bool dashed = false);
  /// `steps` is SVG path data.
  void path(std::string_view steps, std::string_view stroke, std::string_view fill, double width = 1.5);
  void dot(Point centre, double radius, std::string_view fill);
  /// A JPEG file of that size in pixels, embedded. Its top left goes to `corner`, and one pixel to the right
  /// in it is `step` here.
  void image(std::string_view jpeg, Point size, Point corner, Point step);
  void text(Point at, std::string_view words, Anchor anchor = Anchor::start, std::string_view style = {});

  [[nodiscard]] std::string markup() const { return body_.empty() ? "" : body_ + "</svg>"; }

 private:
  std::string body_;
};

}  // namespace lcdrig

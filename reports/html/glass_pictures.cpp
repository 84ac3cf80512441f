#include "reports/html/glass_pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

using Point = Svg::Point;

constexpr double kWidth = 960, kMostHeight = 520, kLegendHeight = 30;
/// They stay apart for the colour-blind, and each has a shape of its own as well.
constexpr auto kColours = spelled("#d7191c", "#0b4fd0", "#b35c00", "#8e2fb8");
constexpr auto kMeanings =
    spelled("never shows", "always shows", "switches by too little", "too near a limit to tell");

/// A square, a ring, a triangle or a diamond, as path data. Each leaves its dot in view.
std::string mark(DotFault kind, Point at, double radius) {
  const double r = radius;
  switch (kind) {
    case DotFault::dead:
      return fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}z", at.x - r, at.y - r, 2 * r);
    case DotFault::stuck:
      return fmt::format("M{0:.1f} {1:.1f}a{2:.1f} {2:.1f} 0 1 0 0 -.1z", at.x - r, at.y, r);
    case DotFault::weak:
      return fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}h-{:.1f}z", at.x, at.y - (1.1 * r), r, 1.8 * r, 2 * r);
    case DotFault::borderline:
      return fmt::format("M{0:.1f} {1:.1f}l{2:.1f} {2:.1f}l-{2:.1f} {2:.1f}l-{2:.1f} -{2:.1f}z", at.x,
                         at.y - r, r);
  }
  return {};
}

/// With a white edge, to show on a light glass and on a dark one.
void stroke(Svg& svg, const std::string& steps, std::string_view colour, double width) {
  svg.path(steps, "#fff", "none", width + 2);
  svg.path(steps, colour, "none", width);
}

/// From the photograph's pixels to the drawing's.
struct Crop {
  explicit Crop(const GlassRecord& glass) {
    const Pixel along{glass.corners[1].x - glass.corners[0].x, glass.corners[1].y - glass.corners[0].y};
    const double length = std::hypot(along.x, along.y);
    if (length > 0) across = {along.x / length, along.y / length};
    Point low = place(glass.corners[0]);
    Point high = low;
    for (const Pixel& corner : glass.corners) {
      const Point at = place(corner);
      low = {std::min(low.x, at.x), std::min(low.y, at.y)};
      high = {std::max(high.x, at.x), std::max(high.y, at.y)};
    }
    const double margin = std::max(3 * glass.pitch, 8.0);
    const Point size{high.x - low.x + (2 * margin), high.y - low.y + (2 * margin)};
    scale = std::min(kWidth / size.x, kMostHeight / size.y);
    across = {across.x * scale, across.y * scale};
    origin = {((margin - low.x) * scale) + ((kWidth - (size.x * scale)) / 2), (margin - low.y) * scale};
    height = size.y * scale;
  }

  [[nodiscard]] Point place(Pixel pixel) const {
    return {origin.x + (pixel.x * across.x) + (pixel.y * across.y),
            origin.y - (pixel.x * across.y) + (pixel.y * across.x)};
  }

  /// The direction of the glass's rows in the photograph, as long as `scale`.
  Point across{1, 0}, origin;
  double scale = 1, height = 0;
};

using Cell = std::pair<int, int>;

void mark_dots(Svg& svg, const GlassRecord& glass, const Crop& view) {
  std::map<Cell, int> in_cell;
  for (const WrongDot& dot : glass.defects) ++in_cell[{dot.row, dot.column}];
  const double pitch = glass.pitch * view.scale;
  std::map<DotFault, std::string> marks;
  for (const WrongDot& dot : glass.defects) {
    // A lone mark must be found, and those in a crowd must not hide each other.
    const double radius =
        in_cell[{dot.row, dot.column}] == 1 ? std::max(pitch, 7.0) : std::max(0.45 * pitch, 2.0);
    marks[dot.kind] += mark(dot.kind, view.place(dot.at), radius);
  }
  for (const auto& [kind, steps] : marks)
    stroke(svg, steps, kColours.at(index_of(kind)), pitch < 7 ? 1.5 : 2);
}

void add_legend(Svg& svg, const GlassRecord& glass, double top, bool simulated) {
  svg.box({0, top}, {kWidth, kLegendHeight + 1}, "#fff");
  const double middle = top + (kLegendHeight / 2);
  double x = 10;
  for (const DotFault kind : all<DotFault>()) {
    const auto count = std::ranges::count(glass.defects, kind, &WrongDot::kind);
    if (count == 0) continue;
    stroke(svg, mark(kind, {x, middle}, 6), kColours.at(index_of(kind)), 2);
    svg.text({x + 13, middle + 5},
             fmt::format("{}: {}", name(kind), plural(static_cast<std::uint64_t>(count), "dot")),
             Svg::Anchor::start, "font-size:13px;fill:#1b2430");
    x += 170;
  }
  if (simulated)
    svg.text({kWidth - 4, middle + 5}, "SIMULATED: not a real display", Svg::Anchor::end,
             "font-size:14px;font-weight:700;fill:#8a5a00");
}

std::string dots_text(const std::vector<WrongDot>& dots) {
  const WrongDot& first = dots.front();
  const auto count = static_cast<int>(dots.size());
  if (count == 1) return fmt::format("dot row {}, dot column {}", first.y + 1, first.x + 1);
  if (count == kDotsAcross * kDotsDown) return "every dot";
  if (std::ranges::count(dots, first.x, &WrongDot::x) == count)
    return fmt::format("{} dots of dot column {}", count, first.x + 1);
  if (std::ranges::count(dots, first.y, &WrongDot::y) == count)
    return fmt::format("{} dots of dot row {}", count, first.y + 1);
  return plural(dots.size(), "dot");
}

void draw_glyph(Svg& svg, const Glyph& dots, Point corner, int pitch) {
  svg.box(corner, {pitch * (kDotsAcross + 1.0), pitch * (kDotsDown + 1.0)}, "#cfe0a8", 1, 2);
  std::string steps;
  for (int y = 0; y < kDotsDown; ++y) {
    for (int x = 0; x < kDotsAcross; ++x) {
      if ((dots.at(index_of(y)) & (0x10 >> x)) == 0) continue;
      steps += fmt::format("M{0:g} {1:g}h{2:g}v{2:g}h-{2:g}z", corner.x + (pitch * (x + 0.5)),
                           corner.y + (pitch * (y + 0.5)), pitch - 0.5);
    }
  }
  if (!steps.empty()) svg.path(steps, "none", "#1b2430");
}

}  // namespace

Svg marked_glass(const GlassRecord& glass, bool simulated) {
  if (glass.photograph.empty()) return {};
  const Crop view{glass};
  Svg svg{kWidth, view.height + kLegendHeight,
          fmt::format("A {}photograph of the glass, with {} marked", simulated ? "simulated " : "",
                      plural(glass.defects.size(), "dot"))};
  svg.image(glass.photograph, {static_cast<double>(glass.width), static_cast<double>(glass.height)},
            view.origin, {view.across.x, -view.across.y});
  std::string outline;
  for (const Pixel& corner : glass.corners) {
    const Point at = view.place(corner);
    outline += fmt::format("{}{:.1f} {:.1f}", outline.empty() ? 'M' : 'L', at.x, at.y);
  }
  svg.path(outline + "z", "#00c2d1", "none", 1.5);
  mark_dots(svg, glass, view);
  add_legend(svg, glass, view.height, simulated);
  return svg;
}

void add_glass(Page& page, const GlassRecord& glass, bool simulated) {
  constexpr std::size_t kMostRows = 10;
  if (glass.photograph.empty() && glass.defects.empty()) return;
  page.heading("The glass");
  if (!glass.photograph.empty())
    page.figures({Page::picture(
        marked_glass(glass, simulated),
        fmt::format("The {}camera's picture, turned upright, with the area of the dots outlined.",
                    simulated ? "simulated " : ""))});
  std::map<std::pair<DotFault, Cell>, std::vector<WrongDot>> groups;
  for (const WrongDot& dot : glass.defects) groups[{dot.kind, {dot.row, dot.column}}].push_back(dot);
  std::vector<Page::Row> rows;
  for (const auto& [key, dots] : groups) {
    if (rows.size() == kMostRows) break;
    const auto& [kind, cell] = key;
    rows.push_back({{std::string{name(kind)}, kind == DotFault::borderline ? Tone::caution : Tone::bad},
                    {fmt::format("row {}, character {}", cell.first + 1, cell.second + 1)},
                    {dots_text(dots)},
                    {std::string{kMeanings.at(index_of(kind))}, Tone::faint}});
  }
  page.table({"Fault", "Cell, counted from 1", "Dots", "Meaning"}, rows);
  if (groups.size() > rows.size())
    page.paragraph(fmt::format("And {} more. The JSON record lists every dot.", groups.size() - rows.size()),
                   Tone::faint);
}

Svg glyph_picture(const std::vector<Glyph>& glyphs, std::string_view description) {
  constexpr int kPitch = 5;
  constexpr double kStep = (kPitch * (kDotsAcross + 1)) + 3;
  Svg svg{kStep * static_cast<double>(glyphs.size()), kPitch * (kDotsDown + 1), description};
  for (std::size_t i = 0; i < glyphs.size(); ++i)
    draw_glyph(svg, glyphs[i], {kStep * static_cast<double>(i), 0}, kPitch);
  return svg;
}

Svg rom_picture(const CharacterRom& rom) {
  constexpr int kPitch = 4;
  constexpr int kColumns = 16;
  constexpr Point kCell{kPitch * (kDotsAcross + 1), kPitch * (kDotsDown + 1)};
  const auto corner_of = [&](int row, int column) {
    return Point{36 + (column * (kCell.x + 4)), 16 + (row * (kCell.y + 4))};
  };
  const Point end = corner_of(kRomCodes / kColumns, kColumns);
  Svg svg{end.x, end.y, "The character ROM"};
  for (int i = 0; i < kRomCodes; ++i) {
    const Point corner = corner_of(i / kColumns, i % kColumns);
    if (i < kColumns) svg.text({corner.x + (kCell.x / 2), 11}, fmt::format("{:X}", i), Svg::Anchor::middle);
    if (i % kColumns == 0) svg.text({0, corner.y + 22}, fmt::format("0x{:02X}", kFirstRomCode + i));
    const auto dots = rom.at(kFirstRomCode + i);
    dots ? draw_glyph(svg, *dots, corner, kPitch) : svg.box(corner, kCell, "#aab1b9", 1, 2);
  }
  return svg;
}

}  // namespace lcdrig

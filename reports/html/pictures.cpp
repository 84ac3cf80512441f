#include "reports/html/pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/charset.hpp"
#include "decoders/hd44780/font.hpp"

namespace lcdrig {
namespace {

using Anchor = Svg::Anchor;
constexpr std::string_view kInk = "var(--ink)";
constexpr std::string_view kLitDots = "#17240b";

/// Places the edges of a waveform. Intervals from nanoseconds to milliseconds must show side by side, so each
/// gap is drawn by the logarithm of its length.
class TimeAxis {
 public:
  TimeAxis(const Waveform& waveform, Nanos interval, double left, double right) : times_(waveform.times) {
    times_.insert(times_.end(), {Nanos{0}, interval});
    std::ranges::sort(times_);
    times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
    places_.push_back(0);
    for (std::size_t i = 1; i < times_.size(); ++i)
      places_.push_back(places_.back() + std::log2(2 + ((times_[i] - times_[i - 1]) / 20ns)));
    const double whole = std::max(1.0, places_.back());
    for (double& place : places_) place = left + ((right - left) * place / whole);
  }

  [[nodiscard]] double x(Nanos time) const {
    return places_[static_cast<std::size_t>(std::ranges::lower_bound(times_, time) - times_.begin())];
  }

 private:
  std::vector<Nanos> times_;
  std::vector<double> places_;
};

void draw_line(Svg& svg, const Waveform& waveform, const TimeAxis& axis, Signal signal, double top,
               double right) {
  const auto y = [&](Lines levels) { return top + (has(levels, signal) ? 0 : 14); };
  std::string steps =
      fmt::format("M{:.1f} {:.1f}", axis.x(waveform.times.front()) - 12, y(waveform.levels.front()));
  for (std::size_t i = 1; i < waveform.times.size(); ++i)
    steps += fmt::format("H{:.1f}V{:.1f}", axis.x(waveform.times[i]), y(waveform.levels[i]));
  svg.path(steps + fmt::format("H{:.1f}", right), kInk, "none");
  svg.text({0, top + 11}, label(signal));
}

void draw_bus(Svg& svg, const Waveform& waveform, const TimeAxis& axis, double top, double right) {
  const bool wide = (waveform.lines & kLowNibble) != 0;
  svg.text({0, top + 11}, wide ? "DB7-0" : "DB7-4");
  for (std::size_t i = 0, next = 0; i < waveform.times.size(); i = next) {
    const std::uint8_t value = data_of(waveform.levels[i]);
    while (next < waveform.times.size() && data_of(waveform.levels[next]) == value) ++next;
    const double from = axis.x(waveform.times[i]) - (i == 0 ? 12 : 0);
    const double to = next < waveform.times.size() ? axis.x(waveform.times[next]) : right;
    const double slope = std::min(2.0, (to - from) / 2);
    svg.path(fmt::format("M{:.1f} {:.1f}l{:.1f} -7H{:.1f}l{:.1f} 7l{:.1f} 7H{:.1f}z", from, top + 7, slope,
                         to - slope, slope, -slope, from + slope),
             kInk, "none", 1);
    if (to - from > 20)
      svg.text({(from + to) / 2, top + 11},
               wide ? fmt::format("{:02X}", value) : fmt::format("{:X}", value >> 4), Anchor::middle);
  }
}

}  // namespace

std::string colour_of(Tone tone) {
  return tone == Tone::plain ? std::string{kInk} : fmt::format("var(--{})", name(tone));
}

Svg gauge(const Measurement& measurement, Tone tone) {
  constexpr double kWidth = 200;
  const double top =
      1.15 * std::max({measurement.measured + measurement.uncertainty, 1.2 * measurement.limit, 1e-9});
  // A supply voltage lies within a few per cent of its limit, and would vanish on a scale from zero.
  const double bottom = measurement.unit == Unit::volts
                            ? 0.85 * std::min(measurement.measured, measurement.limit)
                            : -0.08 * top;
  const double span =
      (measurement.unit == Unit::volts ? 1.15 * std::max(measurement.measured, measurement.limit) : top) -
      bottom;
  const auto x = [&](double value) { return kWidth * std::clamp((value - bottom) / span, 0.0, 1.0); };
  const double limit = x(measurement.limit);
  Svg svg{kWidth, 18, measurement.text()};
  svg.box({0, 5}, {kWidth, 8}, "var(--good)", 0.14);
  svg.box({measurement.bound == Bound::min ? 0 : limit, 5},
          {measurement.bound == Bound::min ? limit : kWidth - limit, 8}, "#f0c4c0");
  svg.line({limit, 1}, {limit, 17}, "var(--bad)", 1.5);
  const double low = x(measurement.measured - measurement.uncertainty);
  const double high = x(measurement.measured + measurement.uncertainty);
  svg.path(fmt::format("M{0:.1f} 4v10M{0:.1f} 9H{1:.1f}M{1:.1f} 4v10", low, high), colour_of(tone), "none");
  svg.dot({x(measurement.measured), 9}, 3.5, colour_of(tone));
  return svg;
}

Svg lcd_picture(const Screen& screen, double dot_size) {
  if (screen.rows.empty()) return {};
  const double margin = 4 * dot_size;
  const Svg::Point size{
      (static_cast<double>(screen.rows.front().size()) * 6 * dot_size) - dot_size + (2 * margin),
      (static_cast<double>(screen.rows.size()) * 9 * dot_size) - dot_size + (2 * margin)};
  Svg svg{size.x, size.y, join(screen.text(), " / ")};
  svg.box({}, size, "#20262c", 1, dot_size);
  svg.box({1.5 * dot_size, 1.5 * dot_size}, {size.x - (3 * dot_size), size.y - (3 * dot_size)}, "#a9c94b", 1,
          dot_size / 2);
  std::string lit;
  for (std::size_t row = 0; row < screen.rows.size(); ++row) {
    for (std::size_t column = 0; column < screen.rows[row].size(); ++column) {
      const Svg::Point corner{margin + (static_cast<double>(column) * 6 * dot_size),
                              margin + (static_cast<double>(row) * 9 * dot_size)};
      const auto code = screen.rows[row][column];
      svg.box(corner, {5 * dot_size, 8 * dot_size}, code ? "#9dbd42" : "#b9c1a8");
      const auto dots = code ? glyph(*code, screen, row) : Glyph{};
      if (!dots) {
        svg.text({corner.x + (2.5 * dot_size), corner.y + (6.5 * dot_size)}, character_text(code, screen.rom),
                 Anchor::middle,
                 fmt::format("font-size:{:.0f}px;font-weight:700;fill:{}", 6.5 * dot_size, kLitDots));
      }
      for (std::size_t i = 0; i < 40 && dots; ++i) {
        if ((((*dots)[i / 5] >> (4 - (i % 5))) & 1) == 0) continue;
        const std::size_t dot_row = i / 5;
        lit += fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}z",
                           corner.x + (static_cast<double>(i % 5) * dot_size),
                           corner.y + (static_cast<double>(dot_row) * dot_size), 0.88 * dot_size);
      }
    }
  }
  svg.path(lit, "none", kLitDots);
  return svg;
}

Svg waveform_picture(const Occurrence& occurrence) {
  if (!occurrence.waveform || occurrence.waveform->times.empty()) return {};
  const Waveform& waveform = *occurrence.waveform;
  constexpr double kWidth = 920;
  constexpr double kPitch = 24;
  const Nanos interval = std::chrono::round<Picos>(occurrence.end - occurrence.start);
  const TimeAxis axis{waveform, interval, 62, kWidth - 16};
  const auto control = signals_in(waveform.lines & ~kDataLines);
  const double bottom = 22 + (kPitch * static_cast<double>(control.size() + 1));
  Svg svg{kWidth, bottom + 12, "The bus around: " + occurrence.text};

  const double from = axis.x(Nanos{0});
  const double to = axis.x(interval);
  const std::string colour = colour_of(tone_of(occurrence.outcome));
  svg.box({from, 16}, {to - from, bottom - 20}, colour, 0.13);
  for (const double x : {from, to}) svg.line({x, 14}, {x, bottom - 4}, colour, 1, true);
  svg.text({std::clamp((from + to) / 2, 90.0, kWidth - 40), 11}, format_duration(interval), Anchor::middle,
           "font-weight:700;fill:" + colour);
  double top = 22;
  for (auto signal = control.rbegin(); signal != control.rend(); ++signal, top += kPitch)
    draw_line(svg, waveform, axis, *signal, top, kWidth);
  draw_bus(svg, waveform, axis, top, kWidth);
  if (waveform.resumes_at > 0 && waveform.resumes_at < waveform.times.size()) {
    const double cut =
        (axis.x(waveform.times[waveform.resumes_at - 1]) + axis.x(waveform.times[waveform.resumes_at])) / 2;
    svg.box({cut - 7, 18}, {14, bottom - 22}, "#fff");
    svg.text({cut, (bottom / 2) + 12}, "…", Anchor::middle, "font-size:14px;font-weight:700");
  }
  svg.text({kWidth, bottom + 8}, "Long gaps are drawn shortened.", Anchor::end);
  return svg;
}

}  // namespace lcdrig

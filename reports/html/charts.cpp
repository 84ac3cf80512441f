#include "reports/html/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

using Anchor = Svg::Anchor;
constexpr std::string_view kData = "var(--data)";
constexpr std::string_view kRule = "var(--rule)";

/// A tick, a cross or a ring, which tell the decision without their colour.
void mark_decision(Svg& svg, Svg::Point at, Decision decision) {
  constexpr auto kShapes =
      spelled("m-5 0l3.5 4l6.5 -8", "m-4 -4l8 8m0 -8l-8 8", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0");
  svg.path(fmt::format("M{:.1f} {:.1f}{}", at.x, at.y, kShapes.at(index_of(decision))),
           fmt::format("var(--{})", name(tone_of(decision))), "none", 2);
}

/// The first `most` characters, never cut inside one.
std::string shortened(std::string_view text, std::size_t most) {
  const std::u32string whole = to_utf32(text);
  return whole.size() <= most ? std::string{text} : to_utf8(whole.substr(0, most - 1)) + "…";
}

}  // namespace

Svg histogram(const Distribution& distribution, const Bounds& limits, std::string_view title) {
  constexpr Svg::Point kCorner{28, 18};
  constexpr Svg::Point kSize{280, 80};
  constexpr double kThinnest = 2;
  if (distribution.histogram.empty()) return {};
  Svg svg{kCorner.x + kSize.x + 4, kCorner.y + kSize.y + 18, fmt::format("Histogram of {}", title)};
  double low = std::min(
      {distribution.min, limits.min.value_or(distribution.min), limits.max.value_or(distribution.min)});
  double high = std::max(
      {distribution.max, limits.min.value_or(distribution.max), limits.max.value_or(distribution.max)});
  const double margin = std::max({0.06 * (high - low), 0.01 * std::abs(high), 1e-9});
  low -= margin;
  high += margin;
  const auto x = [&](double value) { return kCorner.x + (kSize.x * (value - low) / (high - low)); };
  const double floor = kCorner.y + kSize.y;
  const std::uint64_t tallest = std::max<std::uint64_t>(1, std::ranges::max(distribution.histogram));
  const double pitch =
      (x(distribution.max) - x(distribution.min)) / static_cast<double>(distribution.histogram.size());
  const double width = distribution.histogram.size() == 1 ? 4 * kThinnest : std::max(pitch - 1, kThinnest);
  svg.line(kCorner, {kCorner.x + kSize.x, kCorner.y}, kRule);
  for (std::size_t bin = 0; bin < distribution.histogram.size(); ++bin) {
    const double height =
        kSize.y * static_cast<double>(distribution.histogram[bin]) / static_cast<double>(tallest);
    const double middle = x(distribution.min) + (pitch * (static_cast<double>(bin) + 0.5));
    svg.box({middle - (width / 2), floor - height}, {width, height}, kData);
  }
  svg.line({kCorner.x, floor}, {kCorner.x + kSize.x, floor}, "var(--faint)");
  svg.text({kCorner.x - 4, kCorner.y + 4}, std::to_string(tallest), Anchor::end);
  svg.text({kCorner.x - 4, floor}, "0", Anchor::end);
  // Round numbers, two to five of them.
  const double decade = std::pow(10, std::floor(std::log10((high - low) / 2)));
  const double decades = (high - low) / decade;
  const double step = decade * (decades > 10 ? 5 : (decades > 5 ? 2 : 1));
  for (int tick = 0; tick < 6; ++tick) {
    const double value = (std::ceil(low / step) + tick) * step;
    if (!(x(value) < kCorner.x + kSize.x - 10)) break;
    svg.line({x(value), floor}, {x(value), floor + 3}, "var(--faint)");
    svg.text({x(value), floor + 14}, fmt::format("{:.5g}", value + 0.0), Anchor::middle);
  }
  for (const auto& [word, limit] : {std::pair{"min", limits.min}, {"max", limits.max}}) {
    if (!limit) continue;
    svg.line({x(*limit), kCorner.y - 4}, {x(*limit), floor}, "var(--bad)", 1.5, true);
    svg.text({std::clamp(x(*limit), kCorner.x + 28, kCorner.x + kSize.x - 28), kCorner.y - 7},
             fmt::format("{} {:.4g}", word, *limit), Anchor::middle, "fill:var(--bad)");
  }
  return svg;
}

Svg pareto(const std::vector<Count>& counts) {
  constexpr std::size_t kMostBars = 10;
  constexpr double kLeft = 340;
  constexpr double kBars = 480;
  constexpr double kPitch = 24;
  std::vector<Count> bars;
  double total = 0;
  for (const Count& count : counts) {
    total += static_cast<double>(count.units);
    if (bars.size() < kMostBars) {
      bars.push_back(count);
    } else {
      bars.back() = {"all others", bars.back().units + count.units};
    }
  }
  if (total == 0) return {};
  Svg svg{kLeft + kBars + 60, (kPitch * static_cast<double>(bars.size())) + 4,
          "Pareto chart of the causes of failure"};
  std::string curve;
  double sum = 0;
  double top = 2;
  for (const Count& bar : bars) {
    const double width = kBars * static_cast<double>(bar.units) / total;
    sum += static_cast<double>(bar.units);
    const Svg::Point running{kLeft + (kBars * sum / total), top + 9};
    svg.text({kLeft - 30, top + 13}, shortened(bar.name, 50), Anchor::end, "fill:var(--ink)");
    svg.text({kLeft - 6, top + 13}, std::to_string(bar.units), Anchor::end,
             "font-weight:700;fill:var(--ink)");
    svg.box({kLeft, top}, {width, 18}, kData);
    svg.dot(running, 3, "var(--caution)");
    svg.text({running.x + 9, top + 7}, fmt::format("{:.0f} %", 100 * sum / total));
    curve += fmt::format("{}{:.1f} {:.1f}", curve.empty() ? 'M' : 'L', running.x, running.y);
    top += kPitch;
  }
  svg.path(curve, "var(--caution)", "none");
  return svg;
}

Svg spread_bar(const Distribution& group, const Distribution& whole, bool moved) {
  constexpr double kWidth = 104;
  // The scale is never finer than a tenth of the value, or noise would look like a difference.
  const double span = std::max({whole.max - whole.min, 0.1 * whole.median, 1e-9});
  const auto x = [&](double value) {
    return (kWidth / 2) + ((kWidth - 8) * (value - ((whole.min + whole.max) / 2)) / span);
  };
  const std::string_view colour = moved ? "var(--bad)" : kData;
  Svg svg{kWidth, 12, fmt::format("from {:.4g} to {:.4g}", group.min, group.max)};
  svg.line({0, 6}, {kWidth, 6}, kRule);
  svg.line({x(group.min), 6}, {x(group.max), 6}, colour);
  svg.box({x(group.p10), 2}, {x(group.p90) - x(group.p10), 8}, colour, 0.4);
  svg.line({x(group.median), 0}, {x(group.median), 12}, colour, 2);
  return svg;
}

Svg trend(std::span<const Group* const> lots, double top, std::string_view supplier) {
  constexpr Svg::Point kCorner{44, 18};
  constexpr double kHeight = 70;
  constexpr double kPitch = 72;
  const double right = kCorner.x + (kPitch * static_cast<double>(std::max<std::size_t>(lots.size(), 3)));
  const double floor = kCorner.y + kHeight;
  Svg svg{right + 4, floor + 52, fmt::format("Trend of defective units from {}", supplier)};
  svg.line(kCorner, {right, kCorner.y}, kRule);
  svg.line({kCorner.x, floor}, {right, floor}, "var(--faint)");
  svg.text({kCorner.x - 4, kCorner.y + 4}, fmt::format("{:.0f} %", 100 * top), Anchor::end);
  svg.text({kCorner.x - 4, floor}, "0", Anchor::end);
  double x = kCorner.x + (kPitch / 2);
  for (const Group* lot : lots) {
    const double height = kHeight * lot->defective_share() / top;
    svg.box({x - 14, floor - height}, {28, height}, kData);
    svg.text({x, floor - height - 4}, fmt::format("{} of {}", lot->defective(), lot->units), Anchor::middle,
             "fill:var(--ink)");
    if (lot->standing) mark_decision(svg, {x, floor + 11}, lot->standing->decision);
    svg.text({x, floor + 32}, shortened(lot->name, 10), Anchor::middle, "fill:var(--ink)");
    svg.text({x, floor + 45}, lot->date.substr(0, 10), Anchor::middle, "font-size:10px");
    x += kPitch;
  }
  return svg;
}

}  // namespace lcdrig

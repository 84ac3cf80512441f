// Pictures of many modules.
#pragma once

#include <span>

#include "reports/html/svg.hpp"
#include "reports/summary/model_summary.hpp"

namespace lcdrig {

/// The scale is wide enough for the limits, which are dashed lines.
Svg histogram(const Distribution& distribution, const Bounds& limits, std::string_view title);
/// Bars from the most frequent down, with their running share.
Svg pareto(const std::vector<Count>& counts);
/// One group's range, 10th to 90th percentile and median, on the scale of `whole`.
Svg spread_bar(const Distribution& group, const Distribution& whole, bool moved);
/// The share of defective units in each of a supplier's `lots`, oldest first, with its decision. The scale
/// ends at the share `top`.
Svg trend(std::span<const Group* const> lots, double top, std::string_view supplier);

}  // namespace lcdrig

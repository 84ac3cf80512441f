// What the pages of a lot and of a model share, being both about many units.
#pragma once

#include "reports/html/page.hpp"
#include "reports/summary/model_summary.hpp"

namespace lcdrig {

inline constexpr std::array kCharted{Figure::oscillator, Figure::idd, Figure::clear, Figure::instruction,
                                     Figure::data};

/// A stored time stamp to the minute: "2026-03-01 14:05 UTC".
std::string to_the_minute(const std::string& stamp);
void add_damage(Page& page, const std::vector<DamagedFile>& damaged);
/// The causes of failure, and a histogram of each figure.
void add_charts(Page& page, const ModelSummary& summary);

}  // namespace lcdrig

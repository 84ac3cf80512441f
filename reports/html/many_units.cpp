#include "reports/html/many_units.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/html/charts.hpp"

namespace lcdrig {

std::string to_the_minute(const std::string& stamp) {
  if (stamp.size() < 16 || stamp[10] != 'T' || stamp.back() != 'Z') return stamp;
  return fmt::format("{} {} UTC", stamp.substr(0, 10), stamp.substr(11, 5));
}

void add_damage(Page& page, const std::vector<DamagedFile>& damaged) {
  for (const DamagedFile& file : damaged)
    page.card("damaged", Tone::bad, file.file, {{"", file.problem}}, {});
}

void add_charts(Page& page, const ModelSummary& summary) {
  if (!summary.causes.empty()) {
    page.heading("Causes of failure");
    page.figures({Page::picture(pareto(causes_in_words(summary)),
                                "Defective units by their first cause, with the running share")});
  }
  std::vector<std::string> pins;
  pins.reserve(summary.failures_by_pin.size());
  for (const Count& count : summary.failures_by_pin)
    pins.push_back(fmt::format("{}: {}", count.name, count.units));
  if (!pins.empty()) page.paragraph("By pin: " + join(pins, "; "));
  Page::Row charts;
  for (const Figure figure : kCharted) {
    const auto found = summary.total.spread.find(figure);
    if (found == summary.total.spread.end()) continue;
    const Bounds limits = summary.limits.contains(figure) ? summary.limits.at(figure) : Bounds{};
    charts.push_back(Page::picture(histogram(found->second, limits, label(figure)),
                                   fmt::format("{}: median {:.4g} of {}", label(figure), found->second.median,
                                               plural(found->second.count, "unit"))));
  }
  if (!charts.empty()) page.heading("Spread");
  page.figures(charts);
}

}  // namespace lcdrig

// The page of a model, across its lots.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "reports/html/charts.hpp"
#include "reports/html/links.hpp"
#include "reports/html/many_units.hpp"
#include "reports/html/pages.hpp"
#include "reports/html/stored_pages.hpp"

namespace lcdrig {
namespace {

Page::Cell yield_cell(const Group& group) {
  return Page::figure(group.units == 0 ? "" : fmt::format("{:.1f} %", 100 * group.yield()));
}

bool has_damage(const Group& lot) { return lot.standing && lot.standing->damaged > 0; }

void add_warnings(Page& page, const Group& lot) {
  if (has_damage(lot)) {
    page.card("damaged", Tone::bad, fmt::format("Lot {} from {}", lot.name, lot.supplier),
              {{"", fmt::format("{} missing, edited or unreadable. The lot's page has the details.",
                                plural(lot.standing->damaged, "file"))}},
              {});
  }
  if (lot.moved.empty()) return;
  std::vector<std::string> figures;
  figures.reserve(lot.moved.size());
  for (const Figure figure : lot.moved) figures.emplace_back(label(figure));
  page.card("moved", Tone::caution,
            fmt::format("Lot {} from {} differs from the lots before it", lot.name, lot.supplier),
            {{"In", join(figures, "; ")},
             {"Next",
              "the controller may have changed: compare a unit with a known one, using lcdrig characterize"}},
            {});
}

void add_decisions(Page& page, const std::vector<Group>& lots, const Links& links) {
  const auto day = [](const std::string& stamp) { return Page::figure(stamp.substr(0, 10)); };
  std::vector<Page::Row> rows;
  for (const Group& lot : lots) {
    const bool known = lot.standing.has_value();
    const LotStanding standing = lot.standing.value_or(LotStanding{});
    rows.push_back(
        {Page::link(lot.name, known ? links.to(std::filesystem::path{standing.folder} / kDecisionPage) : ""),
         {lot.supplier},
         day(lot.date),
         day(standing.decided),
         day(standing.signed_off),
         known ? Page::Cell{std::string{name(standing.decision)}, tone_of(standing.decision)}
               : Page::Cell{"not known", Tone::faint},
         Page::figure(std::string{known ? name(standing.severity) : ""}),
         Page::figure(std::to_string(lot.units)),
         Page::figure(std::to_string(lot.defective())),
         Page::figure(std::to_string(lot.waived)),
         yield_cell(lot)});
  }
  page.heading("Lots");
  page.table({"Lot", "Supplier", "Opened", "Decided", "Signed off", "Decision", "Plan", "Units", "Defective",
              "Waived", "Yield"},
             rows);
  page.paragraph("A waived unit counts as passed, here as in its lot's decision. Dates are in UTC.",
                 Tone::faint);
}

void add_trends(Page& page, const ModelSummary& summary) {
  constexpr std::size_t kMostLots = 12;
  // One scale for all, so that suppliers can be compared. It ends at a multiple of 5 %.
  double worst = 0;
  for (const Group& lot : summary.lots) worst = std::max(worst, lot.defective_share());
  const double top = std::max(1.0, std::ceil(20 * worst)) / 20;
  Page::Row charts;
  for (const Group& supplier : summary.suppliers) {
    const std::vector<const Group*> lots = lots_from(summary, supplier);
    const auto with = [&](Decision decision) {
      return std::ranges::count_if(
          lots, [&](const Group* lot) { return lot->standing && lot->standing->decision == decision; });
    };
    charts.push_back(Page::picture(
        trend(std::span{lots}.last(std::min(lots.size(), kMostLots)), top, supplier.name),
        fmt::format("{}: {}, {} accepted, {} rejected{}", supplier.name, plural(lots.size(), "lot"),
                    with(Decision::accept), with(Decision::reject),
                    lots.size() > kMostLots ? fmt::format("; the last {} are shown", kMostLots) : "")));
  }
  page.heading("Trend by supplier");
  page.figures(charts);
  page.paragraph(
      "Each bar is the share of defective units in a lot's sample. A tick is an accepted lot, a cross a "
      "rejected one, and a ring an incomplete one.",
      Tone::faint);
}

void add_groups(Page& page, std::string title, const std::vector<Group>& groups, const Group& total) {
  page.heading("By " + lower(title));
  std::vector<std::string> columns{std::move(title), "Units", "Yield"};
  for (const Figure figure : kCharted) columns.emplace_back(label(figure));
  std::vector<Page::Row> rows;
  for (const Group& group : groups) {
    Page::Row& row = rows.emplace_back(
        Page::Row{{group.supplier.empty() ? group.name : fmt::format("{}, {}", group.name, group.supplier),
                   group.moved.empty() ? Tone::plain : Tone::caution},
                  {std::to_string(group.units)},
                  yield_cell(group)});
    for (const Figure figure : kCharted) {
      const bool known = group.spread.contains(figure) && total.spread.contains(figure);
      row.push_back(known ? Page::picture(spread_bar(group.spread.at(figure), total.spread.at(figure),
                                                     std::ranges::count(group.moved, figure) > 0),
                                          fmt::format("{:.4g}", group.spread.at(figure).median))
                          : Page::Cell{});
    }
  }
  page.table(columns, rows);
}

}  // namespace

std::string to_html(const ModelSummary& summary) { return to_html(summary, Links{}); }

std::string to_html(const ModelSummary& summary, const Links& links) {
  const Group& total = summary.total;
  const auto moved = std::ranges::count_if(summary.lots, [](const Group& lot) { return !lot.moved.empty(); });
  const bool damaged = !summary.damaged.empty() || std::ranges::any_of(summary.lots, has_damage);
  Page page{total.units == 0 ? "no units" : fmt::format("{:.1f} %", 100 * total.yield()),
            moved > 0 || damaged ? Tone::caution : Tone::plain, summary.model + " yield",
            fmt::format("{}, in {}{}", passes_in_words(total), plural(summary.lots.size(), "lot"),
                        moved > 0 ? fmt::format("; the distribution has moved in {}", moved) : ""),
            summary.simulated()};
  if (summary.bench_errors + summary.partial_runs > 0) {
    page.paragraph(fmt::format("Not counted: {} and {}.", plural(summary.bench_errors, "bench error"),
                               plural(summary.partial_runs, "filtered run")),
                   Tone::faint);
  }
  add_damage(page, summary.damaged);
  for (const Group& lot : summary.lots) add_warnings(page, lot);
  if (!summary.lots.empty()) {
    add_decisions(page, summary.lots, links);
    add_trends(page, summary);
    add_groups(page, "Lot", summary.lots, total);
    add_groups(page, "Supplier", summary.suppliers, total);
    page.paragraph("Each figure is a median. The line spans all units, and the box the middle 80 %.",
                   Tone::faint);
  }
  add_charts(page, summary);
  return page.render();
}

}  // namespace lcdrig

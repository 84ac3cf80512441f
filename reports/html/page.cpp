#include "reports/html/page.hpp"

#include <fmt/core.h>

#include <kainjow/mustache.hpp>

#include "decoders/base/files.hpp"
#include "decoders/base/json.hpp"
#include "decoders/base/text.hpp"
#include "reports/records/bench_record.hpp"

namespace lcdrig {
namespace {

using kainjow::mustache::data;
using kainjow::mustache::list;
using kainjow::mustache::object;

/// The template escapes it. False for no text, so that a section on it is left out.
data text(std::string_view value) { return value.empty() ? data{false} : data{printable(value)}; }
data word(Tone tone) { return std::string{name(tone)}; }

/// For a string in a style sheet, with every character escaped.
std::string css_string(std::string_view value) {
  constexpr std::size_t kLongest = 90;
  std::string escapes;
  for (const char32_t c : to_utf32(printable(value)).substr(0, kLongest))
    escapes += fmt::format("\\{:x}", static_cast<std::uint32_t>(c));
  return escapes;
}

list cells_of(const Page::Row& row) {
  list cells;
  for (const Page::Cell& cell : row) {
    cells.emplace_back(object{{"text", text(cell.text)},
                              {"tone", cell.is_figure ? data{"figure"} : word(cell.tone)},
                              {"link", text(cell.link)},
                              {"svg", cell.svg.markup()}});
  }
  return cells;
}

list facts_of(const Page::Facts& facts) {
  list items;
  for (const auto& [title, value] : facts) {
    if (!value.empty()) items.emplace_back(object{{"name", text(title)}, {"value", text(value)}});
  }
  return items;
}

}  // namespace

struct Page::Content {
  object head;
  list blocks;
};

Page::Page(std::string_view verdict, Tone tone, std::string_view title, std::string_view reason,
           bool simulated)
    : content_(std::make_unique<Content>(Content{
          {{"word", text(upper(verdict))},
           {"tone", word(tone)},
           {"title", text(title)},
           {"reason", text(reason)},
           {"running_title",
            css_string(fmt::format("{}{}: {}", simulated ? "SIMULATED " : "", upper(verdict), title))},
           {"notice", text(simulated ? kSimulatedNotice : "")}},
          {}})) {}

Page::~Page() = default;

void Page::heading(std::string_view title) {
  content_->blocks.emplace_back(object{{"heading", text(title)}});
}

void Page::paragraph(std::string_view words, Tone tone) {
  content_->blocks.emplace_back(object{{"paragraph", text(words)}, {"tone", word(tone)}});
}

void Page::facts(const Facts& facts) {
  content_->blocks.emplace_back(object{{"has_facts", true}, {"facts", facts_of(facts)}});
}

void Page::table(const std::vector<std::string>& columns, const std::vector<Row>& rows) {
  Row titles;
  for (const std::string& column : columns) titles.push_back({column});
  list lines;
  for (const Row& row : rows) lines.emplace_back(object{{"cells", cells_of(row)}});
  content_->blocks.emplace_back(
      object{{"has_rows", !rows.empty()}, {"columns", cells_of(titles)}, {"rows", lines}});
}

void Page::figures(const Row& figures) {
  content_->blocks.emplace_back(object{{"has_figures", !figures.empty()}, {"figures", cells_of(figures)}});
}

void Page::card(std::string_view badge, Tone tone, std::string_view title, const Facts& lines,
                const Svg& picture) {
  content_->blocks.emplace_back(object{{"card", text(title)},
                                       {"badge", text(upper(badge))},
                                       {"tone", word(tone)},
                                       {"lines", facts_of(lines)},
                                       {"svg", picture.markup()}});
}

void Page::signatures(const Facts& roles) {
  list lines;
  for (const auto& [role, person] : roles)
    lines.emplace_back(object{{"role", text(role)}, {"person", text(person)}});
  content_->blocks.emplace_back(object{{"has_signatures", true}, {"signatures", lines}});
}

std::string Page::render() const {
  const auto load = [](const char* file) { return read_document(data_directory() / "templates" / file); };
  data page{content_->head};
  page.set("blocks", content_->blocks);
  page.set("style", load("page.css"));
  page.set("footer", "Made by lcdrig " + std::string{version()} + " from the JSON record.");
  return kainjow::mustache::mustache{load("page.mustache")}.render(page);
}

}  // namespace lcdrig

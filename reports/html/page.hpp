#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reports/html/svg.hpp"
#include "reports/records/verdict.hpp"

namespace lcdrig {

/// A self-contained page: no script, and nothing fetched. Every string is text; only an Svg is markup.
class Page {
 public:
  struct Cell {
    std::string text;
    Tone tone = Tone::plain;
    Svg svg;
    /// A number with its unit, which must not be broken across lines.
    bool is_figure = false;
    /// Where the text leads, from `Links`.
    std::string link;
  };
  using Row = std::vector<Cell>;
  using Facts = std::vector<std::pair<std::string, std::string>>;

  /// The verdict comes first, in large letters.
  Page(std::string_view verdict, Tone tone, std::string_view title, std::string_view reason, bool simulated);
  Page(const Page&) = delete;
  Page& operator=(const Page&) = delete;
  ~Page();

  void heading(std::string_view title);
  void paragraph(std::string_view words, Tone tone = Tone::plain);
  /// Those with an empty value are left out.
  void facts(const Facts& facts);
  void table(const std::vector<std::string>& columns, const std::vector<Row>& rows);
  /// Each with its text as the caption.
  void figures(const Row& figures);
  void card(std::string_view badge, Tone tone, std::string_view title, const Facts& lines,
            const Svg& picture);
  /// For each role, lines to fill in by hand: name, signature and date. A name that is known is printed.
  void signatures(const Facts& roles);

  [[nodiscard]] std::string render() const;

  static Cell figure(std::string text) { return {std::move(text), Tone::plain, {}, true}; }
  static Cell link(std::string text, std::string address) {
    return {.text = std::move(text), .link = std::move(address)};
  }
  static Cell picture(Svg svg, std::string caption = {}) {
    return {std::move(caption), Tone::plain, std::move(svg)};
  }

 private:
  struct Content;
  std::unique_ptr<Content> content_;
};

}  // namespace lcdrig

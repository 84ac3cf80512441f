#include "reports/lots/serial_list.hpp"

#include <algorithm>
#include <optional>

#include "decoders/base/enums.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/spelling.hpp"

namespace lcdrig {
namespace {

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  char before = 0;
  for (const char c : line) {
    if (c == separator && !quoted) {
      cells.emplace_back();
    } else if (c != '"' || (before == '"' && !quoted)) {
      cells.back() += c;
    }
    quoted = quoted != (c == '"');
    before = c;
  }
  return cells;
}

bool heads_serials(const std::string& cell) {
  constexpr auto kHeadings =
      spelled("serial", "serials", "serialno", "serialnr", "serialnumber", "serialnumbers", "sn");
  std::string key = folded(cell);
  std::erase_if(key, [](char c) { return std::string_view{"._-/#"}.find(c) != std::string_view::npos; });
  return std::ranges::count(kHeadings, key) > 0;
}

struct SerialColumn {
  char separator = ',';
  std::size_t index = 0;
};

std::optional<SerialColumn> column_named_in(std::string_view heading) {
  // With a separator that it lacks, the whole line is one cell.
  for (const char separator : {',', ';', '\t'}) {
    const std::vector<std::string> cells = cells_of(heading, separator);
    const auto found = std::ranges::find_if(cells, heads_serials);
    if (found != cells.end())
      return SerialColumn{cells.size() > 1 ? separator : '\n', index_of(found - cells.begin())};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Label> read_serial_list(std::string text) {
  std::ranges::replace(text, '\r', '\n');
  auto lines = split(text, '\n');
  std::erase_if(lines, [](std::string_view line) { return trim(line).empty(); });
  // An export may have a title above its heading.
  constexpr std::size_t kLatestHeading = 10;
  std::optional<SerialColumn> column;
  for (std::size_t i = 0; !column && i < std::min(lines.size(), kLatestHeading) && is_utf8(lines[i]); ++i) {
    column = column_named_in(lines[i]);
    if (column) lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(i + 1));
  }
  std::vector<Label> labels;
  for (const std::string_view line : lines) {
    std::vector<std::string> cells =
        column ? cells_of(line, column->separator) : std::vector{std::string{line}};
    cells.resize(column ? column->index + 1 : 1);
    if (Label label = read_label(cells.back()); !label.serial.empty()) labels.push_back(std::move(label));
  }
  if (labels.empty()) throw InputError("the list has no serial");
  return labels;
}

}  // namespace lcdrig

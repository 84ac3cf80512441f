#include "decoders/capture/csv_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/capture/readers.hpp"

namespace lcdrig {
namespace {

using Cells = std::vector<std::string_view>;
constexpr std::size_t kLinesToSearch = 1000;

bool is_value(std::string_view cell) { return parse_level(cell) || parse_time(cell); }

/// The separator under which the line is a row of samples. The comma comes late, as it may mark fractions.
std::optional<char> row_separator(std::string_view line, Cells& cells) {
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    if (is_filler(line, separator)) continue;
    split_cells(line, separator, cells);
    const auto values = std::ranges::count_if(cells, is_value);
    const auto levels =
        std::ranges::count_if(cells, [](std::string_view cell) { return cell == "0" || cell == "1"; });
    // A heading may number some of its channels. A row may have a damaged cell, and must not pass for a title
    // then.
    if (values >= 2 && 2 * values > std::ssize(cells) &&
        (is_value(cells[0]) || cells[0].empty() || levels > 2))
      return separator;
  }
  return std::nullopt;
}

/// A heading of nothing but channel numbers: "0,1,2,3".
bool counts_up(const Cells& cells) {
  const auto first = parse_integer(cells[0]).value_or(-1);
  if (cells.size() < 4 || first < 0 || first > 1) return false;
  return std::ranges::all_of(
      cells, [n = first](std::string_view cell) mutable { return parse_integer(cell) == n++; });
}

/// Takes the sample rate and sigrok's channel names from a comment or a title row.
void read_remark(std::string_view line, CsvLayout& layout, std::vector<std::string>& channels) {
  const std::string text = lower(line);
  for (const std::string_view key : {"samplerate:", "sample rate:"}) {
    if (const auto at = text.find(key); at != std::string::npos) {
      std::string rate = text.substr(at + key.size());
      if (const auto unit = rate.find("hz"); unit != std::string::npos) rate.erase(unit + 2);
      rate.erase(rate.find_last_not_of(",;\t\"| ") + 1);
      rate.erase(0, rate.find_first_not_of(",;\t\"| "));
      std::ranges::replace(rate, ',', '.');
      layout.stated_rate = parse_rate(rate);
    }
  }
  const auto list = text.find("): ");
  if (text.find("channels (") != std::string::npos && list != std::string::npos) {
    layout.from_sigrok = true;
    std::string names{line.substr(list + 3)};
    std::erase(names, '"');
    std::ranges::replace_if(
        names, [](char c) { return c == ';' || c == '\t'; }, ',');
    Cells cells;
    split_cells(names, ',', cells);
    channels.assign(cells.begin(), cells.end());
  }
}

void name_columns(const std::vector<std::string>& above, const Cells& row, const LineReader& lines,
                  CsvLayout& layout) {
  Cells cells;
  // The heading is the nearest line that is wide enough, unless one further up names a time column.
  for (auto line = above.rbegin(); line != above.rend() && !layout.time_column; ++line) {
    if (is_filler(*line, layout.separator)) continue;
    split_cells(*line, layout.separator, cells);
    if (cells.size() < 2) continue;
    if (parse_time(cells[0]) && !counts_up(cells))
      lines.refuse("the row before this one is damaged: " + quote(*line));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto time = parse_time_heading(cells[i]);
      if (time && (!layout.time_column || (layout.time.counts_samples && !time->counts_samples))) {
        layout.time_column = i;
        layout.time = *time;
      }
    }
    if (layout.time_column || (layout.names.empty() && cells.size() >= row.size())) {
      layout.names.assign(cells.begin(), cells.end());
      layout.heading = *line;
    }
  }
  if (layout.names.empty()) layout.names.resize(row.size());
  const WrittenTime first = parse_time(row[0]).value_or(WrittenTime{});
  if (!layout.time_column && (is_analog(row[0]) || first.has_unit)) {
    if (!layout.names[0].empty() && (first.is_date || !first.has_unit)) {
      throw InputError(
          fmt::format("the first column, {}, looks like time but names no unit: head it \"Time [s]\"",
                      quote(layout.names[0])));
    }
    layout.time_column = 0;
  }
}

}  // namespace

bool is_filler(std::string_view line, char separator) {
  const auto start = line.find_first_not_of(" \t,;|\"");
  if (start == std::string_view::npos) return true;
  for (const auto* error : {"#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#N/A"}) {
    if (line.substr(start).starts_with(error))
      return false;  // A spreadsheet's complaint, in place of a cell.
  }
  if (line[start] == '#' || line.starts_with("META ") || line.starts_with("```")) {
    return true;
  }
  const bool semicolon_first = line.substr(0, start).find(';') != std::string_view::npos;
  // Among semicolons, a row with an empty first cell is no comment.
  return semicolon_first && (separator != ';' || line.substr(0, start).find("; ") != std::string_view::npos);
}

CsvLayout read_csv_layout(LineReader& lines) {
  CsvLayout layout;
  std::vector<std::string> above;
  std::vector<std::string> channels;
  Cells row;
  while (true) {
    const auto line = lines.next();
    if (!line || lines.number() > kLinesToSearch) {
      throw InputError(
          "no rows of samples were found: the file is no .sr, .dsl, CSV or VCD capture, or is cut short");
    }
    if (const auto separator = row_separator(*line, row); separator && !counts_up(row)) {
      layout.separator = *separator;
      break;
    }
    read_remark(*line, layout, channels);
    above.emplace_back(*line);
    if (above.size() > 16) above.erase(above.begin());
  }
  layout.first_row_line = lines.number();
  name_columns(above, row, lines, layout);
  if (layout.names.size() > kMostTextChannels) {
    lines.refuse(fmt::format("has {} columns; the limit is {}", layout.names.size(), kMostTextChannels));
  }
  if (layout.heading.empty() && !layout.time_column && channels.size() + 1 == row.size())
    layout.time_column = 0;

  if (layout.time_column > 0U && std::ranges::count(layout.names, "logic") > 0) {
    throw InputError("the columns are no longer in sigrok's order, and their headings do not name them");
  }
  std::size_t channel = 0;
  for (std::size_t i = 0; i < layout.names.size(); ++i) {
    std::string& name = layout.names[i];
    if (i == layout.time_column || (name.empty() && (i >= row.size() || row[i].empty()))) continue;
    if (name.empty() || lower(name) == "logic") {
      name = channel < channels.size() ? channels[channel] : fmt::format("Channel {}", channel);
    }
    ++channel;
  }
  return layout;
}

}  // namespace lcdrig

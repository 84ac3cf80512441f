#include "decoders/capture/csv_cells.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

/// A point or a comma marks the fraction.
std::optional<WrittenTime> parse_decimal(std::string_view text) {
  const bool negative = take(text, "-") || take(text, "−");
  if (!negative) take(text, "+");
  WrittenTime time;
  int significant = 0;
  bool fraction = false;
  bool any = false;
  for (; !text.empty() && text[0] != 'e' && text[0] != 'E'; text.remove_prefix(1)) {
    if (is_digit(text[0]) && significant < 60 && time.last_digit > -60) {
      time.value = (time.value * 10) + (text[0] - '0');
      significant += time.value > 0 ? 1 : 0;
      time.last_digit -= fraction ? 1 : 0;
      any = true;
    } else if ((text[0] != '.' && text[0] != ',') || std::exchange(fraction, true)) {
      return std::nullopt;
    }
  }
  if (!any) return std::nullopt;
  if (!text.empty()) {
    text.remove_prefix(1);
    take(text, "+");
    const auto exponent = parse_integer(text);
    if (!exponent || *exponent < -60 || *exponent > 60) return std::nullopt;
    time.last_digit += static_cast<int>(*exponent);
  }
  time.first_digit = time.last_digit + significant - 1;
  time.value *= std::pow(10.0L, time.last_digit) * (negative ? -1 : 1);
  return time;
}

/// "4.647 800 ms": digits in groups, a unit, or both.
std::optional<WrittenTime> parse_typeset(std::string_view cell) {
  std::string text;
  for (const char32_t c : to_utf32(cell)) {
    if (c == U'µ' || c == U'μ' || c == 0xFFFD) {
      text += 'u';
    } else if (c != ' ' && c != 0xA0 && c != 0x2009 && c != 0x202F) {
      text += to_utf8({&c, 1});
    }
  }
  int power = -12;
  for (const std::string_view unit : {"ps", "ns", "us", "ms", "s"}) {
    if (text.ends_with(unit)) {
      auto time = parse_decimal(std::string_view{text}.substr(0, text.size() - unit.size()));
      if (!time) return std::nullopt;
      time->value *= std::pow(10.0L, power);
      time->first_digit += power;
      time->last_digit += power;
      time->has_unit = true;
      return time;
    }
    power += 3;
  }
  // Without a unit, only a fraction may be in groups: "0 1 1" is a row of levels.
  const auto space = cell.find_first_not_of("+-0123456789.,");
  const bool grouped = space != std::string_view::npos && space >= 4 && space + 1 < cell.size() &&
                       (cell[space - 4] == '.' || cell[space - 4] == ',');
  return grouped ? parse_decimal(text) : std::nullopt;
}

/// 2024-05-17T09:30:01.123456789+02:00
std::optional<WrittenTime> parse_date(std::string_view text) {
  const auto number = [](std::string_view digits) {
    return std::ranges::all_of(digits, is_digit) ? static_cast<int>(parse_integer(digits).value_or(-1)) : -1;
  };
  const std::chrono::year_month_day day{std::chrono::year{number(text.substr(0, 4))},
                                        std::chrono::month{static_cast<unsigned>(number(text.substr(5, 2)))},
                                        std::chrono::day{static_cast<unsigned>(number(text.substr(8, 2)))}};
  const int hour = number(text.substr(11, 2));
  int minute = number(text.substr(14, 2));
  const auto zone_at = std::min(text.find_first_of("Z+-", 17), text.size());
  auto time = parse_decimal(trim(text.substr(17, zone_at - 17)));
  if (!day.ok() || hour < 0 || minute < 0 || !time || time->value >= 61) return std::nullopt;
  if (const auto zone = text.substr(zone_at); zone.size() >= 3) {
    const int offset =
        (60 * number(zone.substr(1, 2))) + (zone.size() >= 5 ? number(zone.substr(zone.size() - 2)) : 0);
    minute -= zone[0] == '-' ? -offset : offset;
  }
  const auto start = std::chrono::sys_days{day} + std::chrono::hours{hour} + std::chrono::minutes{minute};
  time->epoch_seconds = std::chrono::seconds{start.time_since_epoch()}.count();
  time->is_date = time->has_unit = true;
  return time;
}

std::string_view bare(std::string_view cell) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  cell = trim(cell);
  if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
    cell = trim(cell.substr(1, cell.size() - 2));
  take(cell, kNoBreakSpace);
  if (cell.ends_with(kNoBreakSpace)) cell.remove_suffix(kNoBreakSpace.size());
  return cell;
}

}  // namespace

void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || line[i] != separator)) continue;
    const std::string_view cell = bare(line.substr(start, i - start));
    if (separator != ' ' || !cell.empty()) cells.push_back(cell);
    start = i + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<WrittenTime> parse_time(std::string_view cell) {
  const bool date =
      cell.size() >= 19 && cell[4] == '-' && cell[7] == '-' && cell[13] == ':' && cell[16] == ':';
  if (date) return parse_date(cell);
  const auto plain = parse_decimal(cell);
  return plain ? plain : parse_typeset(cell);
}

std::optional<TimeHeading> parse_time_heading(std::string_view heading) {
  std::string letters;
  for (const char32_t c : to_utf32(lower(heading))) {
    // A micro sign from a legacy code page arrives as the replacement character.
    if (c == U'µ' || c == U'μ' || c == 0xFFFD) letters += 'u';
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) letters += static_cast<char>(c);
  }
  std::string_view rest = letters;
  for (const auto* counter : {"sample", "samples", "samplenumber", "sampleindex", "index", "timesamples"}) {
    if (rest == counter) return TimeHeading{std::nullopt, true};
  }
  const bool named = take(rest, "timestamp") || take(rest, "time") || take(rest, "zeit");
  const bool terse = !named && take(rest, "t");
  if (rest.empty() && (named || terse)) return TimeHeading{};
  constexpr std::array<std::pair<std::string_view, Seconds>, 11> kUnits{{{"s", 1s},
                                                                         {"sec", 1s},
                                                                         {"seconds", 1s},
                                                                         {"ms", 1ms},
                                                                         {"milliseconds", 1ms},
                                                                         {"us", 1us},
                                                                         {"microseconds", 1us},
                                                                         {"ns", 1ns},
                                                                         {"nanoseconds", 1ns},
                                                                         {"ps", Picos{1}},
                                                                         {"picoseconds", Picos{1}}}};
  for (const auto& [word, unit] : kUnits) {
    if (rest == word && (named || terse || word.ends_with("seconds"))) return TimeHeading{unit, false};
  }
  return std::nullopt;
}

std::optional<Level> parse_level(std::string_view cell) {
  if (cell.size() == 1 && is_digit(cell[0])) return Level{static_cast<std::uint32_t>(cell[0] - '0'), false};
  std::string word = lower(cell);
  if (word == "x" || word == "z") return Level{0, true};
  if (word == "h" || word == "high" || word == "true") return Level{1, false};
  if (word == "l" || word == "low" || word == "false") return Level{0, false};
  if (word.starts_with('h')) word.replace(0, 1, "0x");
  auto whole = parse_integer(word);
  if (const auto number = whole ? std::nullopt : parse_decimal(word)) {
    if (std::abs(number->value) < 1e10L && std::abs(number->value - std::round(number->value)) < 1e-9L) {
      whole = std::llround(number->value);
    }
  }
  if (!whole || *whole < 0 || *whole > UINT32_MAX) return std::nullopt;
  return Level{static_cast<std::uint32_t>(*whole), false};
}

bool is_analog(std::string_view cell) {
  return cell.find_first_of(".,") != std::string_view::npos && parse_decimal(cell);
}

}  // namespace lcdrig

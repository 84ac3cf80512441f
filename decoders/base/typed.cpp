#include "decoders/base/typed.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/enums.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

constexpr auto kTypedBlanks =
    spelled(" ", "\t", "\r", "\n", "\u00A0", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF");
constexpr auto kTypedDashes = spelled("\u2010", "\u2011", "\u2013", "\u2212");
constexpr std::string_view kDecimalDigits = "0123456789";

/// In lower case, with the blanks, dashes and apostrophes of a word processor as those of a keyboard.
std::string as_on_a_keyboard(std::string_view typed) {
  std::string text = lower(trim_typed(typed));
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return text;
  const auto replace = [&](std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
  };
  for (const std::string_view blank : kTypedBlanks) replace(blank, " ");
  for (const std::string_view dash : kTypedDashes) replace(dash, "-");
  replace("\u2019", "'");
  replace("\u03BC", "µ");
  return text;
}

bool only_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(kDecimalDigits) == std::string_view::npos;
}

/// The digits of "1200", or of "1,200,000" with any one kind of mark between its groups of three.
std::optional<std::string> ungrouped(std::string_view text) {
  if (only_digits(text)) return std::string{text};
  const auto mark = text.find_first_of(",. '_");
  if (mark > 3 || text.starts_with('0')) return std::nullopt;
  std::string digits;
  for (const std::string_view group : split(text, text[mark])) {
    if (!only_digits(group) || (!digits.empty() && group.size() != 3)) return std::nullopt;
    digits += group;
  }
  return digits;
}

/// Refuses a number whose one `mark` could stand between thousands or before decimals.
void refuse_two_readings(std::string_view number, char mark) {
  const auto parts = split(number, mark);
  const auto digits = ungrouped(number);
  if (parts.size() != 2 || !digits) return;
  std::string decimal = fmt::format("{}.{}", parts[0], parts[1]);
  decimal.erase(decimal.find_last_not_of('0') + 1);
  if (decimal.ends_with('.')) decimal.pop_back();
  throw InputError(fmt::format(
      "{} is ambiguous: the {} may separate thousands ({}) or decimals ({}); write the one that you mean",
      quote(number), mark == ',' ? "comma" : "point", *digits, decimal));
}

std::optional<double> typed_decimal(std::string_view number) {
  if (number.starts_with('+')) number.remove_prefix(1);
  if (const auto plain = parse_number(number)) return plain;
  refuse_two_readings(number, ',');
  if (const auto digits = ungrouped(number)) return parse_number(*digits);
  const auto mark = number.find_last_of(".,");
  if (mark == std::string_view::npos || number.find(number[mark]) != mark) return std::nullopt;
  const auto whole = ungrouped(number.substr(0, mark));
  return whole ? parse_number(fmt::format("{}.{}", *whole, number.substr(mark + 1))) : std::nullopt;
}

}  // namespace

std::string_view trim_typed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : kTypedBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string spelling_key(std::string_view name) {
  std::string key = as_on_a_keyboard(name);
  std::erase_if(key, [](char c) { return c == ' ' || c == '-' || c == '_' || c == '/'; });
  if (key.size() == 2 && key[0] == 'd' && only_digits(key.substr(1))) return {'d', 'b', key[1]};
  return key;
}

std::optional<std::int64_t> typed_integer(std::string_view text) {
  const std::string plain = as_on_a_keyboard(text);
  std::string_view number = plain;
  if (number.starts_with('+')) number.remove_prefix(1);
  if (const auto value = parse_integer(number)) return value;
  refuse_two_readings(number, '.');
  // A spreadsheet shows 1200 as 1200.00.
  if (const auto parts = split(number, '.'); parts.size() == 2 && (parts[1] == "0" || parts[1] == "00"))
    number = parts[0];
  const auto digits = ungrouped(number);
  return digits ? parse_integer(*digits) : std::nullopt;
}

std::optional<double> typed_quantity(std::string_view text, std::initializer_list<UnitSuffix> units) {
  const std::string plain = as_on_a_keyboard(text);
  const std::string_view whole = plain;
  const std::size_t end = whole.find_last_of("0123456789.") + 1;
  const auto* const unit = std::ranges::find(units, trim(whole.substr(end)), &UnitSuffix::text);
  const auto number = unit == units.end() ? std::nullopt : typed_decimal(whole.substr(0, end));
  return number ? std::optional{*number * unit->scale} : std::nullopt;
}

}  // namespace lcdrig

#include "reports/lots/label.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/spelling.hpp"

namespace lcdrig {
namespace {

/// A GS1 label's values, by their application identifiers.
using Gs1Fields = std::map<std::string, std::string, std::less<>>;

/// What a scanner sends for FNC1, which ends a value of variable length.
constexpr char kGroupSeparator = '\x1d';

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// The length of identifier and value together, which GS1 fixes by the first two digits. 0 if it is variable.
std::size_t fixed_length(std::string_view identifier) {
  const std::string_view start = identifier.substr(0, 2);
  if (start == "00") return 20;
  if (start <= "03" || start == "41") return 16;
  if (start == "04") return 18;
  if (start >= "11" && start <= "19") return 8;
  if (start == "20") return 4;
  return start >= "31" && start <= "36" ? 10 : 0;
}

/// "010950110153000310B7<GS>21S1"
std::optional<Gs1Fields> run_on_fields(std::string_view text) {
  Gs1Fields fields;
  for (std::string_view rest : split(text, kGroupSeparator)) {
    while (!rest.empty()) {
      if (rest.size() < 3 || !all_digits(rest.substr(0, 2))) return std::nullopt;
      const std::size_t fixed = fixed_length(rest);
      if (fixed > rest.size() || (fixed > 0 && !all_digits(rest.substr(0, fixed)))) return std::nullopt;
      const std::string_view field = fixed > 0 ? rest.substr(0, fixed) : rest;
      // Other identifiers have more than two digits too, but their values are not used.
      const std::size_t digits = field.starts_with("8004") ? 4 : 2;
      fields.emplace(field.substr(0, digits), field.substr(digits));
      rest.remove_prefix(field.size());
    }
  }
  return fields;
}

/// Where the next identifier in brackets starts. A value may hold other brackets.
std::size_t next_bracket(std::string_view text, std::size_t from) {
  for (std::size_t at = text.find('(', from); at != std::string_view::npos; at = text.find('(', at + 1)) {
    const std::size_t end = text.find(')', at);
    if (end >= at + 3 && end <= at + 5 && all_digits(text.substr(at + 1, end - at - 1))) return at;
  }
  return text.size();
}

/// "(01)09501101530003(10)B7(21)S1"
std::optional<Gs1Fields> bracketed_fields(std::string_view text) {
  if (text.empty() || next_bracket(text, 0) != 0) return std::nullopt;
  Gs1Fields fields;
  while (!text.empty()) {
    const std::size_t close = text.find(')'), end = next_bracket(text, close);
    fields.emplace(text.substr(1, close - 1), trim(text.substr(close + 1, end - close - 1)));
    text.remove_prefix(end);
  }
  // "(12)345" is somebody's own serial.
  if (fields.size() == 1 && !fields.contains("21") && !fields.contains("01") && !fields.contains("8004"))
    return std::nullopt;
  return fields;
}

std::string without_percent_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    const bool escape = text[i] == '%' && i + 2 < text.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    plain += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return plain;
}

/// A GS1 Digital Link: "https://example.com/01/09501101530003/10/B7/21/S1?11=260301"
std::optional<Gs1Fields> linked_fields(std::string_view text) {
  const std::size_t start = text.find("/01/");
  if (start == std::string_view::npos || !lower(text).starts_with("http")) return std::nullopt;
  std::string pairs{text.substr(start + 1)};
  std::ranges::replace_if(
      pairs, [](char c) { return c == '?' || c == '&' || c == '='; }, '/');
  const auto parts = split(pairs, '/');
  Gs1Fields fields;
  for (std::size_t i = 0; i + 1 < parts.size(); i += 2)
    fields.emplace(parts[i], without_percent_escapes(parts[i + 1]));
  if (fields["01"].size() < 8 || !all_digits(fields["01"])) return std::nullopt;
  return fields;
}

bool starts_with_a_product_number(std::string_view text) {
  if (text.size() < 16 || !text.starts_with("01") || !all_digits(text.substr(0, 16))) return false;
  int sum = 0;
  for (std::size_t i = 2; i < 16; ++i) sum += (text[i] - '0') * (i % 2 == 0 ? 3 : 1);
  return sum % 10 == 0;
}

std::string as_separators(std::string text, std::initializer_list<std::string_view> spellings) {
  for (const std::string_view spelt : spellings) {
    for (std::size_t at = 0; (at = text.find(spelt, at)) != std::string::npos;)
      text.replace(at, spelt.size(), 1, kGroupSeparator);
  }
  return text;
}

/// Without what cannot be seen, but for the separators, which a keyboard scanner may have to spell out.
std::string with_separators_alone(std::string text) {
  text = as_separators(std::move(text), {"<GS>", "{GS}", "[GS]", "<FNC1>", "{FNC1}", "\u241D"});
  std::vector<std::string> parts;
  for (const std::string_view part : split(text, kGroupSeparator)) parts.push_back(visible_text(part));
  while (!parts.empty() && parts.back().empty()) parts.pop_back();
  return join(parts, {&kGroupSeparator, 1});
}

/// Such as "]C1", with which a scanner says what kind of code it has read. Empty if there is none.
std::string_view symbology_of(std::string_view text) {
  const bool there = text.size() > 3 && text[0] == ']' &&
                     lower(text.substr(1, 1)) != upper(text.substr(1, 1)) && all_digits(text.substr(2, 1));
  return text.substr(0, there ? 3 : 0);
}

std::optional<Gs1Fields> gs1_fields(std::string_view scanned) {
  const std::string whole = with_separators_alone(std::string{scanned});
  const std::string symbology = lower(symbology_of(whole));
  const std::string_view text = std::string_view{whole}.substr(symbology.size());
  if (auto fields = bracketed_fields(visible_text(text))) return fields;
  if (auto fields = linked_fields(text)) return fields;
  auto fields = run_on_fields(text);
  if (!fields || fields->empty()) return std::nullopt;
  const bool declared = symbology == "]c1" || symbology == "]e0" || symbology == "]d2" ||
                        symbology == "]q3" || symbology == "]j1" ||
                        text.find(kGroupSeparator) != std::string_view::npos;
  // Where nothing says that it is GS1, only a right check digit and a serial after it do.
  if (declared || (starts_with_a_product_number(text) && fields->contains("21"))) return fields;
  return std::nullopt;
}

/// A distributor's label, to ISO 15434: "[)>", RS, "06", and fields that each begin with GS and an identifier
/// such as "1T". Nothing for any other text.
std::optional<Gs1Fields> distributors_fields(std::string_view scanned) {
  constexpr std::size_t kLatestStart = 4;  // After a symbology such as "]d2", or a stray ">".
  const std::size_t start = visible_text(scanned).find("[)>");
  if (start > kLatestStart) return std::nullopt;
  const std::string text = with_separators_alone(
      as_separators(std::string{scanned},
                    {"\x1e", "\x04", "<RS>", "{RS}", "[RS]", "\u241E", "<EOT>", "{EOT}", "[EOT]", "\u2404"}));
  Gs1Fields fields;
  for (const std::string_view field : split(text, kGroupSeparator)) {
    const std::size_t letter = field.find_first_not_of("0123456789");
    if (letter != std::string_view::npos)
      fields.emplace(field.substr(0, letter + 1), field.substr(letter + 1));
  }
  return fields;
}

/// Nothing for a label without a serial.
std::optional<Label> label_in(std::string_view scanned) {
  if (auto fields = distributors_fields(scanned)) {
    Label label{(*fields)["S"], fields->contains("9D") ? (*fields)["9D"] : (*fields)["10D"], (*fields)["1T"]};
    return label.serial.empty() ? std::nullopt : std::optional{label};
  }
  const auto fields = gs1_fields(scanned);
  if (!fields) {
    const std::string text = visible_text(scanned);
    return Label{std::string{trim(std::string_view{text}.substr(symbology_of(text).size()))}};
  }
  const auto first_of = [&](std::initializer_list<std::string_view> identifiers) {
    for (const std::string_view identifier : identifiers) {
      if (const auto found = fields->find(identifier); found != fields->end())
        return visible_text(found->second);
    }
    return std::string{};
  };
  // The serial or an asset's number; the date of production or of packing; the batch.
  Label label{first_of({"21", "8004"}), first_of({"11", "13"}), first_of({"10"})};
  if (label.serial.empty()) return std::nullopt;
  return label;
}

}  // namespace

Label read_label(std::string_view scanned) {
  const std::string seen = typed_text(scanned, "the serial");
  const bool of_a_distributor = distributors_fields(scanned).has_value();
  if (auto fields = of_a_distributor ? std::nullopt : gs1_fields(scanned); fields && fields->contains("01")) {
    const std::string& product = (*fields)["01"];
    constexpr std::size_t kDigits = 14;  // A Digital Link may leave out leading zeros.
    if (product.size() > kDigits ||
        !starts_with_a_product_number("01" + std::string(kDigits - product.size(), '0') + product))
      throw InputError(
          fmt::format("the product number (01) in {} has a wrong check digit: scan it again", quote(seen)));
  }
  if (auto label = label_in(scanned)) return *std::move(label);
  if (of_a_distributor) {
    throw InputError(fmt::format(
        "the label {} has no serial (field S), so it is a bag's or a reel's; or the scanner does not send GS "
        "between its fields. Scan the unit's own label, or number the units with --number",
        quote(seen)));
  }
  throw InputError(fmt::format(
      "the GS1 label {} has no serial (21), so it is the same on every unit: scan the unit's own label, or "
      "number the units with --number",
      quote(seen)));
}

std::string serial_key(std::string_view serial) {
  const auto ordinary = [](char c) {
    return c > ')' && c <= 'z' && c != '/' && c != '<' && c != '[' && c != ']';
  };
  if (std::ranges::all_of(serial, ordinary) && !starts_with_a_product_number(serial)) return lower(serial);
  // Earlier versions stored a whole label as the serial.
  const auto label = label_in(serial);
  return folded(label ? label->serial : serial);
}

bool same_serial(std::string_view one, std::string_view other) {
  return serial_key(one) == serial_key(other);
}

}  // namespace lcdrig

#include "reports/lots/supplier.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "reports/lots/spelling.hpp"

namespace lcdrig {
namespace {

using NameWords = std::vector<std::u32string>;

NameWords telling_words(std::string_view supplier) {
  constexpr auto kForms = std::to_array<std::u32string_view>(
      {U"ab",   U"ag",  U"and", U"bv",           U"co",  U"company", U"corp", U"corporation",
       U"gmbh", U"inc", U"kg",  U"incorporated", U"kk",  U"limited", U"llc",  U"ltd",
       U"nv",   U"oy",  U"plc", U"pte",          U"pty", U"sa",      U"srl",  U"the"});
  std::string undotted{supplier};  // "S.A." is one word.
  std::erase(undotted, '.');
  const NameWords words = bare_words(undotted);
  NameWords telling = words;
  std::erase_if(telling, [&](const std::u32string& word) { return std::ranges::count(kForms, word) > 0; });
  return telling.empty() ? words : telling;
}

/// How many letters must be added, dropped, changed, or swapped with their neighbours.
std::size_t slips_between(std::u32string_view one, std::u32string_view other) {
  std::vector<std::size_t> row(other.size() + 1), above(row.size()), two_above(row.size());
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= one.size(); ++i) {
    two_above = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= other.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (one[i - 1] == other[j - 1] ? 0U : 1U)});
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

bool within_a_slip(std::u32string_view one, std::u32string_view other) {
  const std::size_t longer = std::max(one.size(), other.size());
  return slips_between(one, other) <= std::min<std::size_t>(longer / 4, 2);
}

std::u32string run_together(const NameWords& words) {
  return std::accumulate(words.begin(), words.end(), std::u32string{});
}

bool has_every_word(const NameWords& whole, const NameWords& part) {
  return !part.empty() && std::ranges::all_of(part, [&](const std::u32string& word) {
    return std::ranges::any_of(whole,
                               [&](const std::u32string& other) { return within_a_slip(word, other); });
  });
}

}  // namespace

bool same_supplier(std::string_view one, std::string_view other) { return folded(one) == folded(other); }

bool nearly_same_supplier(std::string_view one, std::string_view other) {
  const NameWords first = telling_words(one), second = telling_words(other);
  const std::u32string left = run_together(first), right = run_together(second);
  const bool one_goes_on =
      std::min(left.size(), right.size()) >= 4 && (left.starts_with(right) || right.starts_with(left));
  return one_goes_on || within_a_slip(left, right) || has_every_word(first, second) ||
         has_every_word(second, first);
}

}  // namespace lcdrig

#include "decoders/base/enums.hpp"

#include <fmt/core.h>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"

namespace lcdrig {

std::size_t choose(std::string_view text, std::span<const std::string_view> choices, std::string_view what) {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (choices[i] == text) return i;
  }
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (lower(choices[i]) == lower(text)) return i;
  }
  const std::string key = spelling_key(text);
  std::vector<std::string> alike;
  std::size_t found = 0;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (lower(choices[i]) == lower(trim_typed(text))) return i;
    if (key.empty() || spelling_key(choices[i]) != key) continue;
    alike.emplace_back(choices[i]);
    found = i;
  }
  if (alike.size() == 1) return found;
  if (alike.size() > 1) {
    throw InputError(fmt::format("the {} {} is ambiguous: it could be {}", what, quote(text),
                                 printable(join(alike, " or "))));
  }
  throw InputError(fmt::format("unknown {} {}; the choices are {}", what, quote(text),
                               printable(join({choices.begin(), choices.end()}))));
}

}  // namespace lcdrig

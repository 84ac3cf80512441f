#include "decoders/capture/channel_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// The letters and digits of a name, without its scope and without words that say nothing.
std::string core_of(std::string_view channel) {
  if (const auto dot = channel.rfind('.'); dot != std::string_view::npos) channel.remove_prefix(dot + 1);
  std::string spaced = lower(channel);
  std::ranges::replace_if(
      spaced, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, ' ');
  std::string core;
  for (const auto word : split(spaced, ' ')) {
    if (!among(word, {"hd44780", "disp", "display", "pin", "o", "out", "io", "lcd1602", "lcd2004"}))
      core += word;
  }
  return core.starts_with("lcd") ? core.substr(3) : core;
}

bool is_data_stem(std::string_view stem) {
  return among(stem, {"d", "db", "dat", "data", "bus", "databus", "dbus"});
}

struct BitRange {
  std::string_view stem;
  std::int64_t left = 0, right = 0;
};

std::optional<BitRange> range_in(std::string_view name) {
  const auto open = name.rfind('[');
  if (open == std::string_view::npos || !name.ends_with(']')) return std::nullopt;
  const auto ends = split(name.substr(open + 1, name.size() - open - 2), ':');
  const auto left = parse_integer(trim(ends.front()));
  const auto right = parse_integer(trim(ends.back()));
  constexpr std::int64_t kFarthest = 1 << 20;
  if (!left || !right || ends.size() != 2 || std::min(*left, *right) < -kFarthest ||
      std::max(*left, *right) > kFarthest || std::abs(*left - *right) >= 64) {
    return std::nullopt;
  }
  return BitRange{trim(name.substr(0, open)), *left, *right};
}

}  // namespace

std::optional<int> enable_number(std::string_view channel) {
  const std::string core = core_of(channel);
  if (core.empty() || core.back() < '0' || core.back() > '2') return std::nullopt;
  if (!among(std::string_view{core}.substr(0, core.size() - 1), {"e", "en", "ena", "enable"}))
    return std::nullopt;
  return core.back() - '0';
}

bool names_sda(std::string_view channel) { return core_of(channel).find("sda") != std::string::npos; }
bool names_scl(std::string_view channel) {
  const std::string core = core_of(channel);
  return core.find("scl") != std::string::npos && core.find("sclk") == std::string::npos;
}
bool names_a_clock(std::string_view channel) {
  const std::string core = core_of(channel);
  return core.find("clk") != std::string::npos || core.find("clock") != std::string::npos;
}

std::optional<Signal> signal_named(std::string_view channel) {
  const std::string core = core_of(channel);
  if (among(core, {"e", "en", "ena", "enable"}) || enable_number(channel) == 1) return Signal::e;
  if (among(core, {"rs", "regsel", "registerselect", "di", "dc"})) return Signal::rs;
  if (among(core, {"rw", "rnw", "rwn", "readwrite"})) return Signal::rw;
  if (core.empty() || core.back() < '0' || core.back() > '7') return std::nullopt;
  if (!is_data_stem(std::string_view{core}.substr(0, core.size() - 1))) return std::nullopt;
  return static_cast<Signal>(core.back() - '0');
}

int name_rank(std::string_view channel) {
  if (!signal_named(channel)) return 0;
  const std::string text = lower(channel);
  const std::string own = text.substr(text.rfind('.') + 1);
  const bool says_lcd = own.find("lcd") != std::string::npos;
  // "D4" is also what an analyzer calls a channel that nobody named.
  const bool generic = own.size() == 2 && own[0] == 'd' && own[1] <= '9';
  const auto depth = static_cast<int>(std::min<std::ptrdiff_t>(std::ranges::count(text, '.'), 9));
  return (says_lcd ? 100 : 0) + (generic ? 0 : 20) + 10 - depth;
}

bool names_a_bus(std::string_view name) { return range_in(name) || is_data_stem(core_of(name)); }

std::vector<std::string> bit_names(std::string_view vector, int width) {
  const auto written = range_in(vector);
  if (!written && width == 1) return {std::string{vector}};
  const BitRange range = written.value_or(BitRange{vector, width - 1, 0});
  const std::int64_t step = range.left >= range.right ? 1 : -1;
  std::vector<std::string> names;
  for (std::int64_t i = range.right; i != range.left + step; i += step) {
    names.push_back(fmt::format("{}[{}]", range.stem, i));
  }
  return names;
}

std::vector<BitVector> vectors_among(const std::vector<std::string>& channels) {
  std::vector<BitVector> vectors;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const auto open = channels[i].rfind('[');
    if (open == std::string::npos || !channels[i].ends_with(']')) continue;
    const std::string stem = channels[i].substr(0, open);
    if (vectors.empty() || vectors.back().stem != stem || vectors.back().first + vectors.back().width != i)
      vectors.push_back({stem, i, 0});
    ++vectors.back().width;
  }
  std::erase_if(vectors, [](const BitVector& vector) { return vector.width < 2; });
  return vectors;
}

}  // namespace lcdrig

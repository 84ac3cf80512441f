#include "decoders/capture/channel_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/capture/channel_names.hpp"

namespace lcdrig {
namespace {

using Names = std::vector<std::string>;

/// By full name, by the name without its scope, or as "#N" by position.
std::size_t find_channel(const Names& channels, std::string_view wanted) {
  const std::string folded = lower(wanted);
  const auto position = wanted.starts_with('#') ? parse_integer(wanted.substr(1)) : std::nullopt;
  if (position && *position >= 0 && *position < std::ssize(channels))
    return static_cast<std::size_t>(*position);
  for (int strictness = 0; strictness < 3; ++strictness) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < channels.size(); ++i) {
      const std::string name = lower(channels[i]);
      if (channels[i] == wanted || (strictness >= 1 && name == folded) ||
          (strictness >= 2 && name.ends_with('.' + folded))) {
        found.push_back(i);
      }
    }
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      throw InputError(fmt::format("--map: {} names several channels; give one by position, as #{} or #{}",
                                   quote(wanted), found[0], found[1]));
    }
  }
  throw InputError(fmt::format("--map: there is no channel {}; {}", quote(wanted), list_channels(channels)));
}

/// The channels of a vector, least significant first: "dout", or a part such as "PORTD[7:4]".
std::vector<std::size_t> find_vector(const Names& channels, std::string_view wanted) {
  std::vector<std::size_t> bits;
  if (wanted.ends_with(']')) {
    for (const std::string& name : bit_names(wanted, 1)) bits.push_back(find_channel(channels, name));
  } else {
    const auto vectors = vectors_among(channels);
    Names stems;
    for (const BitVector& vector : vectors) stems.push_back(vector.stem);
    if (vectors.empty()) throw InputError("--map: db= takes a vector, and there is none; give db4= to db7=");
    const BitVector& vector = vectors[find_channel(stems, wanted)];
    for (std::size_t i = 0; i < vector.width; ++i) bits.push_back(vector.first + i);
  }
  if (bits.size() != 4 && bits.size() != 8) {
    throw InputError(fmt::format("--map: {} has {}; db= takes 4 or 8, or a part such as NAME[7:4]",
                                 quote(wanted), plural(bits.size(), "bit")));
  }
  return bits;
}

std::uint8_t parse_address(std::string_view text) {
  const auto address = parse_integer(text).value_or(-1);
  if (address < 0 || address > 0x7F)
    throw InputError(fmt::format("--map: {} is no I²C address of 7 bits, such as 0x27", quote(text)));
  return static_cast<std::uint8_t>(address);
}

/// The pairs of --map, one at a time.
class GivenMap {
 public:
  GivenMap(const Names& channels, NamedChannels& result) : channels_(channels), result_(result) {}

  void apply(std::string_view pair) {
    const auto equals = pair.find('=');
    if (equals == std::string_view::npos)
      throw InputError(fmt::format("--map: {} is not SIGNAL=CHANNEL", quote(pair)));
    const std::string key = lower(trim(pair.substr(0, equals)));
    const auto wanted = trim(pair.substr(equals + 1));
    if (key == "sda" || key == "scl") {
      once(key);
      (key == "sda" ? result_.i2c.sda : result_.i2c.scl) = claim(find_channel(channels_, wanted));
      result_.i2c_given = true;
    } else if (key == "address") {
      once(key);
      result_.i2c.address = parse_address(wanted);
      result_.i2c_given = true;
    } else if (key == "db") {
      const auto bits = find_vector(channels_, wanted);
      for (std::size_t i = 0; i < bits.size(); ++i) assign(static_cast<Signal>(8 - bits.size() + i), bits[i]);
    } else if (enable_number(key) == 2) {
      once("e2");
      result_.given |= kSecondEnable;
      if (wanted != "none") result_.map.second_enable = claim(find_channel(channels_, wanted));
    } else {
      assign(signal_for(key),
             wanted == "none" ? std::nullopt : std::optional{find_channel(channels_, wanted)});
    }
  }

 private:
  static Signal signal_for(std::string_view key) {
    if (const auto usual = signal_named(key)) return *usual;
    throw InputError(
        fmt::format("--map: {} is no signal; give e, rs, rw, db0 to db7, db for a whole vector, e2, or sda, "
                    "scl and address",
                    quote(key)));
  }

  void once(const std::string& key) {
    if (!keys_.insert(key).second) throw InputError(fmt::format("--map: {} is given twice", key));
  }

  std::size_t claim(std::size_t channel) {
    if (!claimed_.insert(channel).second)
      throw InputError(fmt::format("--map: channel {} is given to two signals", quote(channels_[channel])));
    return channel;
  }

  void assign(Signal signal, std::optional<std::size_t> channel) {
    once(std::string{name(signal)});
    result_.given |= bit(signal);
    if (channel) result_.map[signal] = claim(*channel);
  }

  const Names& channels_;
  NamedChannels& result_;
  std::set<std::string> keys_;
  std::set<std::size_t> claimed_;
};

std::optional<std::size_t> first_named(const Names& channels, const std::function<bool(std::size_t)>& fits) {
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (fits(i)) return i;
  }
  return std::nullopt;
}

/// Two E lines are numbered 1 and 2, or 0 and 1.
void fill_enables(const Names& channels, NamedChannels& named) {
  ChannelMap& map = named.map;
  const auto numbered = [&](int number) {
    return first_named(channels,
                       [&](std::size_t i) { return enable_number(channels[i]) == number && !map.uses(i); });
  };
  const bool from_zero = numbered(0) && !numbered(2);
  const bool bare = first_named(channels, [&](std::size_t i) {
                      return signal_named(channels[i]) == Signal::e && !enable_number(channels[i]);
                    }).has_value();
  if (from_zero && !bare && !has(named.given, Signal::e)) map[Signal::e] = numbered(0);
  if ((named.given & kSecondEnable) == 0) map.second_enable = from_zero ? numbered(1) : numbered(2);
}

std::string channel_in_map(const Names& channels, std::size_t channel) {
  const std::string& own = channels.at(channel);
  const bool usable =
      std::ranges::count(channels, own) == 1 && own.find(',') == std::string::npos && own != "none";
  return usable ? own : fmt::format("#{}", channel);
}

void fill_by_name(Signal signal, const Names& channels, ChannelMap& map) {
  std::vector<std::size_t> best;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (signal_named(channels[i]) != signal || map.uses(i)) continue;
    if (!best.empty() && name_rank(channels[i]) > name_rank(channels[best[0]])) best.clear();
    if (best.empty() || name_rank(channels[i]) == name_rank(channels[best[0]])) best.push_back(i);
  }
  if (best.size() > 1) {
    throw InputError(fmt::format("both {} and {} could be {}: choose with --map {}=NAME",
                                 quote(channels[best[0]]), quote(channels[best[1]]), label(signal),
                                 name(signal)));
  }
  if (!best.empty()) map[signal] = best[0];
}

}  // namespace

bool ChannelMap::uses(std::size_t channel) const {
  return second_enable == channel || std::ranges::count(*this, channel) > 0;
}

Selection ChannelMap::selection() const {
  Selection channels{begin(), end()};
  if (second_enable) channels.push_back(second_enable);
  return channels;
}

Lines ChannelMap::lines() const {
  Lines result = second_enable ? kSecondEnable : 0;
  for (const Signal signal : all<Signal>()) result |= (*this)[signal] ? bit(signal) : 0;
  return result;
}

std::string ChannelMap::text(const Names& channels) const {
  Names pairs;
  using enum Signal;
  for (const Signal signal : {e, rs, rw, db0, db1, db2, db3, db4, db5, db6, db7}) {
    if (const auto channel = (*this)[signal])
      pairs.push_back(fmt::format("{}={}", name(signal), channel_in_map(channels, *channel)));
    if (signal == e && second_enable) pairs.push_back("e2=" + channel_in_map(channels, *second_enable));
  }
  return join(pairs, ",");
}

std::string I2cChannels::text(const Names& channels) const {
  Names pairs;
  if (sda) pairs.push_back("sda=" + channel_in_map(channels, *sda));
  if (scl) pairs.push_back("scl=" + channel_in_map(channels, *scl));
  if (address) pairs.push_back(fmt::format("address=0x{:02X}", *address));
  return join(pairs, ",");
}

NamedChannels map_by_names(const Names& channels, std::string_view given) {
  NamedChannels result;
  ChannelMap& map = result.map;
  GivenMap pairs{channels, result};
  if (!trim(given).empty()) std::ranges::for_each(split(given, ','), [&](auto pair) { pairs.apply(pair); });
  I2cChannels& i2c = result.i2c;
  if (!i2c.sda)
    i2c.sda = first_named(channels, [&](std::size_t i) { return names_sda(channels[i]) && i2c.scl != i; });
  if (!i2c.scl)
    i2c.scl = first_named(channels, [&](std::size_t i) { return names_scl(channels[i]) && i2c.sda != i; });
  if (result.i2c_given) return result;
  fill_enables(channels, result);
  const Lines mentioned = result.given;
  // Whoever maps data lines by hand has no use for names such as D0.
  const Lines settled = (mentioned & kDataLines) != 0 && (map.lines() & kHighNibble) == kHighNibble
                            ? mentioned | kDataLines
                            : mentioned;
  for (const Signal signal : signals_in(kAllLines & ~settled & ~map.lines()))
    fill_by_name(signal, channels, map);

  const Lines data = map.lines() & kDataLines;
  if (data == kLowNibble && (mentioned & kDataLines) == 0) {
    std::swap_ranges(map.begin(), map.begin() + 4, map.begin() + 4);
    result.notes.emplace_back("The four data channels, numbered 0-3, are taken as DB4-DB7.");
  } else if ((data & kLowNibble) != 0 && (data & kLowNibble) != kLowNibble) {
    result.notes.push_back(
        fmt::format("Of DB0-DB3 there is only {}, which is left out.", labels(data & kLowNibble)));
    std::fill_n(map.begin(), 4, std::nullopt);
  }
  return result;
}

std::string list_channels(const Names& channels) {
  constexpr std::size_t kMostListed = 64;
  Names quoted;
  for (std::size_t i = 0; i < std::min(channels.size(), kMostListed); ++i)
    quoted.push_back(quote(channels[i]));
  if (channels.size() > kMostListed)
    quoted.push_back(fmt::format("and {} more", channels.size() - kMostListed));
  return channels.empty() ? "there are no logic channels" : "the channels are " + join(quoted);
}

}  // namespace lcdrig

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/capture/capture.hpp"
#include "decoders/profiles/signal.hpp"

namespace lcdrig {

/// Which channel of a capture carries which signal.
struct ChannelMap : Each<Signal, std::optional<std::size_t>> {
  /// E, RS and DB4-7: the least that can be decoded.
  static constexpr Lines kNeeded = kHighNibble | bit(Signal::rs) | bit(Signal::e);

  /// The E line of the lower two rows of a 40x4.
  std::optional<std::size_t> second_enable{};

  [[nodiscard]] bool uses(std::size_t channel) const;
  [[nodiscard]] Lines lines() const;
  [[nodiscard]] Lines missing() const { return kNeeded & ~lines(); }
  [[nodiscard]] Selection selection() const;
  /// In the form that --map takes.
  [[nodiscard]] std::string text(const std::vector<std::string>& channels) const;
};

/// The bus of an I²C backpack, as far as it is known.
struct I2cChannels {
  std::optional<std::size_t> sda, scl;
  std::optional<std::uint8_t> address;

  [[nodiscard]] std::string text(const std::vector<std::string>& channels) const;
};

struct NamedChannels {
  ChannelMap map{};
  I2cChannels i2c;
  /// The signals that the user gave a channel or `none`, and whether the user asked for the I²C bus.
  Lines given = 0;
  bool i2c_given = false;
  std::vector<std::string> notes;
};

/// Applies `given` ("e=NAME,rs=NAME,rw=none,db=VECTOR" or "sda=NAME,scl=NAME"), and finds the other signals
/// by their usual names. The result may lack signals. Throws InputError for a wrong `given`, or for two
/// equally good names.
NamedChannels map_by_names(const std::vector<std::string>& channels, std::string_view given);

/// "the channels are ...", cut short if there are very many.
std::string list_channels(const std::vector<std::string>& channels);

}  // namespace lcdrig

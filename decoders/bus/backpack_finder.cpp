#include "decoders/bus/backpack_finder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/bus/map_inference.hpp"
#include "decoders/hd44780/bus_survey.hpp"

namespace lcdrig {
namespace {

/// Of each chip: some 300 characters.
constexpr std::size_t kMostBytes = 4000;

struct Board {
  std::string_view name;
  std::size_t rs, rw, e, db4;
};
constexpr std::array kBoards{Board{"the common backpack", 0, 1, 2, 4},
                             Board{"mjkdz and GY backpacks", 6, 5, 4, 0},
                             Board{"ElectroFun backpacks", 4, 5, 6, 0}};

std::string hex(std::uint8_t address) { return fmt::format("0x{:02X}", address); }

/// The start of the traffic with one address.
struct Chip {
  std::vector<I2cByte> bytes;
  std::uint64_t calls = 0;
  bool answers = false;
};

class PinCapture : public Capture {
 public:
  explicit PinCapture(const Chip& chip) : chip_(chip) { info_.channels = expander_pins(); }

  [[nodiscard]] std::vector<Edge> edges(const Selection& selection, const ChannelMap& wiring = {}) const {
    std::vector<Edge> all;
    Expander expander{wiring};
    for (const I2cByte& byte : chip_.bytes)
      expander.add(byte, [&](const Edge& edge) { all.push_back(selected(edge, selection)); });
    return all;
  }

  Picos read(const Selection& selection, const EdgeSink& sink) override {
    sink(edges(selection));
    return {};
  }

 private:
  const Chip& chip_;
};

ChannelMap wiring_of(const Board& board) {
  ChannelMap wiring{};
  wiring[Signal::rs] = board.rs;
  wiring[Signal::rw] = board.rw;
  wiring[Signal::e] = board.e;
  for (std::size_t i = 0; i < 4; ++i) wiring[static_cast<Signal>(4 + i)] = board.db4 + i;
  return wiring;
}

/// Whether E pulses as a driver makes it: for one or two bytes, and with the other pins still as it falls.
/// This holds whatever the text is, and however little of it there is.
bool strobes_cleanly(const std::vector<Edge>& edges) {
  std::size_t clean = 0;
  std::size_t unclean = 0;
  StrobeFinder finder{kAllLines & ~kLowNibble, [&](const Strobe& strobe) {
                        if (!strobe.read()) ++((strobe.moved & ~bit(Signal::e)) == 0 ? clean : unclean);
                      }};
  finder.add(edges);
  finder.flush();
  return clean >= 2 && clean > 10 * unclean;
}

/// An MCP23008 or MCP23017 is written through its GPIO or OLAT register.
bool has_registers(const Chip& chip) {
  std::size_t first = 0;
  std::size_t to_port = 0;
  for (const I2cByte& byte : chip.bytes) {
    if (byte.read || byte.position != 1) continue;
    ++first;
    to_port += byte.value == 0x09 || byte.value == 0x0A || (byte.value >= 0x12 && byte.value <= 0x15) ? 1 : 0;
  }
  return first > 0 && 10 * to_port >= 7 * first;
}

struct Fit {
  ChannelMap wiring{};
  std::string remark;
};

std::optional<Fit> fit(const Chip& chip, bool at_an_expanders_address) {
  if (!chip.answers || has_registers(chip)) return std::nullopt;
  PinCapture pins{chip};
  std::optional<Fit> by_text;
  std::optional<Fit> by_pulses;
  double most = 0;
  for (const Board& board : kBoards) {
    const ChannelMap wiring = wiring_of(board);
    const auto edges = pins.edges(wiring.selection(), wiring);
    const BusSurvey survey = survey_bus(edges, wiring.lines());
    const Fit known{wiring, fmt::format("as on {}", board.name)};
    if (survey.plausible && !survey.fault && survey.evidence > most) {
      most = survey.evidence;
      by_text = known;
    }
    if (!by_pulses && !survey.fault && strobes_cleanly(edges)) by_pulses = known;
  }
  const auto inferred = infer_map(pins, {});
  // A 40x4 needs the pin of R/W for its second E.
  if (by_text && !(inferred && inferred->map.second_enable)) return by_text;
  if (inferred) return Fit{inferred->map, "which is no known backpack's pin map"};
  return at_an_expanders_address ? by_pulses : std::nullopt;
}

[[noreturn]] void explain_absence(const std::map<std::uint8_t, Chip>& chips, const I2cChannels& bus,
                                  const CaptureInfo& capture) {
  std::vector<std::string> present;
  std::optional<std::uint8_t> called;
  for (const auto& [address, chip] : chips) {
    if (chip.answers) present.push_back(hex(address));
    if (!is_expander(address) && bus.address != address) continue;
    if (!called || chip.calls > chips.at(*called).calls) called = address;
  }
  const std::string others = present.empty() ? "no chip answers" : "there is an answer from " + join(present);
  if (!called) {
    throw InputError(
        fmt::format("there is no LCD traffic: nothing on the I²C bus is sent to a PCF8574 (0x20-0x27) or "
                    "PCF8574A (0x38-0x3F); {}; {}",
                    others, list_channels(capture.channels)));
  }
  const Chip& chip = chips.at(*called);
  if (!chip.answers) {
    throw InputError(
        fmt::format("the I²C address {} is never acknowledged, in {}, so nothing reaches the display; {}. A "
                    "PCF8574 is usually at "
                    "0x27 and a PCF8574A at 0x3F: check the address, the backpack's supply and its pull-ups",
                    hex(*called), plural(chip.calls, "attempt"), others));
  }
  throw InputError(fmt::format(
      "{}: probe the LCD's own pins (E, RS, R/W and DB4-DB7) instead",
      has_registers(chip)
          ? fmt::format("the chip at {} is written through registers, as an MCP23008 or MCP23017 is",
                        hex(*called))
          : fmt::format("no known pin map fits what is written to {}, and no other fits clearly",
                        hex(*called))));
}

}  // namespace

Backpack find_backpack(Capture& capture, const I2cChannels& bus) {
  std::map<std::uint8_t, Chip> chips;
  bool enough = false;
  const auto fit_of = [&](std::uint8_t address) {
    return bus.address.value_or(address) == address
               ? fit(chips.at(address), is_expander(address) || bus.address.has_value())
               : std::nullopt;
  };
  I2cDecoder decoder{capture.info().sample_period(), [&](const I2cByte& byte) {
                       Chip& chip = chips[byte.address];
                       if (byte.position == 0) {
                         ++chip.calls;
                         chip.answers = chip.answers || byte.acknowledged;
                       } else if (chip.bytes.size() < kMostBytes) {
                         chip.bytes.push_back(byte);
                         if (chip.bytes.size() == kMostBytes && fit_of(byte.address)) enough = true;
                       }
                     }};
  capture.read({bus.sda, bus.scl}, [&](std::span<const Edge> edges) {
    decoder.add(edges);
    return !enough;
  });

  std::optional<Backpack> found;
  for (const auto& [address, chip] : chips) {
    const auto pins = fit_of(address);
    if (pins && found) {
      found->notes.push_back(fmt::format(
          "Another display is at {0}, and is not decoded: --map address={0} does that.", hex(address)));
    } else if (pins) {
      found = Backpack{
          {bus.sda, bus.scl, address},
          pins->wiring,
          {fmt::format("The display is behind a {} at {}. The host drives it as {}, {}.",
                       is_pcf8574a(address) ? "PCF8574A" : "PCF8574", hex(address),
                       pins->wiring.text(expander_pins()), pins->remark),
           "The I²C bus does not show how the backpack is wired. If the display is blank, compare the two."}};
    }
  }
  if (found) return *found;
  if (decoder.pulses_may_be_missing())
    throw InputError(too_slow("SCL", capture.info().sample_period(), 600ns).message);
  explain_absence(chips, bus, capture.info());
}

}  // namespace lcdrig

// A PCF8574 between the I²C bus and the module.
#pragma once

#include "decoders/capture/channel_map.hpp"
#include "decoders/i2c/i2c_decoder.hpp"

namespace lcdrig {

constexpr bool is_pcf8574a(std::uint8_t address) { return address >= 0x38 && address <= 0x3F; }
constexpr bool is_expander(std::uint8_t address) {
  return (address >= 0x20 && address <= 0x27) || is_pcf8574a(address);
}

/// The names of the expander's pins, as the channels of a capture.
std::vector<std::string> expander_pins();

/// Turns the bytes of one expander into edges. Bit N of an edge is pin PN.
class Expander {
 public:
  /// `wiring` says which pins the module drives in a read. It may be empty.
  explicit Expander(const ChannelMap& wiring = {});

  /// Calls `emit` with each edge that the byte makes.
  template <class Emit>
  void add(const I2cByte& byte, const Emit& emit) {
    if (byte.position == 0 || (!byte.read && !byte.acknowledged)) return;
    if (byte.read) {
      // The pins are sampled at the acknowledge before the byte. A pin that is written low stays low.
      if (written_ && module_drives()) emit(Edge{byte.since, (*written_ & ~data_) | (byte.value & data_), 0});
      return;
    }
    // What the pins were before the first byte is not known. That byte is taken to follow a quiet bus.
    if (!written_) emit(Edge{byte.since, byte.value & ~enable_, 0});
    if (written_ == byte.value) return;
    written_ = byte.value;
    // What the module answers is known only once the host reads the pins.
    const std::uint32_t unknown = module_drives() ? data_ : 0;
    emit(Edge{byte.time, byte.value & ~unknown, unknown});
  }

 private:
  [[nodiscard]] bool module_drives() const {
    return (written_.value_or(0) & direction_) != 0 && (written_.value_or(0) & enable_) != 0;
  }

  std::uint32_t enable_ = 0, direction_ = 0, data_ = 0;
  std::optional<std::uint8_t> written_;
};

/// A backpack that was found on an I²C bus.
struct Backpack {
  /// Complete.
  I2cChannels bus;
  /// Its channels are the expander's pins.
  ChannelMap wiring{};
  std::vector<std::string> notes;
};

/// A capture of SDA and SCL, seen as a capture of the expander's eight pins.
class BackpackCapture : public Capture {
 public:
  BackpackCapture(Capture& i2c, Backpack backpack);

  Picos read(const Selection& selection, const EdgeSink& sink) override;

  /// These two are known once the capture has been read.
  [[nodiscard]] bool pulses_may_be_missing() const { return pulses_may_be_missing_; }
  [[nodiscard]] std::uint64_t unacknowledged() const { return unacknowledged_; }

 private:
  Capture& i2c_;
  Backpack backpack_;
  bool pulses_may_be_missing_ = false;
  std::uint64_t unacknowledged_ = 0;
};

/// The bits of `edge` that `selection` asks for.
Edge selected(const Edge& edge, const Selection& selection);

}  // namespace lcdrig

#pragma once

#include <functional>
#include <span>

#include "decoders/capture/capture.hpp"
#include "decoders/hd44780/sampling_check.hpp"

namespace lcdrig {

/// A byte on an I²C bus, with its acknowledge.
struct I2cByte {
  /// The rise of SCL for the acknowledge, and for the acknowledge before it.
  Picos time{}, since{};
  /// The seven bits of the chip that this transfer is with.
  std::uint8_t address = 0;
  std::uint8_t value = 0;
  /// Its place in the transfer. The address is 0.
  std::uint32_t position = 0;
  bool read = false, acknowledged = false;
};

/// Turns edges into bytes. It goes by the order of the edges alone, so a stretched clock makes no difference.
/// A start or stop inside a byte drops that byte. A line at x or z is high, as its pull-up makes it.
class I2cDecoder {
 public:
  /// The bits of an edge.
  static constexpr std::uint32_t kSda = 1, kScl = 2;
  using Sink = std::function<void(const I2cByte&)>;

  I2cDecoder(Picos sample_period, Sink sink) : period_(sample_period), sink_(std::move(sink)) {}

  void add(std::span<const Edge> edges);

  /// Starts and stops that came inside a byte, and clocks outside a transfer. What is no I²C bus is full of
  /// them.
  [[nodiscard]] std::uint64_t irregularities() const { return broken_; }
  [[nodiscard]] bool pulses_may_be_missing() const {
    return clock_[0].some_may_be_missing() || clock_[1].some_may_be_missing();
  }

 private:
  void take_bit(bool level, Picos time);

  Picos period_;
  Sink sink_;
  std::optional<std::uint32_t> levels_;
  bool in_transfer_ = false;
  unsigned bits_ = 0, shifted_ = 0;
  I2cByte byte_;
  std::uint64_t broken_ = 0;
  Picos clock_changed_{};
  /// Of SCL low and high.
  std::array<Lengths, 2> clock_{};
};

}  // namespace lcdrig

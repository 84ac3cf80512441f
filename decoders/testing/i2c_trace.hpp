// Makes the traffic of an I²C bus, with a backpack on it or without.
#pragma once

#include <array>
#include <vector>

#include "decoders/testing/formats.hpp"
#include "decoders/testing/trace.hpp"

namespace lcdrig::test {

/// Bit 0 of an edge is SDA, and bit 1 is SCL.
class I2cTrace {
 public:
  Picos half_period = 5us;
  /// How long the chip holds SCL low before each acknowledge.
  Picos stretch{};

  I2cTrace& wait(Picos time);
  /// A start, or a repeated start.
  I2cTrace& start();
  I2cTrace& byte(int value, bool acknowledged = true);
  I2cTrace& stop();
  I2cTrace& write(int address, const std::vector<int>& bytes, bool acknowledged = true);
  /// Leaves the bus held, if `before` are written first and a repeated start follows them.
  I2cTrace& read(int address, const std::vector<int>& bytes, const std::vector<int>& before = {});

  [[nodiscard]] Recording recording(Hertz rate = {2e6},
                                    std::vector<std::string> names = {"SDA", "SCL"}) const;

  std::vector<Edge> edges{{{}, 3, 0}};
  Picos now = 100us;

 private:
  void set(std::uint32_t line, bool level, Picos then);
};

/// The expander's pins for RS, R/W, E and DB4-7.
struct BackpackPins {
  int rs = 0, rw = 1, e = 2;
  std::array<int, 4> data{4, 5, 6, 7};
  int backlight = 3;
};

/// Sends the strobes of a 4-bit host through an expander, as drivers do. `between` is called after each.
void send_through(I2cTrace& bus, const Trace& host, int address, const BackpackPins& pins = {},
                  const std::function<void()>& between = {});

}  // namespace lcdrig::test

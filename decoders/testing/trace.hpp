// Makes the traffic of a host, right or wrong, with a plain module answering its reads.
#pragma once

#include <vector>

#include "decoders/hd44780/capture_decoder.hpp"
#include "decoders/hd44780/screen.hpp"

namespace lcdrig::test {

class Trace {
 public:
  explicit Trace(Width bus, bool polling = false) : width(bus), polls(polling) {}

  Width width;
  bool polls;
  /// RS and R/W come `setup` before the rise and data `data_setup` before the fall. RS, R/W and data are
  /// inverted `address_hold` and `data_hold` after it, if those are set.
  Picos setup = 300ns, pulse = 700ns, data_setup = 900ns, low = 1000ns;
  std::optional<Picos> address_hold, data_hold;
  Picos short_wait = 60us, long_wait = 2300us;
  /// The module.
  Picos execution = 37us, clear_time = 1520us, read_delay = 60ns, read_hold = 200ns;

  Trace& wait(Picos time);
  Trace& set(Lines which, Lines levels);
  /// One pulse. `data` is on DB0-7, of which a 4-bit host drives only the high half.
  Trace& strobe(bool rs, bool read, int data);
  Trace& nibble(bool rs, int value) { return strobe(rs, false, value << 4); }
  /// A byte, with no wait after it.
  Trace& send(bool rs, int value);
  Trace& command(int code) { return send(false, code).finish(code <= 3 ? long_wait : short_wait); }
  Trace& text(std::string_view characters);
  Trace& status();
  Trace& poll();
  /// `flipped` are the bits that the module gets wrong.
  Trace& read(int flipped = 0);
  /// Hitachi's, to a clear 2-line display that is on.
  Trace& init(Picos first_wait = 4200us);
  /// From the function set on.
  Trace& configure();

  [[nodiscard]] Lines lines() const { return width == Width::four_bit ? kAllLines & ~kLowNibble : kAllLines; }
  [[nodiscard]] Picos now() const { return now_; }

  std::vector<Edge> edges{{}};

 private:
  Trace& finish(Picos time) { return polls ? poll() : wait(time); }
  Trace& answer(bool rs, int value);

  Picos now_ = 1us, last_fall_{}, busy_until_{};
  std::array<std::uint8_t, 256> ram_{};
  std::size_t address_ = 0;
};

/// As an analyzer sees them whose first sample comes at `phase`.
std::vector<Edge> sampled(const std::vector<Edge>& edges, Hertz rate, Picos phase = {});

struct Decoded {
  std::vector<Check> checks;
  Screen screen;
  std::vector<std::string> notes;
  std::string map{};

  [[nodiscard]] const Check& operator[](std::string_view id) const;
  /// The ids of the checks with that outcome.
  [[nodiscard]] std::vector<std::string> with(Outcome outcome) const;
  /// Without the spaces at its end.
  [[nodiscard]] std::string row(std::size_t index) const;
};

struct DecodeAs {
  std::string controller = "ST7066U", geometry = "16x2";
  Picos sample_period = 1ns;
  bool timed = true;
  std::string map{};
};

Decoded decode(const std::vector<Edge>& edges, Lines probed, const DecodeAs& as = {});
inline Decoded decode(const Trace& trace, const DecodeAs& as = {}) {
  return decode(trace.edges, trace.lines(), as);
}
/// Finds the channels by name, or from the traffic.
Decoded decode(Capture& capture, DecodeAs as = {});

}  // namespace lcdrig::test

#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

#include "decoders/capture/capture.hpp"
#include "decoders/hd44780/instruction.hpp"
#include "decoders/profiles/signal.hpp"

namespace lcdrig {

/// When a group of lines changed around a strobe. kNever stands for no change, as optionals would double the
/// size of what the decoder copies most.
inline constexpr Picos kNever = Picos::min();

/// One pulse of E, with what the other lines did around it.
struct Strobe {
  Picos rise{}, fall{};
  /// At the last sample with E high.
  Lines levels = 0;
  /// Lines that are not probed, or were at x or z.
  Lines unknown = 0;
  /// The lines that changed after E rose, up to and with its fall.
  Lines moved = 0;
  /// False if the capture starts with E high.
  bool rise_seen = true;
  Picos previous_rise = kNever, previous_fall = kNever;
  /// RS and R/W: the last change up to the rise, the first while E is high, and the first from the fall on.
  Picos address_set = kNever, address_moved = kNever, address_released = kNever;
  /// DB0-3 and DB4-7: the last change before the fall, and the first from the fall on.
  std::array<Picos, 2> data_set{kNever, kNever}, data_released{kNever, kNever};

  [[nodiscard]] bool rs() const { return has(levels, Signal::rs); }
  [[nodiscard]] bool read() const { return has(levels, Signal::rw); }
  [[nodiscard]] int nibble() const { return data_of(levels) >> 4; }
  [[nodiscard]] Picos width() const { return fall - rise; }
  /// For the lines that count in that bus width.
  [[nodiscard]] Picos data_set_in(Width width) const;
  [[nodiscard]] Picos data_released_in(Width width) const;
};

/// Turns edges into strobes. A strobe is passed on when the next begins, since only then is its hold time
/// known.
class StrobeFinder {
 public:
  using Sink = std::function<void(const Strobe&)>;

  /// Without a probe on R/W, every strobe is a write.
  StrobeFinder(Lines probed, Sink sink) : unprobed_(kDataLines & ~probed), sink_(std::move(sink)) {}

  void add(std::span<const Edge> edges);
  /// Passes on a strobe that has ended, with what is known of it so far.
  void flush();
  /// When the strobe that has not been passed on began.
  [[nodiscard]] Picos holds_from() const {
    return ended_ || (last_ && has(last_->levels, Signal::e)) ? strobe_.rise : Picos::max();
  }

 private:
  void add(const Edge& edge);
  void note_release(const Edge& edge, Lines changed);

  Lines unprobed_;
  Sink sink_;
  std::optional<Edge> last_;
  Strobe strobe_;
  bool ended_ = false;
  Picos address_changed_ = kNever;
  std::array<Picos, 2> data_changed_{kNever, kNever};
};

}  // namespace lcdrig

#include "decoders/hd44780/line_repair.hpp"

#include <algorithm>
#include <utility>

namespace lcdrig {
namespace {

void put(Strobe& strobe, Lines lines, int levels) {
  strobe.levels = (strobe.levels & ~lines) | (static_cast<Lines>(levels) & lines);
}

}  // namespace

std::uint8_t LineRepair::guess(bool rs, std::uint8_t seen) {
  const auto weigh = [&](std::uint8_t byte) {
    // A function set keeps to the width of the bus, but for the 3, 3, 3, 2 that begin on four lines.
    const bool narrow = fault_.width == Width::four_bit;
    const bool astray =
        !rs && (narrow ? byte >> 4 == 3 && byte != (after_reset_ ? 0x32 : 0x33) : byte >> 4 == 2);
    return model_.weigh(rs, byte) - (astray ? 3 : 0);
  };
  const std::uint8_t meant = std::ranges::max(fault_.origins(seen), {}, weigh);
  after_reset_ = !rs && meant == 0x33;
  // A model that learnt from its own guesses would soon see nothing but capitals, or digits.
  model_.take(rs, meant, false);
  return meant;
}

void LineRepair::flush() {
  if (!high_) return;
  // Only the function sets of an initialisation come alone.
  const int other = high_->nibble() ^ static_cast<int>(fault_.stuck >> 4);
  if (!high_->rs() && (high_->nibble() | 1) != 3 && (other | 1) == 3) put(*high_, kHighNibble, other << 4);
  sink_(*high_);
  high_.reset();
}

void LineRepair::add(Strobe strobe) {
  put(strobe, kDataLines, fault_.uncrossed(data_of(strobe.levels)));
  const bool written = !strobe.read() && strobe.rise_seen && strobe.address_moved == kNever;
  if (fault_.stuck != 0 && written && !came_loose_ &&
      ((strobe.levels & fault_.stuck) != 0) != fault_.stuck_high)
    came_loose_ = strobe.rise;
  const bool guessed = fault_.stuck != 0 && written && !came_loose_;
  if (high_ && (!guessed || high_->rs() != strobe.rs())) flush();

  if (guessed && fault_.width == Width::eight_bit) {
    put(strobe, kDataLines, guess(strobe.rs(), data_of(strobe.levels)));
  } else if (high_) {
    const int meant = guess(strobe.rs(), static_cast<std::uint8_t>((high_->nibble() << 4) | strobe.nibble()));
    put(*high_, kHighNibble, meant);
    put(strobe, kHighNibble, meant << 4);
    sink_(*high_);
    high_.reset();
  } else if (guessed) {
    high_ = strobe;
    if (std::exchange(alone_, false)) flush();
    return;
  }
  sink_(strobe);
}

}  // namespace lcdrig

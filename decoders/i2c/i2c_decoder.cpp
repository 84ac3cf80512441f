#include "decoders/i2c/i2c_decoder.hpp"

namespace lcdrig {

void I2cDecoder::take_bit(bool level, Picos time) {
  if (++bits_ <= 8) {
    shifted_ = (shifted_ << 1) | (level ? 1 : 0);
    return;
  }
  bits_ = 0;
  byte_.since = byte_.position == 0 ? time : byte_.time;
  byte_.time = time;
  byte_.value = static_cast<std::uint8_t>(shifted_);
  byte_.acknowledged = !level;
  if (byte_.position == 0) {
    byte_.address = byte_.value >> 1;
    byte_.read = (byte_.value & 1) != 0;
  }
  sink_(byte_);
  ++byte_.position;
}

void I2cDecoder::add(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    const std::uint32_t now = edge.levels | edge.undefined;
    const std::uint32_t changed = now ^ levels_.value_or(now);
    const bool clock = (now & kScl) != 0;
    const bool data = (now & kSda) != 0;
    levels_ = now;
    if ((changed & kScl) != 0) {
      if (in_transfer_) clock_[clock ? 0 : 1].add(edge.time - clock_changed_, period_);
      clock_changed_ = edge.time;
    }
    if (!clock) continue;
    if ((changed & kScl) != 0 && !in_transfer_ && byte_.time != Picos{}) ++broken_;
    // Where SDA changes in the same sample as SCL rises, it was set up just before.
    if ((changed & kScl) != 0 && in_transfer_) {
      take_bit(data, edge.time);
    } else if ((changed & kSda) != 0) {
      // The rise of SCL before a stop or a repeated start looks like a first bit.
      if (in_transfer_ && bits_ > 1) ++broken_;
      in_transfer_ = !data;
      bits_ = byte_.position = 0;
    }
  }
}

}  // namespace lcdrig

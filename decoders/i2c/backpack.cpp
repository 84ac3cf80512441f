#include "decoders/i2c/backpack.hpp"

namespace lcdrig {
namespace {

std::uint32_t pin_mask(std::optional<std::size_t> pin) { return pin ? 1U << *pin : 0; }

}  // namespace

std::vector<std::string> expander_pins() { return {"P0", "P1", "P2", "P3", "P4", "P5", "P6", "P7"}; }

Edge selected(const Edge& edge, const Selection& selection) {
  Edge result{edge.time, 0, 0};
  for (std::size_t out = 0; out < selection.size(); ++out) {
    const std::uint32_t pin = pin_mask(selection[out]);
    result.levels |= (edge.levels & pin) != 0 ? 1U << out : 0;
    result.undefined |= (edge.undefined & pin) != 0 ? 1U << out : 0;
  }
  return result;
}

Expander::Expander(const ChannelMap& wiring)
    : enable_(pin_mask(wiring[Signal::e]) | pin_mask(wiring.second_enable)),
      direction_(pin_mask(wiring[Signal::rw])) {
  for (const Signal signal : signals_in(kHighNibble)) data_ |= pin_mask(wiring[signal]);
}

BackpackCapture::BackpackCapture(Capture& i2c, Backpack backpack)
    : i2c_(i2c), backpack_(std::move(backpack)) {
  info_ = i2c.info();
  info_.channels = expander_pins();
}

Picos BackpackCapture::read(const Selection& selection, const EdgeSink& sink) {
  EdgeBuffer edges{sink};
  Expander expander{backpack_.wiring};
  unacknowledged_ = 0;
  I2cDecoder decoder{info_.sample_period(), [&](const I2cByte& byte) {
                       if (byte.address != backpack_.bus.address) return;
                       if (!byte.acknowledged && (byte.position == 0 || !byte.read)) ++unacknowledged_;
                       expander.add(byte, [&](const Edge& edge) { edges.add(selected(edge, selection)); });
                     }};
  const Picos end = i2c_.read({backpack_.bus.sda, backpack_.bus.scl}, [&](std::span<const Edge> block) {
    decoder.add(block);
    return edges.wanted();
  });
  edges.flush();
  pulses_may_be_missing_ = decoder.pulses_may_be_missing();
  return end;
}

}  // namespace lcdrig

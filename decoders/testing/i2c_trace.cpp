#include "decoders/testing/i2c_trace.hpp"

namespace lcdrig::test {
namespace {

constexpr std::uint32_t kSda = 1, kScl = 2;

int pins_for(const BackpackPins& pins, const Strobe& strobe, int nibble) {
  int levels = (1 << pins.backlight) | (strobe.rs() ? 1 << pins.rs : 0) | (strobe.read() ? 1 << pins.rw : 0);
  for (std::size_t i = 0; i < 4; ++i) levels |= ((nibble >> i) & 1) << pins.data[i];
  return levels;
}

}  // namespace

void I2cTrace::set(std::uint32_t line, bool level, Picos then) {
  const std::uint32_t levels = level ? edges.back().levels | line : edges.back().levels & ~line;
  if (levels != edges.back().levels) edges.push_back({now, levels, 0});
  now += then;
}

I2cTrace& I2cTrace::wait(Picos time) {
  now += time;
  return *this;
}

I2cTrace& I2cTrace::start() {
  set(kSda, true, half_period / 2);
  set(kScl, true, half_period);
  set(kSda, false, half_period);
  set(kScl, false, half_period / 2);
  return *this;
}

I2cTrace& I2cTrace::byte(int value, bool acknowledged) {
  for (int bit = 7; bit >= -1; --bit) {
    set(kSda, bit < 0 ? !acknowledged : ((value >> bit) & 1) != 0,
        (half_period / 2) + (bit < 0 ? stretch : Picos{}));
    set(kScl, true, half_period);
    set(kScl, false, half_period / 2);
  }
  return *this;
}

I2cTrace& I2cTrace::stop() {
  set(kSda, false, half_period / 2);
  set(kScl, true, half_period);
  set(kSda, true, half_period);
  return *this;
}

I2cTrace& I2cTrace::write(int address, const std::vector<int>& bytes, bool acknowledged) {
  start().byte(address << 1, acknowledged);
  for (const int value : bytes) byte(value, acknowledged);
  return stop();
}

I2cTrace& I2cTrace::read(int address, const std::vector<int>& bytes, const std::vector<int>& before) {
  if (!before.empty()) start().byte(address << 1);
  for (const int value : before) byte(value);
  start().byte((address << 1) | 1);
  for (std::size_t i = 0; i < bytes.size(); ++i) byte(bytes[i], i + 1 < bytes.size());
  return stop();
}

Recording I2cTrace::recording(Hertz rate, std::vector<std::string> names) const {
  return {sampled(edges, rate), rate, std::move(names)};
}

void send_through(I2cTrace& bus, const Trace& host, int address, const BackpackPins& pins,
                  const std::function<void()>& between) {
  StrobeFinder finder{
      host.lines(), [&](const Strobe& strobe) {
        if (strobe.previous_fall != kNever) bus.wait(strobe.rise - strobe.previous_fall);
        const int levels = pins_for(pins, strobe, strobe.read() ? 0xF : strobe.nibble());
        const int enabled = levels | (1 << pins.e);
        if (strobe.read()) {
          bus.read(address, {pins_for(pins, strobe, strobe.nibble()) | (1 << pins.e)}, {levels, enabled});
          bus.write(address, {levels});
        } else {
          bus.write(address, {levels, enabled, levels});
        }
        if (between) between();
      }};
  finder.add(host.edges);
  finder.flush();
}

}  // namespace lcdrig::test

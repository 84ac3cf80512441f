// A libFuzzer target for all that lies between SDA and SCL and the screen.
#include "decoders/base/error.hpp"
#include "decoders/testing/i2c_trace.hpp"

namespace lcdrig::test {
namespace {

class EdgeCapture : public Capture {
 public:
  explicit EdgeCapture(std::vector<Edge> edges) : edges_(std::move(edges)) {
    info_.channels = {"SDA", "SCL"};
    info_.rate = {1e6};
  }

  Picos read(const Selection& /*selection*/, const EdgeSink& sink) override {
    sink(edges_);
    return edges_.back().time;
  }

 private:
  std::vector<Edge> edges_;
};

/// Pairs of an action and its argument, since bare edges would seldom make a whole byte.
std::vector<Edge> edges_of(std::span<const std::uint8_t> input) {
  I2cTrace bus;
  for (std::size_t i = 0; i + 1 < input.size(); i += 2) {
    const int value = input[i + 1];
    switch (input[i] % 8) {
      case 0: bus.start(); break;
      case 1: bus.stop(); break;
      case 2: bus.byte(value, input[i] < 0xC0); break;
      case 3: bus.wait(value * 100us); break;
      case 4: bus.read(0x27, {value}); break;
      case 5:
        bus.edges.push_back({bus.now, input[i + 1] & 3U, (input[i + 1] >> 2U) & 3U & ~input[i + 1]});
        bus.wait(1us);
        break;
      default: bus.write(0x27, {value, value | 4, value & ~4});
    }
  }
  return bus.edges;
}

}  // namespace
}  // namespace lcdrig::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lcdrig::test::EdgeCapture capture{lcdrig::test::edges_of({data, size})};
  try {
    lcdrig::test::decode(capture);
  } catch (const lcdrig::InputError&) {
    return 0;
  }
  return 0;
}

// The examples of docs/decode.md are what lcdrig prints.
#include "decoders/testing/i2c_trace.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class DecodeManual : public ProgramTest {
 protected:
  void expect_shown(const std::string& file, const Recording& recording) const {
    static_cast<void>(scratch.write(file, save(recording, FileFormat::sigrok)));
    const std::string example =
        "$ lcdrig decode " + file + " --model MI1602K\n" + lcdrig({"decode", file, "--model", "MI1602K"}).out;
    EXPECT_NE(slurp(LCDRIG_SOURCE "/docs/decode.md").find(example), std::string::npos) << "```console\n"
                                                                                       << example << "```";
  }
  static Recording recorded_at(const Trace& host, Hertz rate = {50e6}) {
    return {sampled(host.edges, rate), rate, usual_names(host.lines())};
  }

  Trace host{Width::four_bit};
};

TEST_F(DecodeManual, Blank) {
  expect_shown("blank.sr",
               recorded_at(host.init().command(0x40).text("\x04\x0E\x1F\x04\x04\x04\x04\x04Ready")));
}

TEST_F(DecodeManual, Garbage) {
  for (Edge& edge : host.init().text("Hello, world!").edges) {
    if (has(edge.levels, Signal::db5) != has(edge.levels, Signal::db6))
      edge.levels ^= bit(Signal::db5) | bit(Signal::db6);
  }
  expect_shown("garbage.sr", recorded_at(host));
}

TEST_F(DecodeManual, Backpack) {
  I2cTrace bus;
  send_through(bus, host.init().text("Hello, world!"), 0x27);
  expect_shown("backpack.sr", bus.recording({4e6}));
}

}  // namespace
}  // namespace lcdrig::test

// Times the sample scanner. With `--write FILE SAMPLES` or `--write-i2c FILE SCREENS`, it writes a capture
// for scripts/benchmark instead.
#include <benchmark/benchmark.h>

#include "decoders/base/text.hpp"
#include "decoders/capture/sigrok_writer.hpp"
#include "decoders/testing/formats.hpp"
#include "decoders/testing/i2c_trace.hpp"

namespace lcdrig::test {
namespace {

constexpr Hertz kRate{100e6};

void scan_idle_bus(benchmark::State& state, SampleScanner::Routine routine) {
  const std::vector<std::uint8_t> chunk(std::size_t{4} << 20, 0x55);
  const EdgeSink sink = [](std::span<const Edge>) { return true; };
  EdgeBuffer edges{sink};
  SampleScanner scanner{2, kRate, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, routine};
  while (state.KeepRunning()) scanner.scan(chunk, edges);
  state.SetItemsProcessed(static_cast<std::int64_t>(scanner.samples()));
}
BENCHMARK_CAPTURE(scan_idle_bus, vector, SampleScanner::Routine::fastest);
BENCHMARK_CAPTURE(scan_idle_bus, plain, SampleScanner::Routine::plain);

/// An 8-bit host that polls the busy flag and rewrites a 16x2 screen without a pause.
void write_capture(const char* file, std::int64_t samples) {
  Trace host{Width::eight_bit, true};
  host.low = 2100ns;
  SigrokWriter writer{usual_names(host.lines()), kRate, false};
  host.init();
  for (std::uint64_t screen = 0; host.now() < samples * period_of(kRate); ++screen) {
    host.command(0x80).text("Screen number").command(0xC0).text(std::to_string(screen * 7919));
    if (screen % 16 == 15) host.command(0x01);
    for (const Edge& edge : host.edges) writer.add(edge);
    host.edges = {host.edges.back()};
  }
  write_file(file, writer.finish(host.now()));
}

/// A backpack at 100 kHz, sampled at 1 MHz.
void write_i2c_capture(const char* file, std::int64_t screens) {
  SigrokWriter writer{{"SDA", "SCL"}, {1e6}, false};
  I2cTrace bus;
  for (std::int64_t screen = 0; screen < screens; ++screen) {
    Trace host{Width::four_bit};
    if (screen == 0) host.init();
    send_through(bus,
                 host.command(0x80).text("Screen number").command(0xC0).text(std::to_string(screen * 7919)),
                 0x27);
    for (const Edge& edge : sampled(bus.edges, {1e6})) writer.add(edge);
    bus.edges = {bus.edges.back()};
  }
  write_file(file, writer.finish(bus.now));
}

}  // namespace
}  // namespace lcdrig::test

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  if (argc == 4 && std::string_view{argv[1]} == "--write") {
    lcdrig::test::write_capture(argv[2], lcdrig::parse_integer(argv[3]).value_or(0));
    return 0;
  }
  if (argc == 4 && std::string_view{argv[1]} == "--write-i2c") {
    lcdrig::test::write_i2c_capture(argv[2], lcdrig::parse_integer(argv[3]).value_or(0));
    return 0;
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}

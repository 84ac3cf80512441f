#include <fmt/core.h>

#include "reports/records/verdict.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/bench/chosen_bench.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {
namespace {

struct ServeVirtualBench {
  Text model, file, address, boot_time, lifetime;
  bool shuffle = false;
  VirtualOptions simulation;
  ProfileOptions profiles;

  Options options() {
    return Options{{"--model", "MODEL", "The module in the socket (default MI1602K)", &model},
                   {"--out", "FILE", "The bench file to write (default virtual-bench.json)", &file},
                   {"--listen", "ADDRESS", "Where the analyzer and the camera listen (default 127.0.0.1)",
                    &address},
                   {"--time", "TIME", "Stop after this long, and not only on Ctrl-C", &lifetime},
                   {"--boot-time", "TIME", "How long the bootloader takes (default 20ms; a Mega's, 840ms)",
                    &boot_time},
                   {"--shuffle-probes", "", "Put the probes on in an order that the bench file does not know",
                    &shuffle}} +
           simulation.options() + profiles.options();
  }

  [[nodiscard]] int run() const {
    const Catalog catalog = profiles.catalog();
    const Model& module = catalog.model(model.value_or("MI1602K"));
    VirtualSetup setup = simulation.setup(catalog, module);
    setup.shuffled_probes = shuffle;
    setup.listen_address = address.value_or(setup.listen_address);
    if (boot_time) setup.boot_time = parse_duration(*boot_time);
    const Deadline end =
        lifetime ? WallClock::now() + std::chrono::ceil<WallClock::duration>(parse_duration(*lifetime))
                 : Deadline::max();

    catch_stop_signals();
    VirtualBench bench{setup};
    const std::string name = file.value_or("virtual-bench.json");
    write_file(name, to_json(BenchFile{bench.setup()}));
    const Console console{stdout};
    console.line(
        fmt::format("A SIMULATED bench with a {} in its socket is running. Ctrl-C stops it.", module.name),
        Tone::caution);
    console.line("Fixture: " + bench.setup().fixture.port);
    if (const auto& analyzer = bench.setup().analyzer) {
      console.line(
          fmt::format("Analyzer: sigrok-cli -d {}:conn={} --samples 1M", analyzer->driver, analyzer->conn));
    }
    if (const auto& camera = bench.setup().camera) console.line("Camera: " + camera->url);
    console.line(fmt::format("Bench file: lcdrig run --model {} --bench {}", module.name, name));
    Console::finish();
    while (!stop_requested() && WallClock::now() < end) {
      if (!bench.outlasts(WallClock::now() + 50ms)) throw BenchError("the simulation has stopped");
    }
    return kExitPass;
  }
};

}  // namespace

Command virtual_bench_command() {
  return make_command<ServeVirtualBench>("virtual-bench",
                                         "Run the simulated bench alone, and write a bench file for it");
}

}  // namespace lcdrig

#include "decoders/base/files.hpp"
#include "fixtures/bench/suitability.hpp"
#include "reports/records/verdict.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/bench/bench_options.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/wiring/ballast_table.hpp"
#include "rig/wiring/jumper_plan.hpp"
#include "rig/wiring/socket_plan.hpp"

namespace lcdrig {
namespace {

std::vector<std::string> suggested_channels() {
  std::vector<std::string> names(all<Signal>().size());
  for (std::size_t channel = 0; channel < kSuggestedProbes.size(); ++channel) {
    if (const auto signal = kSuggestedProbes.at(channel)) names[index_of(*signal)] = std::to_string(channel);
  }
  return names;
}

struct ShowWiring {
  std::string model;
  Text bench, board, circuit, picture;
  ProfileOptions profiles;

  Options options() {
    return Options{{"--model", "MODEL", "The module to be wired", &model},
                   {"--board", "BOARD", "mega (default), uno or nano", &board},
                   {"--circuit", "CIRCUIT", "jumpers, rev-b (a Mega's default) or rev-a", &circuit},
                   {"--picture", "FILE", "Draw the jumper wires in this SVG file", &picture},
                   {"--bench", "FILE", "Take the board, the circuit and the analyzer's channels from here",
                    &bench}} +
           profiles.options();
  }

  [[nodiscard]] int run() const {
    const Catalog catalog = profiles.catalog();
    const Model& module = catalog.model(model);
    refuse_unless_testable(module);
    BenchSetup setup =
        bench ? load_json<BenchFile>(*bench).setup : BenchSetup{.sensors = Sensors::standard()};
    if (!bench || board || circuit)
      std::tie(setup.fixture.board, setup.circuit) = board_and_circuit(board, circuit);
    if (picture && !setup.on_jumpers()) throw InputError("--picture needs --circuit jumpers");
    const Console console{stdout};
    if (setup.on_jumpers()) {
      print_jumpers(console, module, setup.fixture.board);
    } else {
      const std::vector<std::string> none(all<Signal>().size());
      print_socket_wiring(console, module,
                          setup.analyzer ? setup.analyzer->channels : (bench ? none : suggested_channels()));
      print_ballasts(console, module, setup);
    }
    warn_of_pin_order(console, module);
    if (picture) write_file(*picture, jumper_picture(module, setup.fixture.board));
    return kExitPass;
  }
};

}  // namespace

Command wiring_command() {
  return make_command<ShowWiring>("wiring", "Say which wire goes where for a model");
}

}  // namespace lcdrig

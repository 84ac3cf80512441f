#include "rig/cli/program.hpp"

#include "rig/cli/ending.hpp"
#include "rig/commands/commands.hpp"

namespace lcdrig {

Command all_commands() {
  return {"lcdrig",
          "Conformance rig for character LCD modules with HD44780-compatible controllers",
          {},
          {},
          {start_command(),   run_command(),     decode_command(),        lot_command(),
           unit_command(),    station_command(), report_command(),        characterize_command(),
           compare_command(), replay_command(),  look_command(),          bundle_command(),
           wiring_command(),  flash_command(),   doctor_command(),        reference_command(),
           models_command(),  faults_command(),  virtual_bench_command(), schema_command(),
           generate_command()}};
}

int run_program(int argc, const char* const* argv) {
  const std::span words{argv, static_cast<std::size_t>(argc)};
  return run_to_the_end(words.subspan(words.empty() ? 0 : 1),
                        [&] { return dispatch(all_commands(), argc, argv); });
}

}  // namespace lcdrig

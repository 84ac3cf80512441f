#include "rig/program.hpp"

#include "decoders/base/error.hpp"
#include "reports/records/verdict.hpp"
#include "rig/commands/commands.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {

Command all_commands() {
  return {"lcdrig",
          "Conformance rig for character LCD modules with HD44780-compatible controllers",
          {},
          {},
          {run_command(), decode_command(), lot_command(), report_command(), characterize_command(),
           compare_command(), replay_command(), look_command(), wiring_command(), flash_command(),
           doctor_command(), models_command(), faults_command(), virtual_bench_command(), schema_command(),
           generate_command()}};
}

int run_program(int argc, const char* const* argv) {
  try {
    const int code = dispatch(all_commands(), argc, argv);
    Console::finish();
    return code;
  } catch (const InputError& error) {
    Console::complain(error.what());
    return kExitBadInput;
  } catch (const std::exception& error) {
    Console::complain(error.what());
    return kExitError;
  }
}

}  // namespace lcdrig

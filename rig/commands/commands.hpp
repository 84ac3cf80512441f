#pragma once

#include <memory>

#include "rig/cli/command_line.hpp"

namespace lcdrig {

/// Makes a command of a struct with `options()` and `run()`, which holds the options' values.
template <class Action>
Command make_command(std::string name, std::string summary) {
  auto action = std::make_shared<Action>();
  return {std::move(name), std::move(summary), action->options(), [action] { return action->run(); }, {}};
}

Command all_commands();

Command start_command();
Command run_command();
Command bundle_command();
Command decode_command();
Command lot_command();
Command lot_inspect_command();
std::vector<Command> lot_act_commands();
Command lot_list_command();
Command lot_demo_command();
Command unit_command();
Command station_command();
Command report_command();
Command characterize_command();
Command compare_command();
Command replay_command();
Command look_command();
Command models_command();
Command faults_command();
Command virtual_bench_command();
Command schema_command();
Command wiring_command();
Command flash_command();
Command doctor_command();
Command reference_command();
Command generate_command();

}  // namespace lcdrig

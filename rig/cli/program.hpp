#pragma once

namespace lcdrig {

/// The whole `lcdrig` command, with whatever cases are linked in. Returns the exit code.
int run_program(int argc, const char* const* argv);

}  // namespace lcdrig

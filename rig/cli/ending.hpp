// How a call ends: its messages, its exit code and its JUnit file, which must agree.
#pragma once

#include <functional>
#include <span>
#include <string>

namespace lcdrig {

/// Runs `command`, reports what went wrong, and returns the exit code. `arguments` lacks the program's name.
int run_to_the_end(std::span<const char* const> arguments, const std::function<int()>& command);

/// Calls `write`. If that throws, the cause is reported and the command goes on, so that its other outputs
/// are written; it then ends with exit 3, or 2 for an InputError. Returns whether it worked.
bool try_to_write(const std::function<void()>& write);

/// Whether anything has failed in that way.
[[nodiscard]] bool an_output_has_failed();

/// Has `xml` written to `file` once the exit code is known.
void write_junit_at_the_end(const std::string& file, std::string xml);

}  // namespace lcdrig

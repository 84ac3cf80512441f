#include "rig/cli/ending.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <vector>

#include "decoders/base/error.hpp"
#include "reports/records/verdict.hpp"
#include "rig/cli/junit_file.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {
namespace {

struct CallState {
  JunitFile junit;
  std::vector<std::string> problems;
  int worst_code = kExitPass;

  void report(const std::string& problem, int code) {
    worst_code = std::max(worst_code, code);
    if (std::ranges::count(problems, problem) > 0) return;
    problems.push_back(problem);
    Console::complain(problem);
  }
};

CallState& this_call() {
  static CallState state;
  return state;
}

/// The next file to be opened would take a closed stream's number, and the fixture's port would then get what
/// is printed. Standard output is opened for reading, so that writing to it still fails.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0 &&
        ::open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY) < 0)
      throw BenchError("standard input, output or error is closed, and /dev/null cannot take its place");
  }
}

}  // namespace

bool try_to_write(const std::function<void()>& write) {
  try {
    write();
    return true;
  } catch (const InputError& error) {
    this_call().report(error.what(), kExitBadInput);
  } catch (const std::exception& error) {
    this_call().report(error.what(), kExitError);
  }
  return false;
}

bool an_output_has_failed() { return !this_call().problems.empty(); }

void write_junit_at_the_end(const std::string& file, std::string xml) {
  this_call().junit.hold(file, std::move(xml));
}

int run_to_the_end(std::span<const char* const> arguments, const std::function<int()>& command) {
  // A closed pipe or a full quota must not end the process before its other outputs are written.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  CallState& call = this_call();
  call = {JunitFile{arguments}};
  int code = kExitPass;
  try_to_write([&] {
    occupy_closed_streams();
    call.junit.mark_unfinished();
    code = command();
  });
  try_to_write(Console::finish);
  try_to_write([&] { call.junit.conclude(std::max(code, call.worst_code), call.problems); });
  return std::max(code, call.worst_code);
}

}  // namespace lcdrig

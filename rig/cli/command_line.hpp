// Commands as data. The parser, the man page and the shell completion are all made from it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace lcdrig {

using Text = std::optional<std::string>;

struct Option {
  /// "--model", or a word in capitals for an argument without a flag.
  std::string name;
  /// What the help calls its value.
  std::string value;
  std::string help;
  /// A plain string is required.
  std::variant<std::string*, Text*, std::vector<std::string>*, bool*> target;

  [[nodiscard]] bool positional() const { return !name.starts_with('-'); }
};
using Options = std::vector<Option>;

struct Command {
  std::string name, summary;
  Options options;
  /// It owns what the options point to.
  std::function<int()> run;
  std::vector<Command> subcommands;
};

Options operator+(Options left, const Options& right);

/// Runs the command that the arguments choose. Throws InputError for a wrong call.
int dispatch(const Command& root, int argc, const char* const* argv);

/// The value of a numeric option. Throws an InputError that names the option and the range.
std::int64_t whole_number(const Text& text, std::string_view option, std::int64_t least, std::int64_t most,
                          std::int64_t otherwise);

/// Calls `parse`, and puts `context` in front of any InputError.
void with_context(std::string_view context, const std::function<void()>& parse);

}  // namespace lcdrig

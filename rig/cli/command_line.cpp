#include "rig/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <span>

#include "decoders/base/enums.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"
#include "reports/records/verdict.hpp"

namespace lcdrig {
namespace {

/// Spaces count only in a file's name and in text for the display.
std::string tidied(const Option& option, const std::string& value) {
  std::error_code error;
  if (option.value == "virtual|FILE" && lower(trim_typed(value)) == "virtual" &&
      !std::filesystem::exists(value, error))
    return "virtual";
  const bool literal = std::ranges::any_of(
      spelled("FILE", "DIR", "FINGERPRINT", "TEXT", "ROW"),
      [&](std::string_view kind) { return option.value.find(kind) != std::string::npos; });
  return literal ? value : std::string{trim_typed(value)};
}

/// The shell makes two words of `--size 1 200` and `--fosc 270 kHz`. They are joined again, unless the second
/// could be an argument of the command.
std::vector<std::string> with_numbers_joined(const Command& root, std::span<const char* const> words) {
  constexpr auto kNumeric = spelled("N", "SAMPLES", "KHZ", "PF", "RATE", "TIME", "CLASS=AQL,...");
  const Command* command = &root;
  std::vector<std::string> joined;
  bool wants_number = false;
  bool in_number = false;
  for (const std::string word : words) {
    if (in_number && !word.starts_with('-')) {
      joined.back().append(" ").append(word);
      continue;
    }
    joined.push_back(word);
    const auto sub = std::ranges::find(command->subcommands, word, &Command::name);
    if (sub != command->subcommands.end()) command = &*sub;
    const auto option = std::ranges::find(command->options, word.substr(0, word.find('=')), &Option::name);
    const bool numeric = option != command->options.end() &&
                         std::ranges::count(kNumeric, option->value) > 0 &&
                         std::ranges::none_of(command->options, &Option::positional);
    in_number = wants_number || (numeric && word != option->name);
    wants_number = numeric && !in_number;
  }
  return joined;
}

void add_option(CLI::App& app, const Option& option) {
  CLI::Option* added = nullptr;
  if (bool* const* flag = std::get_if<bool*>(&option.target)) {
    app.add_flag(option.name, **flag, option.help);
    return;
  }
  if (std::string* const* text = std::get_if<std::string*>(&option.target)) {
    added = app.add_option_function<std::string>(
        option.name, [&option, target = *text](const std::string& value) { *target = tidied(option, value); },
        option.help);
    added->required();
  } else if (Text* const* maybe = std::get_if<Text*>(&option.target)) {
    added = app.add_option_function<std::string>(
        option.name,
        [&option, target = *maybe](const std::string& value) { *target = tidied(option, value); },
        option.help);
  } else {
    // Left to itself, CLI11 would split a value such as "[a,b]" into a list.
    auto* list = std::get<std::vector<std::string>*>(option.target);
    added = app.add_option(
        option.name, [list](const CLI::results_t& values) { return !(*list = values).empty(); }, option.help);
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (option.positional()) added->expected(0, -1)->allow_extra_args();
  }
  added->type_name(option.value);
}

/// Declaring every option of every command takes milliseconds, so only the commands that `words` name get
/// theirs.
void build(CLI::App& app, const Command& command, std::span<const char* const> words) {
  app.allow_extras();
  for (const Option& option : command.options) add_option(app, option);
  for (const Command& sub : command.subcommands) {
    CLI::App& added = *app.add_subcommand(sub.name, sub.summary);
    if (std::ranges::count(words, sub.name) > 0) build(added, sub, words);
  }
  if (!command.subcommands.empty()) app.require_subcommand(0, 1);
}

std::string choices_of(const Command& command) {
  std::vector<std::string> choices;
  choices.reserve(command.subcommands.size());
  for (const Command& sub : command.subcommands) choices.push_back(sub.name);
  for (const Option& option : command.options) {
    if (!option.positional()) choices.push_back(option.name);
  }
  return "the choices are " + join(choices);
}

}  // namespace

Options operator+(Options left, const Options& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

int dispatch(const Command& root, int argc, const char* const* argv) {
  CLI::App app{root.summary, root.name};
  app.set_version_flag("--version", fmt::format("lcdrig {}", version()));
  app.get_formatter()->column_width(34);
  build(app, root, {argv, static_cast<std::size_t>(argc)});
  std::string problem;
  const auto words = with_numbers_joined(root, {argv, static_cast<std::size_t>(argc)});
  std::vector<const char*> pointers(words.size());
  std::ranges::transform(words, pointers.begin(), [](const std::string& word) { return word.c_str(); });
  try {
    app.parse(static_cast<int>(pointers.size()), pointers.data());
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    problem = printable(error.what());
  }

  const Command* command = &root;
  std::string path = root.name;
  for (const CLI::App* level = &app;; level = level->get_subcommands().front()) {
    if (level != &app) {
      command = &*std::ranges::find(command->subcommands, level->get_name(), &Command::name);
      path += ' ' + command->name;
    }
    auto extra = level->remaining();
    std::erase(extra, "--");
    if (!extra.empty()) {
      // An address may hold a password.
      const std::string word =
          extra.front().find("://") == std::string::npos ? quote(extra.front()) : "an address there";
      throw InputError(fmt::format("`{}` does not take {}; {}", path, word, choices_of(*command)));
    }
    if (level->get_subcommands().empty()) break;
  }
  if (!problem.empty()) throw InputError(fmt::format("{}; see `{} --help`", problem, path));
  if (!command->run) throw InputError(fmt::format("`{}` needs a command; {}", path, choices_of(*command)));
  return command->run();
}

std::int64_t whole_number(const Text& text, std::string_view option, std::int64_t least, std::int64_t most,
                          std::int64_t otherwise) {
  if (!text) return otherwise;
  std::optional<std::int64_t> value;
  with_context(option, [&] { value = typed_integer(*text); });
  if (!value || *value < least || *value > most) {
    throw InputError(
        fmt::format("{}: {} is no whole number from {} to {}", option, quote(*text), least, most));
  }
  return *value;
}

void with_context(std::string_view context, const std::function<void()>& parse) {
  try {
    parse();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", printable(context), error.what()));
  }
}

}  // namespace lcdrig

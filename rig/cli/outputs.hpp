#pragma once

#include <filesystem>
#include <functional>

#include "rig/cli/command_line.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {

/// Whether writing `output` would destroy `other`.
bool would_replace(const std::filesystem::path& output, const std::filesystem::path& other);

/// The files that a command is asked to write besides what it prints. "-" stands for standard output.
class Outputs {
 public:
  enum class Kind : std::uint8_t { json, html, junit, csv };
  using Make = std::function<std::string()>;

  explicit Outputs(std::initializer_list<Kind> offered);

  Options options();
  /// For people: standard error if a document goes to standard output. Throws InputError if two would go to
  /// one place, or one would replace any of the command's `inputs`.
  [[nodiscard]] Console console(const std::vector<Text>& inputs = {}) const;
  [[nodiscard]] bool wanted(Kind kind) const { return files_.at(static_cast<std::size_t>(kind)).has_value(); }
  [[nodiscard]] const Text& file(Kind kind) const { return files_.at(static_cast<std::size_t>(kind)); }
  /// Calls `make` if that kind was asked for. A failure is reported, and decides the exit code, but does not
  /// stop the command: see ending.hpp.
  void write(Kind kind, const Make& make) const;

 private:
  std::vector<Kind> offered_;
  std::array<Text, 4> files_;
};

}  // namespace lcdrig

#include "rig/cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "rig/cli/ending.hpp"

namespace lcdrig {

bool would_replace(const std::filesystem::path& output, const std::filesystem::path& other) {
  std::error_code error;
  if (exists(output, error)) return is_regular_file(output, error) && equivalent(output, other, error);
  return absolute(output, error).lexically_normal() == absolute(other, error).lexically_normal();
}

Outputs::Outputs(std::initializer_list<Kind> offered) : offered_(offered) {}

Options Outputs::options() {
  constexpr std::array<std::pair<const char*, const char*>, 4> kKinds{
      {{"--json", "JSON"}, {"--html", "a self-contained page"}, {"--junit", "JUnit XML"}, {"--csv", "CSV"}}};
  Options list;
  for (const Kind kind : offered_) {
    const auto [flag, what] = kKinds.at(index_of(kind));
    list.push_back({flag, "FILE", fmt::format("Write {} to this file, or with - to standard output", what),
                    &files_.at(index_of(kind))});
  }
  return list;
}

Console Outputs::console(const std::vector<Text>& inputs) const {
  const auto to_stdout = std::ranges::count(files_, Text{"-"});
  if (to_stdout > 1) throw InputError("only one document can go to standard output");
  if (std::ranges::count(files_, Text{""}) > 0) throw InputError("an output file's name is empty");
  std::vector<Text> taken = inputs;
  for (const Text& file : files_) {
    if (!file || file == "-") continue;
    if (std::ranges::any_of(taken, [&](const Text& other) { return other && would_replace(*file, *other); }))
      throw InputError(fmt::format("{} is named twice, and would be overwritten", quote(*file)));
    taken.push_back(file);
  }
  return Console{to_stdout == 0 ? stdout : stderr};
}

void Outputs::write(Kind kind, const Make& make) const {
  const Text& file = files_.at(index_of(kind));
  if (!file) return;
  try_to_write([&] {
    if (kind == Kind::junit) {
      write_junit_at_the_end(*file, make());
    } else if (file == "-") {
      Console{stdout}.raw(make());
    } else {
      write_file(*file, make());
    }
  });
}

}  // namespace lcdrig

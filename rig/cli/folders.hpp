// Where commands find profiles, and leave reports.
#pragma once

#include "decoders/profiles/catalog.hpp"
#include "rig/cli/command_line.hpp"

namespace lcdrig {

inline constexpr const char* kReportFolder = "lcdrig-reports";

struct ProfileOptions {
  std::vector<std::string> folders;

  Options options() {
    return {{"--profiles", "DIR", "Read more model and controller profiles from here", &folders}};
  }
  [[nodiscard]] Catalog catalog() const { return Catalog{{folders.begin(), folders.end()}}; }
};

}  // namespace lcdrig

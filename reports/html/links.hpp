#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace lcdrig {

/// Leads from a page to the files that it is about. They are relative, so a folder can be moved or served.
class Links {
 public:
  /// For a page whose files are nowhere: it has no links.
  Links() = default;
  /// For the page written to `page` about the files in `folder`. A page that goes to "-" or a device may end
  /// up anywhere, and gets absolute links.
  Links(const std::filesystem::path& folder, const std::filesystem::path& page);

  /// The file of that name in the folder, if it is there.
  [[nodiscard]] std::optional<std::filesystem::path> find(const std::filesystem::path& name) const;
  /// The address of that file, or nothing if it is not there.
  [[nodiscard]] std::string to(const std::filesystem::path& name) const;

 private:
  std::filesystem::path folder_;
  std::string prefix_;
};

}  // namespace lcdrig

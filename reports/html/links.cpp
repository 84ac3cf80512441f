#include "reports/html/links.hpp"

#include <fmt/core.h>

namespace lcdrig {
namespace {

/// With every colon encoded, no name can pass for a scheme.
std::string percent_encoded(const std::filesystem::path& path) {
  std::string address;
  for (const char c : path.native()) {
    const bool plain = (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') ||
                       std::string_view{"-._/"}.find(c) != std::string_view::npos;
    address += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return address;
}

std::filesystem::path from_the_root(const std::filesystem::path& path) {
  std::error_code ignored;
  return absolute(path.empty() ? std::filesystem::path{"."} : path, ignored).lexically_normal();
}

}  // namespace

Links::Links(const std::filesystem::path& folder, const std::filesystem::path& page)
    : folder_(from_the_root(folder)) {
  const std::string_view name = page.native();
  const bool anywhere = name == "-" || name.starts_with("/dev/std") || name.starts_with("/dev/fd/");
  prefix_ = anywhere ? "file://" + percent_encoded(folder_)
                     : percent_encoded(folder_.lexically_relative(from_the_root(page).parent_path()));
  if (!prefix_.ends_with('/')) prefix_ += '/';
  if (prefix_ == "./") prefix_.clear();
}

std::optional<std::filesystem::path> Links::find(const std::filesystem::path& name) const {
  std::error_code ignored;
  if (folder_.empty() || name.is_absolute() || !is_regular_file(folder_ / name, ignored)) return std::nullopt;
  return folder_ / name;
}

std::string Links::to(const std::filesystem::path& name) const {
  return find(name) ? prefix_ + percent_encoded(name.lexically_normal()) : "";
}

}  // namespace lcdrig

#include "rig/station/served_files.hpp"

#include <algorithm>

#include "decoders/base/files.hpp"

namespace lcdrig {
namespace {

using TypeByEnding = std::map<std::string, std::string>;

HttpResponse file_below(const std::filesystem::path& folder, std::string_view url_path,
                        const TypeByEnding& types, const std::string& policy) {
  namespace fs = std::filesystem;
  constexpr std::size_t kLargest = 32 << 20;
  const auto missing = [] { return HttpResponse{HttpStatus::not_found, "There is no such file.\n"}; };
  const fs::path wanted = url_decoded(url_path).value_or("");
  const auto is_hidden = [](const fs::path& part) { return part.native().starts_with('.'); };
  if (wanted.is_absolute() || std::ranges::any_of(wanted, is_hidden)) return missing();
  std::error_code error;
  const fs::path root = fs::canonical(folder, error);
  if (error) return missing();
  const fs::path file = fs::canonical(root / wanted, error);
  const auto type = types.find(file.extension());
  if (error || type == types.end() || std::ranges::any_of(file.lexically_relative(root), is_hidden) ||
      !fs::is_regular_file(file, error))
    return missing();
  return {.body = read_file(file, kLargest), .type = type->second, .policy = policy};
}

}  // namespace

HttpResponse page_file(std::string_view path) {
  return file_below(
      data_directory() / "station", path.empty() ? "index.html" : path,
      {{".html", "text/html; charset=utf-8"},
       {".css", "text/css; charset=utf-8"},
       {".js", "text/javascript; charset=utf-8"},
       {".svg", "image/svg+xml"}},
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
      "require-trusted-types-for 'script'");
}

HttpResponse report_file(const std::filesystem::path& root, std::string_view path) {
  return file_below(root, path,
                    {{".html", "text/html; charset=utf-8"},
                     {".json", "application/json"},
                     {".csv", "text/csv; charset=utf-8"},
                     {".sr", "application/octet-stream"}},
                    "default-src 'none'; style-src 'unsafe-inline'; img-src data:");
}

std::string report_url(const std::filesystem::path& root, const std::filesystem::path& file) {
  return std::string{kReportsUrl} + url_encoded(file.lexically_relative(root).native());
}

}  // namespace lcdrig

// The only two folders that the station serves.
#pragma once

#include <filesystem>

#include "rig/station/http.hpp"

namespace lcdrig {

/// One of the page's own files. `path` is from the URL, without the first slash.
HttpResponse page_file(std::string_view path);
/// A report, as a document that can run no script. Nothing outside `root`, even through a link.
HttpResponse report_file(const std::filesystem::path& root, std::string_view path);
/// The URL at which that serves `file`.
std::string report_url(const std::filesystem::path& root, const std::filesystem::path& file);

inline constexpr std::string_view kReportsUrl = "/reports/";

}  // namespace lcdrig

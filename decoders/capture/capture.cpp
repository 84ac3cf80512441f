#include "decoders/capture/capture.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/capture/readers.hpp"

namespace lcdrig {
namespace {

[[noreturn]] void refuse_saleae() {
  throw InputError(
      "Saleae's own formats are undocumented. Export the digital channels as CSV: in Logic 2, File > Export "
      "Data > "
      "CSV; in Logic 1, Options > Export data > CSV");
}

bool is_vcd(LineReader& lines) {
  constexpr int kLinesToSearch = 20;
  for (int i = 0; i < kLinesToSearch; ++i) {
    const auto line = lines.next();
    if (!line) break;
    for (const auto* keyword : {"$date", "$version", "$comment", "$timescale", "$scope", "$var"}) {
      if (trim(*line).starts_with(keyword)) return true;
    }
  }
  return false;
}

}  // namespace

std::unique_ptr<Capture> open_capture(const std::filesystem::path& file, std::optional<Hertz> rate) {
  Descriptor fd = open_input(file);
  std::array<char, 64> buffer{};
  const ssize_t size = ::pread(fd.get(), buffer.data(), buffer.size(), 0);
  if (size < 0) throw InputError(system_error_text());
  if (size == 0) throw InputError("the file is empty");
  const std::string_view head{buffer.data(), static_cast<std::size_t>(size)};

  if (head.starts_with("PK\x03\x04") || head.starts_with("PK\x05\x06")) {
    ZipReader archive{std::move(fd)};
    if (archive.has("metadata")) return open_sigrok(std::move(archive), rate);
    if (archive.has("header")) return open_dsview(std::move(archive), rate);
    if (archive.has("meta.json")) refuse_saleae();
    throw InputError("this zip file has neither sigrok's member \"metadata\" nor DSView's \"header\"");
  }
  if (head.starts_with("<SALEAE>") || head.find("Data save") != std::string_view::npos) refuse_saleae();

  LineReader lines{std::move(fd)};
  if (const auto suffix = lower(file.extension().native());
      (suffix == ".logicdata" || suffix == ".sal") && std::ranges::count(head, ',') == 0) {
    refuse_saleae();
  }
  const bool vcd = is_vcd(lines);
  lines.rewind();
  return vcd ? open_vcd(std::move(lines), rate) : open_csv(std::move(lines), rate);
}

}  // namespace lcdrig

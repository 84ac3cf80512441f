#include "reports/summary/stored_lots.hpp"

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "reports/lots/lot_folder.hpp"

namespace lcdrig {
namespace {

/// Nothing for a folder that was taken out of MODEL/lots/ or renamed, whose reports then count one by one.
std::optional<LotFolder> lot_at(const std::filesystem::path& folder, const Delivery& delivery) {
  std::error_code ignored;
  try {
    LotFolder lot = LotFolder::find((absolute(folder, ignored) / "../../..").lexically_normal(), delivery.id);
    return equivalent(lot.path(), folder, ignored) ? std::optional{std::move(lot)} : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<StoredLot> read_lots(const std::filesystem::path& root, std::vector<DamagedFile>& damaged) {
  std::vector<StoredLot> lots;
  for (const std::filesystem::path& file : json_files_in(root)) {
    if (file.filename() != "delivery.json") continue;
    const std::filesystem::path relative = file.lexically_relative(root);
    try {
      if (const auto lot = lot_at(file.parent_path(), load_json<Delivery>(file)))
        lots.push_back({relative.parent_path(), lot->decide()});
    } catch (const InputError& error) {
      if (std::ranges::count(damaged, relative.native(), &DamagedFile::file) == 0)
        damaged.push_back({relative, error.what()});
    }
  }
  return lots;
}

}  // namespace lcdrig

#include "reports/summary/stored_lots.hpp"

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "reports/lots/lot_folder.hpp"

namespace lcdrig {

std::vector<StoredLot> read_lots(const std::filesystem::path& root, std::vector<DamagedFile>& damaged) {
  namespace fs = std::filesystem;
  // `root` may hold several report folders, or be one lot.
  std::map<fs::path, std::vector<LotFolder>> shelves;
  std::vector<StoredLot> lots;
  for (const fs::path& file : json_files_in(root)) {
    if (file.filename() != "delivery.json") continue;
    const fs::path relative = file.lexically_relative(root);
    std::error_code ignored;
    const fs::path folder = absolute(file, ignored).lexically_normal().parent_path();
    const auto shelf = shelves.try_emplace(folder.parent_path().parent_path().parent_path()).first;
    try {
      static_cast<void>(load_json<Delivery>(file));
      if (shelf->second.empty()) shelf->second = LotFolder::all_in(shelf->first);
      // The reports of a folder that was taken out of MODEL/lots/ count one by one.
      if (const auto lot = std::ranges::find(shelf->second, folder, &LotFolder::path);
          lot != shelf->second.end())
        lots.push_back({relative.parent_path(), lot->decide()});
    } catch (const InputError& error) {
      if (std::ranges::count(damaged, relative.native(), &DamagedFile::file) == 0)
        damaged.push_back({relative, error.what()});
    }
  }
  return lots;
}

}  // namespace lcdrig

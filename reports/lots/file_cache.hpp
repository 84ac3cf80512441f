#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <variant>

#include "reports/lots/ledger.hpp"

namespace lcdrig {

inline constexpr std::string_view kDeliveryFile = "delivery.json";
/// The profiles as they were when the lot was opened.
inline constexpr std::string_view kModelFile = "model.json", kControllerFile = "controller.json";

/// One of a lot's files, read as what its place says that it is.
struct CachedFile {
  std::string sha256;
  /// Why there is no content.
  std::string problem;
  std::variant<std::monostate, UnitDigest, Waiver, Amendment, Delivery, LedgerEntry> content;

  template <class T>
  [[nodiscard]] const T* as() const {
    return std::get_if<T>(&content);
  }
};

/// Reads a file of a lot again only if its size, times or inode have changed. Any thread may use it.
class FileCache {
 public:
  explicit FileCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// `file` is relative to the folder. Null if it is not there.
  std::shared_ptr<const CachedFile> get(const std::string& file);
  /// Reads those that are new to it on all cores, if they are many.
  void fetch(std::vector<std::string> files);

 private:
  struct Slot {
    std::array<std::int64_t, 6> stamp{};
    /// Whether the file was old enough when it was read for any later change to show in its times.
    bool settled = false;
    std::shared_ptr<const CachedFile> file;
  };

  std::filesystem::path folder_;
  std::mutex mutex_;
  std::unordered_map<std::string, Slot> slots_;
};

}  // namespace lcdrig

#include "reports/lots/file_cache.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <future>
#include <thread>

#include "decoders/base/error.hpp"
#include "reports/lots/checksum.hpp"

namespace lcdrig {
namespace {

/// A file system's clock moves in ticks, which are whole seconds on some.
bool is_a_tick_old(const timespec& changed) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  const Seconds age =
      Seconds{now} - Seconds{static_cast<double>(changed.tv_sec)} - std::chrono::nanoseconds{changed.tv_nsec};
  return std::chrono::abs(age) > Seconds{changed.tv_nsec == 0 ? 2.0 : 0.02};
}

std::shared_ptr<const CachedFile> read_afresh(const std::filesystem::path& folder, const std::string& file,
                                              const std::shared_ptr<const CachedFile>& before) {
  auto read = std::make_shared<CachedFile>();
  try {
    const std::string text = read_document(folder / file);
    read->sha256 = sha256_of(text);
    if (before && before->sha256 == read->sha256) return before;
    if (file.starts_with("units/")) {
      read->content = digest_of("", from_json<UnitRecord>(text, ""));
    } else if (file.starts_with("waivers/")) {
      read->content = from_json<Waiver>(text, "");
    } else if (file.starts_with("amendments/")) {
      read->content = from_json<Amendment>(text, "");
    } else if (file == kDeliveryFile) {
      read->content = from_json<Delivery>(text, "");
    } else if (file != kModelFile && file != kControllerFile) {
      read->content = from_json<LedgerEntry>(text, "");
    }
  } catch (const InputError& error) {
    const std::string_view problem = error.what();
    read->problem = problem.substr(problem.starts_with(": ") ? 2 : 0);
  }
  return read;
}

}  // namespace

std::shared_ptr<const CachedFile> FileCache::get(const std::string& file) {
  const std::string path = folder_.native() + '/' + file;
  struct stat status {};
  const auto is_gone = [&] {
    return ::stat(path.c_str(), &status) != 0 && (errno == ENOENT || errno == ENOTDIR);
  };
  if (is_gone()) return nullptr;
  Slot slot{{status.st_size, static_cast<std::int64_t>(status.st_ino), status.st_mtim.tv_sec,
             status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}};
  {
    const std::scoped_lock lock{mutex_};
    const Slot& known = slots_[file];
    if (known.settled && known.stamp == slot.stamp) return known.file;
    slot.file = known.file;
  }
  slot.settled = is_a_tick_old(status.st_ctim);
  slot.file = read_afresh(folder_, file, slot.file);
  if (slot.file->sha256.empty()) {
    // A draft may have been given its name meanwhile, and a failure to read may pass.
    if (is_gone()) return nullptr;
    slot.settled = false;
  }
  const std::scoped_lock lock{mutex_};
  return (slots_[file] = std::move(slot)).file;
}

void FileCache::fetch(std::vector<std::string> files) {
  {
    const std::scoped_lock lock{mutex_};
    std::erase_if(files, [&](const std::string& file) { return slots_.contains(file); });
  }
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<void>> workers(
      std::min<std::size_t>(files.size() / 16, std::thread::hardware_concurrency()));
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, [&] {
      for (std::size_t i = next++; i < files.size(); i = next++) get(files[i]);
    });
  }
  for (auto& worker : workers) worker.get();
}

}  // namespace lcdrig

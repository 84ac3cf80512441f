#include "rig/cli/junit_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/export/junit.hpp"
#include "rig/cli/outputs.hpp"

namespace lcdrig {
namespace {

/// What is written to a stream cannot be taken back.
bool is_stream(const std::string& file) {
  std::error_code error;
  const auto same = [&](const char* stream) { return std::filesystem::equivalent(file, stream, error); };
  return file == "-" || std::filesystem::is_other(file, error) || same("/dev/stdout") || same("/dev/stderr");
}

bool holds_junit(const std::string& file) {
  std::string start(512, '\0');
  std::ifstream{file}.read(start.data(), std::ssize(start));
  return start.find("<testsuite") != std::string::npos;
}

bool may_be_replaced(const std::string& file, const std::vector<std::string>& other_words) {
  if (is_stream(file) || holds_junit(file)) return true;
  if (std::ranges::any_of(other_words, [&](const std::string& word) { return would_replace(file, word); }))
    return false;
  std::error_code error;
  return !std::filesystem::exists(file, error) || std::filesystem::file_size(file, error) == 0 ||
         lower(file).ends_with(".xml");
}

/// On a full disk a file can still be removed, and in a read-only folder it may still be emptied.
bool discard_result(const std::string& file) {
  if (is_stream(file) || !holds_junit(file)) return true;
  const bool emptied = ::truncate(file.c_str(), 0) == 0;
  std::error_code error;
  return (!std::filesystem::is_symlink(file, error) && std::filesystem::remove(file, error)) || emptied;
}

void put_junit(const std::string& file, const std::string& xml) {
  if (file == "-") {
    Console{stdout}.raw(xml);
    Console::finish();
    return;
  }
  try {
    write_file(file, xml);
  } catch (const BenchError& error) {
    if (discard_result(file)) throw;
    throw BenchError(fmt::format("{}. It still holds the result of an earlier run", error.what()));
  }
}

}  // namespace

JunitFile::JunitFile(std::span<const char* const> arguments) {
  std::vector<std::string> others;
  std::string_view before;
  for (const std::string_view word : arguments) {
    const bool joined = word.starts_with("--") && word.find('=') != std::string_view::npos;
    const std::string_view option = joined ? word.substr(0, word.find('=')) : before;
    const std::string_view value = joined ? word.substr(word.find('=') + 1) : word;
    const bool names_it = option == "--junit" && !value.empty() && !value.starts_with("--");
    (names_it ? files_ : others).emplace_back(value);
    only_asks_ = only_asks_ || word == "--help" || word == "-h" || word == "--version" ||
                 (word == "--list" && std::string_view{arguments.front()} == "run");
    before = word;
  }
  std::erase_if(files_, [&](const std::string& file) { return !may_be_replaced(file, others); });
}

void JunitFile::mark_unfinished() const {
  if (only_asks_) return;
  for (const std::string& file : files_) {
    if (is_stream(file)) continue;
    try {
      write_file(file, junit_with_error({}, "the run has not finished: it was killed, or is still going"));
    } catch (const BenchError&) {
      discard_result(file);  // `conclude` reports the cause, if it lasts.
    }
  }
}

void JunitFile::hold(const std::string& file, std::string xml) {
  files_ = {file};
  result_ = std::move(xml);
}

void JunitFile::conclude(int code, const std::vector<std::string>& problems) const {
  const bool has_verdict = code == kExitPass || code == kExitFail;
  if (files_.empty() || (has_verdict && result_.empty())) return;
  const bool complete = has_verdict || (problems.empty() && result_.find("<error ") != std::string::npos);
  const std::string cause =
      problems.empty() ? fmt::format("lcdrig ended with exit {}", code) : join(problems, "; ");
  for (const std::string& file : files_)
    put_junit(file, complete ? result_ : junit_with_error(result_, cause));
}

}  // namespace lcdrig

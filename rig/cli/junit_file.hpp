#pragma once

#include <span>
#include <string>
#include <vector>

namespace lcdrig {

/// The JUnit file of one call. CI believes that file whatever the exit code, so it shows an error from the
/// start of the call, and gets the result only once the exit code is known.
class JunitFile {
 public:
  JunitFile() = default;
  /// Looks for --junit itself, since the arguments may be too wrong to parse. A file that could be an input
  /// is left alone.
  explicit JunitFile(std::span<const char* const> arguments);

  /// Replaces an earlier run's result with what is true if this process is killed.
  void mark_unfinished() const;
  /// Keeps the command's result for `conclude`.
  void hold(const std::string& file, std::string xml);
  /// Writes the result, with an error in it if `code` is 2 or 3. Throws BenchError.
  void conclude(int code, const std::vector<std::string>& problems) const;

 private:
  std::vector<std::string> files_;
  std::string result_;
  bool only_asks_ = false;
};

}  // namespace lcdrig

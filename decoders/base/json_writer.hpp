#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

/// Writes JSON as it comes, with no tree in between. A list or object of plain values takes one line.
class JsonWriter {
 public:
  /// Room that is never written to costs nothing, and growing would copy it all.
  JsonWriter() { out_.reserve(std::size_t{2} << 20); }

  /// `bracket` is '[' or '{'.
  void open(char bracket);
  void close();
  /// Begins the next item of a list, or the next field of an object.
  void item();
  void key(std::string_view name);

  void literal(std::string_view token) { out_ += token; }
  void text(std::string_view value);
  void integer(std::int64_t value);
  /// Thirteen digits keep a picosecond in ten seconds, and drop the noise of binary fractions.
  void number(double value);

  [[nodiscard]] std::string finish() &&;

 private:
  struct Level {
    char closing = '}';
    bool one_line = true, empty = true;
  };
  void break_lines();
  void new_line(std::size_t depth);

  std::string out_;
  std::vector<Level> levels_;
  /// Where each item of the innermost level begins, while that is on one line.
  std::vector<std::size_t> items_;
};

}  // namespace lcdrig

#pragma once

#include <functional>
#include <optional>
#include <string>

#include "decoders/base/units.hpp"

namespace lcdrig {

/// Standard input: an operator's keyboard, a barcode scanner, or a list from a pipe.
class Keyboard {
 public:
  Keyboard();

  [[nodiscard]] bool on_terminal() const { return terminal_; }

  struct Line {
    std::string text;
    /// It began to arrive before the last `mark_waiting`.
    bool was_waiting = false;
  };

  /// Nothing at the end of the input, after a stop signal, or when `patience` runs out. Calls `meanwhile`
  /// several times a second.
  std::optional<Line> line(Seconds patience, const std::function<void()>& meanwhile);
  /// One of `choices`, in lower case and without Enter. A key with others close before or after it is part of
  /// a scan, and is ignored.
  std::optional<char> key(std::string_view choices, Seconds patience, const std::function<void()>& meanwhile);
  /// Drops what was typed ahead, such as the LF after a scanner's CR, so that it answers no later question.
  void drain();
  /// Notes how much has arrived from a pipe or a file so far.
  void mark_waiting();

 private:
  /// False at the end of the input.
  bool fill(Seconds wait);
  /// Reads until nothing has come for that long.
  void read_to_a_pause(Seconds pause, const std::function<void()>& meanwhile);

  bool terminal_;
  std::string unread_;
  std::size_t waiting_ = 0;
};

}  // namespace lcdrig

#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "decoders/glass/glass_record.hpp"
#include "decoders/hd44780/screen.hpp"

namespace lcdrig {

/// Something that only an eye can judge.
struct Look {
  std::string question;
  /// What the glass should show.
  Screen picture;
  /// The cell, as row and column, that has the cursor's underline.
  std::optional<std::pair<std::size_t, std::size_t>> cursor;
  /// There is an earlier answer about this unit.
  bool can_go_back = false;
  /// If the glass shows several things in turn: those that come after `picture`.
  std::vector<Screen> then{};
  /// A no fails the unit. If not, it leads to closer questions or to a warning.
  bool decisive = true;
};

/// Thrown in place of an answer: the operator takes the last one back, and its pattern is shown again.
struct StepBack : std::runtime_error {
  StepBack() : runtime_error("the operator went back a step") {}
};

class Operator {
 public:
  virtual ~Operator() = default;
  /// Calls `keep_alive` at least once a second while it waits. Throws BenchError if no answer can come.
  virtual bool confirm(const Look& look, const std::function<void()>& keep_alive) = 0;

  /// After the last case, a module that has not failed stays lit for as long as `look_over` takes.
  virtual bool wants_to_look_over() { return false; }
  virtual void look_over(bool /*can_go_back*/, const std::function<void()>& /*keep_alive*/) {}

  /// Each of the camera's frames, and the dots once they are found.
  virtual void watch(std::string_view /*jpeg*/) {}
  virtual void watch(const GlassRecord& /*glass*/) {}
};

}  // namespace lcdrig

#pragma once

#include "decoders/base/error.hpp"
#include "decoders/glass/picture.hpp"
#include "fixtures/camera/camera.hpp"
#include "suites/lcd/lcd.hpp"

namespace lcdrig {

struct Shot {
  std::string jpeg;
  Picture picture;
};

/// The frames of a camera, one after another. Between them the fixture waits, so that its clock measures the
/// time. A frame that is repeated or damaged is no frame.
class Frames {
 public:
  /// A pattern that has not appeared by then never will: the slowest glass takes 0.4 s, and webcams lag by
  /// less.
  static constexpr Picos kPatience = 1500ms;

  using Watcher = std::function<void(std::string_view jpeg)>;

  Frames(Lcd& lcd, const CameraSetup& camera, Watcher watcher)
      : lcd_(lcd), camera_(camera), watcher_(std::move(watcher)) {}

  /// Sends what is queued, and starts `watched` from zero.
  void begin();
  /// Waits for a new frame. Throws BenchError if the camera stalls for too long.
  const Shot& next();
  /// Waits until the picture has changed from the last frame and come to rest. False if it never changes. A
  /// rest that comes before `not_before` does not count.
  bool await_change(Picos not_before = {});

  /// On the fixture's clock.
  [[nodiscard]] Picos now() const;
  /// For how long the camera has been seen to work since `begin`. A stall adds next to nothing.
  [[nodiscard]] Picos watched() const { return watched_; }
  /// How long the last frame took to come.
  [[nodiscard]] Picos gap() const { return gap_; }
  /// That in frames at 30 a second, from 1 to 2: the glass moves so much further between two frames.
  [[nodiscard]] double slowness() const;
  [[nodiscard]] const Shot& last() const { return last_; }
  /// The mean of the first frames, in which rolling bands of flicker cancel out.
  [[nodiscard]] Picture mean() const;

 private:
  bool fetch();
  [[noreturn]] void explain_stall() const;

  Lcd& lcd_;
  Camera camera_;
  Watcher watcher_;
  Shot last_;
  /// What was wrong with the last file, if it could not be read.
  std::optional<std::string> damage_;
  Picos came_{}, gap_{}, watched_{};
  std::vector<std::uint16_t> sums_;
  int summed_ = 0;
};

}  // namespace lcdrig

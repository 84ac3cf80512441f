#pragma once

#include <array>
#include <string>

#include "decoders/hd44780/controller_state.hpp"
#include "decoders/hd44780/findings.hpp"
#include "decoders/profiles/model.hpp"

namespace lcdrig {

/// `usage.row_overrun`: text that goes on past the end of a row.
class OverrunWatch {
 public:
  explicit OverrunWatch(const Geometry& geometry);

  /// `state` is that before the transfer.
  void add(const Transfer& transfer, const ControllerState& state, Findings& findings);
  void finish(Findings& findings);

 private:
  static constexpr int kHidden = -1;

  /// Characters that were written one after another.
  struct Run {
    int first = 0, length = 0;
    /// The stretch that it was last in, and the first that it should not have gone on to.
    int stretch = kHidden;
    std::optional<int> strayed_to{};
    /// Whether that text is going astray now, and all of it.
    bool astray = false;
    std::string text{};
    Span span{};
  };
  void write(const Transfer& transfer, int address);
  void report(const Run& run, Findings& findings) const;

  std::vector<Geometry::Stretch> stretches_;
  /// The stretch that shows each address.
  std::array<int, 128> shown_in_{};
  std::optional<Run> run_;
  /// The host shifts the display, or keeps data in DDRAM. Hidden cells then make sense.
  bool uses_hidden_cells_ = false;
};

}  // namespace lcdrig

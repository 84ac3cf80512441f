#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/hd44780/charset.hpp"
#include "decoders/hd44780/controller_state.hpp"
#include "decoders/profiles/model.hpp"

namespace lcdrig {

/// Character codes, or the dot rows of a custom character. Nothing for what was never seen.
using Codes = std::vector<std::optional<std::uint8_t>>;

/// What is on the glass, whether the display is on or off.
struct Screen {
  std::vector<Codes> rows;
  /// The eight custom characters, or none if no row of any was seen.
  std::vector<Codes> custom;
  std::optional<bool> on;
  Rom rom = Rom::a00;
  /// Those of the second controller of a 40x4, which shows the lower two rows.
  std::optional<std::vector<Codes>> lower_custom{};

  bool operator==(const Screen&) const = default;
  [[nodiscard]] std::vector<std::string> text() const;
};

Screen screen_of(const ControllerState& state, const Geometry& geometry);
std::u32string row_text(const Codes& row, Rom rom);

/// A module as a capture goes on: its glass, and each controller that drives a part of it.
struct Display {
  Geometry geometry;
  Rom rom = Rom::a00;
  std::vector<const ControllerState*> controllers;

  [[nodiscard]] Screen screen() const;
  /// Rises whenever the screen may have changed.
  [[nodiscard]] std::uint64_t revision() const {
    return controllers.front()->revision() + controllers.back()->revision();
  }
};

void describe(Json& json, Screen& screen);

}  // namespace lcdrig

#include "decoders/hd44780/screen.hpp"

#include <algorithm>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

std::optional<std::uint8_t> shown_at(const ControllerState& state, int first, int column) {
  const bool one_line = state.lines() == LineMode::one_line;
  if (one_line && first >= 0x40) return ' ';  // In 1-line mode the second set of commons is not driven.
  const int address = (first & 0x40) + (((first & 0x3F) + column + state.shift()) % (one_line ? 80 : 40));
  return state.cell(Memory::ddram, static_cast<std::size_t>(address)).value;
}

}  // namespace

Screen screen_of(const ControllerState& state, const Geometry& geometry) {
  Screen screen{.rows = std::vector<Codes>(geometry.row_addresses.size(), Codes(geometry.columns))};
  for (const Geometry::Stretch& cells : geometry.stretches()) {
    for (std::size_t i = 0; i < cells.length; ++i)
      screen.rows[cells.row][cells.column + i] = shown_at(state, cells.address, static_cast<int>(i));
  }
  for (std::size_t address = 0; address < 64; ++address) {
    const auto dots = state.cell(Memory::cgram, address).value;
    if (!dots) continue;
    screen.custom.resize(8, Codes(8));
    screen.custom[address / 8][address % 8] = *dots & kCgramBits;
  }
  if (const auto visible = state.visible()) screen.on = visible->display;
  return screen;
}

Screen Display::screen() const {
  Screen whole = screen_of(*controllers.front(), geometry.of_one_controller());
  whole.rom = rom;
  if (controllers.size() == 1) return whole;
  Screen lower = screen_of(*controllers.back(), geometry.of_one_controller());
  whole.rows.insert(whole.rows.end(), lower.rows.begin(), lower.rows.end());
  whole.lower_custom = std::move(lower.custom);
  if (whole.on != true) whole.on = lower.on ? lower.on : whole.on;
  return whole;
}

std::u32string row_text(const Codes& row, Rom rom) {
  std::u32string text(row.size(), U' ');
  std::ranges::transform(row, text.begin(), [&](auto code) { return character(code, rom); });
  return text;
}

std::vector<std::string> Screen::text() const {
  std::vector<std::string> lines;
  lines.reserve(rows.size());
  for (const Codes& row : rows) lines.push_back(to_utf8(row_text(row, rom)));
  return lines;
}

void describe(Json& json, Screen& screen) {
  json.field("rows", screen.rows,
             "the visible character codes after display shift; null for a cell never seen");
  auto text = screen.text();
  json.field("text", text, "the same in Unicode");
  json.unless_empty("custom", screen.custom, "the dot rows of the eight custom characters");
  json.field("lower_custom", screen.lower_custom, "the same for the second controller of a 40x4");
  if (json.has_group("rom", screen.rom != Rom::a00))
    json.defaulted("rom", screen.rom, "the character ROM that `text` assumes; A00 if left out");
  json.field("on", screen.on, "whether the display is on, if that was seen");
}

}  // namespace lcdrig

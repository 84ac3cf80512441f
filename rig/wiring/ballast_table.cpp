#include "rig/wiring/ballast_table.hpp"

#include <fmt/core.h>

#include "fixtures/bench/backlight_plan.hpp"

namespace lcdrig {
namespace {

Console::Row ballast_row(const BacklightLoop& loop, const Sensors& sensors) {
  // Where nothing senses the current, the ballast has to bear a short.
  const Milliamps most = sensors.backlight
                             ? cut_off_with(sensors, loop)
                             : current_through(loop.ballast.value_or(Ohms{}), loop.circuit, loop.supply.most);
  const std::string& variant = loop.backlight.variant;
  const std::string cut_off = sensors.backlight ? fmt::format("{:.0f} mA", most.value) : "never: no sensor";
  if (!loop.ballast)
    return {variant, "unknown: the profile lacks a typical voltage or current", "-", cut_off};
  if (*loop.ballast == Ohms{}) return {variant, "0 Ω, a wire", "-", cut_off};
  return {variant, fmt::format("{:g} Ω", loop.ballast->value), fmt::format("{:g} W", loop.rating(most).value),
          cut_off};
}

}  // namespace

void print_ballasts(const Console& console, const Model& model, const BenchSetup& setup) {
  if (model.backlights.empty()) return;
  std::vector<Console::Row> rows{{"Backlight", "Ballast R26", "Power rating", "Cut off at"}};
  for (const Backlight& backlight : model.backlights)
    rows.push_back(ballast_row(BacklightLoop::called_for(model, backlight, setup.circuit), setup.sensors));
  console.line();
  console.table(rows);
  console.line(
      setup.ballast
          ? fmt::format("The bench file says that {:g} Ω is fitted.", setup.ballast->value)
          : "The ballast goes between the switch and BL+. State the one that you fit as ballast_ohms "
            "in the bench file.");
  for (const Backlight& backlight : model.backlights) {
    const Range<Milliamps>& current = backlight.current;
    if (!current.typical || !current.absolute_max || current.typical->value <= current.absolute_max->value)
      continue;
    console.line(
        fmt::format("The datasheet rates the {} backlight at {:g} mA, above its own absolute maximum "
                    "of {:g} mA. The test lights it for 5 ms, but it stays lit while the glass is "
                    "looked at.",
                    backlight.variant, current.typical->value.value, current.absolute_max->value.value),
        Tone::caution);
  }
}

}  // namespace lcdrig

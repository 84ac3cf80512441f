#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "decoders/profiles/unknown_controller.hpp"
#include "reports/records/verdict.hpp"
#include "rig/bench/bench_options.hpp"
#include "rig/cli/folders.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"
#include "rig/lot/defect_rules.hpp"

namespace lcdrig {
namespace {

struct Profiles {
  static constexpr Format kFormat{"profiles", 1};
  std::vector<Model> models;
  std::vector<Controller> controllers;
};

void describe(Json& json, Profiles& profiles) {
  json.field("models", profiles.models);
  json.field("controllers", profiles.controllers);
}

template <class T>
Console::Row range_row(std::string what, const Range<T>& range, std::string_view unit) {
  Console::Row row{std::move(what)};
  for (const auto* limit : {&range.min, &range.typical, &range.max, &range.absolute_max}) {
    const bool stated = !*limit || (*limit)->basis == Basis::stated;
    const std::string basis = stated ? "" : fmt::format(" ({})", name((*limit)->basis));
    row.push_back(*limit ? fmt::format("{:g} {}{}", (*limit)->value.value, unit, basis) : "-");
  }
  return row;
}

void show(const Console& console, const Controller& controller) {
  console.line(
      fmt::format("{}: {} (revision {})", controller.name, controller.description, controller.revision),
      Tone::strong);
  std::vector<Console::Row> rows{{"Limit", "Value", "Source"}};
  for (const Interval interval : all<Interval>()) {
    const Limit<Picos>& limit = controller.timing[interval];
    rows.push_back({std::string{label(interval)},
                    fmt::format("{} {}", interval == Interval::read_data_delay ? "≤" : "≥",
                                format_duration(limit.value)),
                    limit.citation()});
  }
  for (const Duty duty : all<Duty>()) {
    rows.push_back({fmt::format("execution, {}", name(duty)),
                    fmt::format("{}, ≤ {}", format_duration(controller.execution[duty].value),
                                format_duration(controller.slowest(duty))),
                    controller.execution[duty].citation()});
  }
  if (const auto& oscillator = controller.oscillator) {
    rows.push_back(
        {"oscillator",
         fmt::format("{:g}-{:g} kHz", oscillator->slowest.value.value, oscillator->fastest.value.value),
         oscillator->slowest.citation()});
  }
  rows.push_back({"power-on", format_duration(controller.power_on.value), controller.power_on.citation()});
  console.table(rows);
}

void warn_of_rules(const Console& console, const Model& model) {
  for (const std::string& warning : defect_rule_warnings(model)) console.line(warning, Tone::caution);
}

void show(const Console& console, const Model& model) {
  console.line(fmt::format("{}: {} (revision {})", model.name, model.description, model.revision),
               Tone::strong);
  std::vector<std::string> items;
  for (const Geometry::Stretch& cells : model.geometry.stretches())
    items.push_back(fmt::format("{}0x{:02X}", cells.column > 0 ? "its right half at " : "", cells.address));
  console.line(fmt::format("  {}, rows at {}; {}", model.geometry.text(), join(items),
                           model.promises_four_bit ? "4-bit and 8-bit" : "8-bit only"));
  items.clear();
  for (const std::string& pin : model.pins) items.push_back(fmt::format("{} {}", items.size() + 1, pin));
  console.line("  Pins: " + join(items));
  items.clear();
  for (const auto& [defect_class, aql] : model.quality.aql)
    items.push_back(fmt::format("{} {:g}", name(defect_class), aql));
  console.line(fmt::format("  AQL: {} ({})", items.empty() ? "none" : join(items), model.quality.source));
  std::vector<Console::Row> rows{{"Supply", "Min", "Typical", "Max", "Absolute max"},
                                 range_row("VDD", model.vdd, "V"),
                                 range_row("IDD", model.idd, "mA")};
  for (const Backlight& backlight : model.backlights) {
    rows.push_back(range_row("--backlight " + backlight.variant, backlight.current, "mA"));
    rows.push_back(range_row("  its voltage", backlight.voltage, "V"));
  }
  console.table(rows);
  for (const std::string& note : model.notes) console.line("  Note: " + note);
}

struct Models {
  Text wanted;
  ProfileOptions profiles;
  Outputs outputs{Outputs::Kind::json};

  Options options() {
    return Options{{"NAME", "NAME", "A model or controller to show in full", &wanted}} + outputs.options() +
           profiles.options();
  }

  void show_one(const Console& console, const Catalog& catalog, std::string_view name) const {
    std::vector<std::string_view> known;
    for (const Model& model : catalog.models()) known.push_back(model.name);
    for (const Controller& controller : catalog.controllers()) known.push_back(controller.name);
    known.push_back(kUnknownController);
    if (lower(name).starts_with(kGenericPrefix) ||
        choose(name, known, "model or controller") < catalog.models().size()) {
      show(console, catalog.model(name));
      show(console, catalog.controller_of(catalog.model(name)));
      warn_of_rules(console, catalog.model(name));
      outputs.write(Outputs::Kind::json, [&] { return to_json(catalog.model(name)); });
    } else {
      show(console, catalog.controller(name));
      outputs.write(Outputs::Kind::json, [&] { return to_json(catalog.controller(name)); });
    }
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const Catalog catalog = profiles.catalog();
    if (wanted) {
      show_one(console, catalog, *wanted);
      return kExitPass;
    }
    std::vector<Console::Row> rows{{"Model", "Size", "Controller", "Description"}};
    for (const Model& model : catalog.models())
      rows.push_back({model.name, model.geometry.text(), model.controller, model.description});
    console.table(rows);
    console.line("There is a generic model for every size, such as generic-20x4 or generic-16x1-split.");
    console.line();
    rows = {{"Controller", "Description"}};
    for (const Controller& controller : catalog.controllers())
      rows.push_back({controller.name, controller.description});
    console.table(rows);
    for (const Model& model : catalog.models()) warn_of_rules(console, model);
    outputs.write(Outputs::Kind::json, [&] {
      return to_json(Profiles{catalog.models(), catalog.controllers()});
    });
    return kExitPass;
  }
};

}  // namespace

Command models_command() {
  return make_command<Models>("models", "List the module and controller profiles, or show one");
}

}  // namespace lcdrig

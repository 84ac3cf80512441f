#include "fixtures/virtual/faults/faults.hpp"

#include <fmt/core.h>

#include "decoders/base/error.hpp"
#include "fixtures/virtual/faults/generator.hpp"
#include "fixtures/virtual/faults/text.hpp"
#include "fixtures/virtual/faults/visibility.hpp"
#include "reports/records/verdict.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"

namespace lcdrig {
namespace {

struct Entry {
  std::string kind, form, example, description;
  bool needs_camera = false, needs_jumpers = false;
};

struct Catalogue {
  static constexpr Format kFormat{"faults", 1};
  std::vector<Entry> faults, traits, bench_faults;
};

void describe(Json& json, Entry& entry) {
  json.field("kind", entry.kind);
  json.field("form", entry.form);
  json.field("example", entry.example);
  json.field("description", entry.description);
  json.defaulted("needs_camera", entry.needs_camera, "it shows only on a bench with a camera");
  json.defaulted("needs_jumpers", entry.needs_jumpers, "it needs --circuit jumpers");
}

void describe(Json& json, Catalogue& catalogue) {
  json.field("faults", catalogue.faults);
  json.field("traits", catalogue.traits);
  json.field("bench_faults", catalogue.bench_faults);
}

template <class Target>
std::vector<Entry> show(const Console& console, const std::string& option,
                        const std::vector<FaultKind<Target>>& kinds) {
  std::vector<Entry> entries;
  std::vector<Console::Row> rows{{option, "Such as", "Meaning"}};
  for (const auto& kind : kinds) {
    entries.push_back({std::string{kind.name}, kind.with(kind.parameters), kind.with(kind.example),
                       std::string{kind.description}, kind.needs_camera, kind.needs_jumpers});
    rows.push_back({entries.back().form, std::string{kind.example},
                    (kind.needs_camera ? "camera: " : (kind.needs_jumpers ? "jumpers: " : "")) +
                        entries.back().description});
  }
  console.table(rows);
  console.line();
  return entries;
}

struct Drawn {
  std::string fault, spec, description;
  planted::TriggerKind trigger{};
  std::size_t conditions = 0;
  planted::Target effect{};
  planted::Visibility visibility{};
};

struct Draw {
  static constexpr Format kFormat{"generated-faults", 1};
  std::vector<Drawn> faults;
  std::size_t set_aside = 0;
};

void describe(Json& json, Drawn& drawn) {
  json.field("fault", drawn.fault);
  json.field("spec", drawn.spec);
  json.field("description", drawn.description);
  json.field("trigger", drawn.trigger);
  json.field("conditions", drawn.conditions);
  json.field("effect", drawn.effect);
  json.field("visibility", drawn.visibility);
}

void describe(Json& json, Draw& draw) {
  json.field("faults", draw.faults);
  json.field("set_aside", draw.set_aside);
}

Draw draw_visible(planted::Family family, std::uint32_t seed, std::size_t count) {
  Draw draw;
  for (std::uint32_t index = 0; draw.faults.size() < count; ++index) {
    const planted::Fault fault = planted::draw(family, seed, index);
    const planted::Visibility visibility = planted::visibility(fault);
    if (visibility == planted::Visibility::none) {
      ++draw.set_aside;
      continue;
    }
    draw.faults.push_back({fmt::format("{}:{},{}", name(family), seed, index), spec_of(fault),
                           in_words(fault), fault.trigger.kind, fault.conditions.size(), fault.effect.target,
                           visibility});
  }
  return draw;
}

struct Faults {
  Outputs outputs{Outputs::Kind::json};
  Text generated, seed, family;
  bool after = false;

  Options options() {
    return Options{
               {"--generated", "N", "List the first N generated faults that can show on the bus", &generated},
               {"--seed", "SEED", "The seed that they are drawn with (default 1)", &seed},
               {"--family", "NAME", "Draw from another family: after, order, byte-after, data, time or idle",
                &family},
               {"--after", "", "The same as --family after", &after}} +
           outputs.options();
  }

  void list_generated(const Console& console) const {
    constexpr auto kFamilies = spelled("single", "after", "order", "byte-after", "data", "time", "idle");
    static_assert(kFamilies.size() == kNames<planted::Family>.size());
    const Draw draw =
        draw_visible(static_cast<planted::Family>(
                         choose(family.value_or(after ? "after" : "single"), kFamilies, "--family")),
                     static_cast<std::uint32_t>(whole_number(seed, "--seed", 0, INT32_MAX, 1)),
                     static_cast<std::size_t>(whole_number(generated, "--generated", 1, 100000, 1)));
    std::vector<Console::Row> rows{{"--fault", "Shows as", "Meaning"}};
    for (const Drawn& drawn : draw.faults)
      rows.push_back({drawn.fault, std::string{name(drawn.visibility)}, drawn.description});
    console.table(rows);
    console.line(fmt::format("Set aside, as no traffic on the bus could show them: {}.", draw.set_aside));
    outputs.write(Outputs::Kind::json, [&] { return to_json(draw); });
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    if (generated) {
      list_generated(console);
      return kExitPass;
    }
    if (seed || after || family) throw InputError("--seed, --family and --after need --generated N");
    const Catalogue catalogue{show(console, "--fault", module_fault_kinds()),
                              show(console, "--trait", trait_kinds()),
                              show(console, "--bench-fault", bench_fault_kinds())};
    console.line("A SIGNAL is one of rs, rw, e and db0 to db7. An ADDRESS is one of the 2-line map.");
    console.line("ROW and COL are those of a cell, and Y and X those of a dot in it, all from 0.");
    console.line("What is marked \"camera\" shows only with --camera, which a fault of the camera implies.");
    outputs.write(Outputs::Kind::json, [&] { return to_json(catalogue); });
    return kExitPass;
  }
};

}  // namespace

Command faults_command() {
  return make_command<Faults>("faults", "List the faults that the virtual bench can simulate");
}

}  // namespace lcdrig

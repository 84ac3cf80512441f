#include "reports/lots/lookups.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/lots/label.hpp"
#include "reports/summary/causes.hpp"
#include "rig/commands/commands.hpp"
#include "rig/commands/lot_options.hpp"

namespace lcdrig {
namespace {

std::string standing_of(const LotList::Row& lot) {
  return fmt::format("{}{}{}{}", name(lot.decision), lot.closed ? ", signed off" : "",
                     lot.damaged > 0 ? ", with damaged files" : "",
                     lot.disposition.empty() ? "" : ", " + lot.disposition);
}

struct ListLots : InFolder {
  Outputs outputs{Outputs::Kind::json, Outputs::Kind::csv};

  Options options() { return InFolder::options() + outputs.options(); }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    Shelf shelf = read_shelf(root());
    LotList list;
    std::string csv = csv_heading();
    for (LotFolder& each : shelf.lots) {
      // A folder remembers what it has read, so each is let go at once.
      const LotFolder folder = std::move(each);
      try {
        const LotRecord lot = folder.decide();
        list.add(lot);
        if (outputs.wanted(Outputs::Kind::csv)) csv += csv_rows(lot);
      } catch (const InputError& error) {
        shelf.strays.push_back({folder.path(), error.what()});
      }
    }
    std::vector<Console::Row> rows{
        {"Lot", "Model", "Supplier", "Opened", "Bench", "Severity", "Inspected", "Decision"}};
    for (const LotList::Row& lot : list.lots) {
      rows.push_back({lot.id, lot.model, lot.supplier, lot.opened.substr(0, 10), std::string{name(lot.kind)},
                      std::string{name(lot.severity)}, fmt::format("{} of {}", lot.inspected, lot.sample),
                      standing_of(lot)});
    }
    console.table(rows);
    for (const Stray& stray : shelf.strays) {
      list.strays.push_back(
          {printable(stray.path.lexically_relative(root()).native()), printable(stray.problem)});
      console.line(fmt::format("Not a lot: {}: {}", list.strays.back().file, stray.problem), Tone::caution);
    }
    outputs.write(Outputs::Kind::json, [&] { return to_json(list); });
    outputs.write(Outputs::Kind::csv, [&] { return csv; });
    return kExitPass;
  }
};

std::string_view mark_of(BenchKind kind) { return kind == BenchKind::simulated ? " (simulated)" : ""; }

void print_story(const Console& console, const UnitStory& story) {
  std::vector<Console::Row> rows{{"Tested, UTC", "Model", "Lot", "Verdict", "Report"}};
  for (const UnitStory::Test& test : story.tests) {
    rows.push_back({test.started.substr(0, 16), test.model, test.lot.value_or("none"),
                    fmt::format("{}{}", name(test.verdict), mark_of(test.kind)), test.report});
  }
  console.table(rows);
  for (const auto& [lot, unit] : story.lots) {
    console.line(
        fmt::format("In lot {} from {} ({}), {} counts as {}{}:", lot.id, lot.supplier, standing_of(lot),
                    unit.serial, unit.worst ? fmt::format("a {} defect", name(*unit.worst)) : "good",
                    mark_of(lot.kind)),
        Tone::strong);
    for (const UnitEvent& event : unit.history) {
      console.line(fmt::format("  {}  {:<10}  {}{}", event.made.substr(0, 16), name(event.kind),
                               event.text.empty() ? "passed" : in_words(unit, event),
                               event.by.empty() ? "" : " (" + event.by + ")"));
    }
  }
  for (const UnitStory::Test& test : story.tests) {
    if (!test.lot && !test.reason.empty())
      console.line(fmt::format("Outside a lot, {}{}: {}", test.started.substr(0, 16), mark_of(test.kind),
                               test.reason));
  }
}

struct LookUpUnit : InFolder {
  std::string serial;
  Outputs outputs{Outputs::Kind::json};

  Options options() {
    return Options{{"SERIAL", "TEXT", "The unit's serial, typed or scanned", &serial}} + InFolder::options() +
           outputs.options();
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const std::string wanted = read_label(serial).serial;
    if (wanted.empty()) throw InputError("the serial is empty");
    const UnitStory story = story_of(root(), wanted);
    if (story.tests.empty())
      throw InputError(fmt::format("{} holds no test of {}", printable(root().native()), quote(wanted)));
    print_story(console, story);
    outputs.write(Outputs::Kind::json, [&] { return to_json(story); });
    return kExitPass;
  }
};

}  // namespace

Command lot_list_command() { return make_command<ListLots>("list", "List the lots"); }
Command unit_command() {
  return make_command<LookUpUnit>("unit", "Tell a unit's whole story, by its serial");
}

}  // namespace lcdrig

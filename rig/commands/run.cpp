#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/export/junit.hpp"
#include "reports/html/pages.hpp"
#include "reports/records/soak_record.hpp"
#include "rig/cli/ending.hpp"
#include "rig/cli/folders.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"
#include "rig/lot/desk_operator.hpp"
#include "rig/terminal/terminal_desk.hpp"
#include "rig/terminal/views.hpp"
#include "rig/unit/unit_run.hpp"
#include "suites/runner/case_runner.hpp"

namespace lcdrig {
namespace {

using Kind = Outputs::Kind;

void print_intermittent(const Console& console, const SoakRecord& soak) {
  std::vector<Console::Row> rows{{"Intermittent check", "Runs"}};
  for (const SoakCheck& check : soak.checks) {
    if (!check.intermittent()) continue;
    std::vector<std::string> counts;
    for (const Outcome outcome : all<Outcome>()) {
      if (check.runs[outcome] > 0) counts.push_back(fmt::format("{} {}", check.runs[outcome], name(outcome)));
    }
    rows.push_back({check.id, join(counts)});
  }
  if (rows.size() > 1) console.table(rows);
}

struct Run {
  Text model, bench_name, serial, folder, repeat;
  bool list = false, verbose = false, look = false;
  UnitOptions unit;
  BenchOptions bench;
  ProfileOptions profiles;
  Outputs outputs{Kind::json, Kind::html, Kind::junit};

  Options options() {
    Options bench_options = bench.options();
    bench_options.front().target = &bench_name;  // --list needs no bench.
    return Options{{"--model", "MODEL", "The module's model, from `lcdrig models`", &model},
                   {"--serial", "TEXT", "The unit's serial number", &serial},
                   {"--filter", "GLOB", "Run only these cases, such as 'ClearDisplay.*' or '-*4bit*'",
                    &unit.filter},
                   {"--thorough", "", "Try far more sequences, for CI and clones; takes about 40 s",
                    &unit.thorough},
                   {"--fail-fast", "", "Stop after the first case that fails the module", &unit.fail_fast},
                   {"--look", "", "Ask you about the glass, pattern by pattern", &look},
                   {"--list", "", "Name the cases and stop", &list},
                   {"--backlight", "VARIANT",
                    "Test the backlight as this variant; a model's only one is tested unasked if the bench "
                    "suits it",
                    &unit.backlight},
                   {"--out", "DIR", "Where reports go, by model (default lcdrig-reports)", &folder},
                   {"--repeat", "N", "Run N times, and say which checks were intermittent", &repeat},
                   {"--strict", "", "Exit 1 if a check warns or is unresolved", &unit.strict},
                   {"--verbose", "", "Show every check", &verbose}} +
           outputs.options() + profiles.options() + bench_options;
  }

  [[nodiscard]] int name_cases() const {
    const auto names = choose_cases(unit.filter.value_or(""));
    if (names.empty()) throw InputError("--filter matches no case");
    for (const std::string& name : names) Console{stdout}.line(name);
    return kExitPass;
  }

  int run() {
    if (list) return name_cases();
    const Console console = outputs.console({bench_name});
    const Catalog catalog = profiles.catalog();
    if (!model) throw InputError("--model is required; `lcdrig models` lists them");
    const Model& chosen = catalog.model(*model);
    if (!bench_name)
      throw InputError("--bench is required: give a bench file, or `virtual` for the simulator");
    bench.bench = *bench_name;
    serial = clean_serial(serial.value_or(""));
    const std::int64_t runs = whole_number(repeat, "--repeat", 1, 1'000'000, 1);

    catch_stop_signals();
    if (repeat) return soak(console, catalog, chosen, runs);
    const auto [record, file] = run_once(console, catalog, chosen);
    print_unit(console, record, verbose);
    print_files(console, record, file);
    return conclude(console, record, to_json(record), to_junit(record));
  }

  [[nodiscard]] std::filesystem::path folder_for(const Model& chosen) const {
    return std::filesystem::path{folder.value_or(kReportFolder)} / folder_name_of(chosen.name);
  }

  [[nodiscard]] std::pair<UnitRecord, std::optional<std::filesystem::path>> run_once(
      const Console& console, const Catalog& catalog, const Model& chosen,
      const Soak* part_of = nullptr) const {
    TerminalDesk desk{console};
    DeskOperator inspector{desk, {}};
    TestedUnit tested = test_unit(catalog, chosen, bench, unit, look ? &inspector : nullptr,
                                  [&](std::size_t done, std::size_t total, const std::string& name) {
                                    console.progress(done, total, name);
                                  });
    tested.record.serial = serial.value_or("");
    if (part_of != nullptr)
      tested.record.soak = part_of->started().empty() ? tested.record.started : part_of->started();
    auto file = keep(tested, folder_for(chosen));
    return {std::move(tested.record), std::move(file)};
  }

  [[nodiscard]] int soak(const Console& console, const Catalog& catalog, const Model& chosen,
                         std::int64_t runs) const {
    Soak soak;
    for (std::int64_t number = 1; number <= runs; ++number) {
      const auto [record, file] = run_once(console, catalog, chosen, &soak);
      soak.add(record, file ? file->filename() : "");
      console.line(fmt::format("Run {} of {}: {}", number, runs, name(record.verdict)),
                   tone_of(record.verdict));
      if (record.verdict == Verdict::error) break;
    }
    const SoakRecord summary = soak.record();
    const UnitRecord combined = soak.combined();
    print_bench(console, summary.bench);
    print_checks(console, combined.checks, verbose);
    print_intermittent(console, summary);
    print_verdict_line(
        console, summary.verdict, summary.bench.simulated(),
        fmt::format("{}; intermittent: {}{}", plural(summary.runs.size(), "run"),
                    summary.intermittent.empty() ? "none" : plural(summary.intermittent.size(), "check"),
                    summary.error.empty() ? "" : "; " + summary.error));
    const std::string json = to_json(summary);
    try_to_write([&] {
      console.line("Summary: " + create_numbered(folder_for(chosen) / "soak", ".json", json).native());
    });
    return conclude(console, combined, json, to_junit(soak));
  }

  [[nodiscard]] int conclude(const Console& console, const UnitRecord& record, const std::string& json,
                             const std::string& junit) const {
    if (record.verdict == Verdict::error && !console.on_terminal()) Console::complain(record.error);
    outputs.write(Kind::json, [&] { return json; });
    outputs.write(Kind::html, [&] { return to_html(record); });
    outputs.write(Kind::junit, [&] { return junit; });
    return exit_code(record.verdict);
  }
};

}  // namespace

Command run_command() { return make_command<Run>("run", "Test a module against its datasheet"); }

}  // namespace lcdrig

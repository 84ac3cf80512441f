#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"
#include "reports/records/reference_log.hpp"
#include "rig/cli/ending.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"
#include "rig/terminal/views.hpp"
#include "rig/unit/unit_run.hpp"

namespace lcdrig {
namespace {

void print_reference(const Console& console, const ReferenceRecord& check) {
  std::vector<Console::Row> rows{{"Reading", "Mean", "Spread", "Drift"}};
  for (const auto& [gauge, reading] : check.readings) {
    rows.push_back({std::string{name(gauge)}, fmt::format("{:.4g}", reading.mean),
                    fmt::format("{:.2g}", reading.spread),
                    reading.drift ? fmt::format("{:+.2g}", *reading.drift) : "first check"});
  }
  print_bench(console, check.bench);
  if (rows.size() > 1) console.table(rows);
  print_verdict_line(console, check.verdict, check.bench.simulated(),
                     check.reason.empty() ? plural(check.repeats, "run") : check.reason);
}

struct CheckReference {
  std::string model, serial;
  Text repeat, backlight;
  BenchOptions bench;
  ProfileOptions profiles;
  Outputs outputs{Outputs::Kind::json};

  Options options() {
    return Options{
               {"--model", "MODEL", "The reference module's model", &model},
               {"--serial", "TEXT", "Its serial; drift counts from its first check on this bench", &serial},
               {"--repeat", "N", "How often it is tested (default 5)", &repeat},
               {"--backlight", "VARIANT", "Measure its backlight as this variant", &backlight}} +
           outputs.options() + profiles.options() + bench.options();
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const Catalog catalog = profiles.catalog();
    const std::int64_t repeats = whole_number(repeat, "--repeat", 2, 1000, 5);
    const std::string its_serial = clean_serial(serial);
    if (its_serial.empty()) throw InputError("--serial is empty");
    catch_stop_signals();
    std::vector<UnitRecord> runs;
    while (std::ssize(runs) < repeats && (runs.empty() || runs.back().verdict == Verdict::pass)) {
      const auto progress = [&](std::size_t done, std::size_t total, const std::string&) {
        console.progress(done, total, fmt::format("run {} of {}", runs.size() + 1, repeats));
      };
      runs.push_back(test_unit(catalog, catalog.model(model), bench,
                               {.backlight = backlight, .wants_capture = false}, nullptr, progress)
                         .record);
      runs.back().serial = its_serial;
    }
    // The virtual bench has no file to keep its checks beside.
    const ReferenceRecord check = judge_reference(
        runs, bench.is_virtual() ? std::vector<ReferenceRecord>{} : reference_checks_of(bench.bench));
    print_reference(console, check);
    if (!bench.is_virtual())
      try_to_write([&] { console.line("Report: " + log_reference_check(bench.bench, check).native()); });
    outputs.write(Outputs::Kind::json, [&] { return to_json(check); });
    return exit_code(check.verdict);
  }
};

}  // namespace

Command reference_command() {
  return make_command<CheckReference>("reference", "Check the bench against a reference module");
}

}  // namespace lcdrig

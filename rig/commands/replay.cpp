// replay: plays a product's traffic to a module.
#include "suites/clones/replay.hpp"

#include "decoders/base/text.hpp"
#include "rig/cli/folders.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/clones/part_session.hpp"
#include "rig/commands/commands.hpp"
#include "rig/decode/traffic.hpp"
#include "rig/terminal/views.hpp"

namespace lcdrig {
namespace {

using Kind = Outputs::Kind;

/// A module must not be judged by traffic that the product did not send.
void refuse_if_unfaithful(const Judgement& judgement) {
  for (const Check& check : judgement.checks) {
    if ((check.id == name(CheckId::data_lines) && check.outcome >= Outcome::warn) ||
        (check.id == name(CheckId::sample_rate) && judgement.inconclusive &&
         check.outcome == Outcome::unresolved))
      throw InputError("it cannot be played: " + check.message);
  }
}

struct Replay {
  std::string file, model;
  Text map, rate;
  bool strict = false;
  BenchOptions bench;
  ProfileOptions profiles;
  Outputs outputs{Kind::json};

  Options options() {
    Options bench_options = bench.options();
    std::erase_if(bench_options, [](const Option& option) { return option.name == "--samplerate"; });
    return Options{{"CAPTURE", "FILE", "A .sr, .dsl, CSV or VCD file", &file},
                   {"--model", "MODEL", "The module in the socket", &model},
                   {"--map", "e=NAME,...", "The capture's channels, as for decode", &map},
                   {"--samplerate", "RATE", "Overrule the file's sample rate", &rate},
                   {"--strict", "", "Exit 1 if a write is lost without harm, or may be lost", &strict}} +
           outputs.options() + profiles.options() + bench_options;
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console({file, bench.bench});
    const Catalog catalog = profiles.catalog();
    const Model& module = catalog.model(model);
    Traffic traffic = Traffic::from_file(file, map, rate);
    Script script;
    DecoderSettings settings{.controller = catalog.controller_of(module), .geometry = module.geometry};
    traffic.settle(settings);
    std::unique_ptr<CaptureDecoder> decoder;
    const Judgement judgement = traffic.decode([&](const BusSurvey& survey) -> CaptureDecoder& {
      decoder = std::make_unique<CaptureDecoder>(
          settings, survey,
          [&](const Transfer& transfer, const ControllerState&) {
            traffic.count(transfer);
            script.add(transfer);
          },
          [&](const Strobe& strobe, Framing framing) { script.add(strobe, framing); });
      return *decoder;
    });
    with_context(file, [&] { refuse_if_unfaithful(judgement); });
    with_context(file, [&] { check_fit(script); });

    ReplayRecord record{Verdict::error, module.name, {}, {}, traffic.record, judgement.notes};
    record.bench =
        with_unknown_part(bench, catalog, module, [&](Lcd& lcd, const Preflight&, Bench& connected) {
          replay(lcd, connected.setup().power_switch, script, decoder->decoder().state(), module.geometry,
                 record);
        });
    if (std::ranges::find(record.checks, "replay.ram", &Check::id)->outcome == Outcome::skipped) {
      throw InputError(printable(file) +
                       ": the traffic writes to no known address, so there is nothing to read back");
    }
    record.verdict = verdict_of(record, strict);
    print_bench(console, record.bench);
    for (const std::string& note : record.notes) console.line(note);
    console.line(record.expected == record.found ? "The RAM holds what the traffic should produce:"
                                                 : "The traffic should produce:");
    print_screen(console, record.expected);
    if (record.expected != record.found) {
      console.line("The part's RAM holds:");
      print_screen(console, record.found);
    }
    print_checks(console, record.checks, false);
    print_verdict_line(console, record.verdict, record.bench.simulated(), Tally::of(record.checks).text());
    outputs.write(Kind::json, [&] { return to_json(record); });
    return exit_code(record.verdict);
  }
};

}  // namespace

Command replay_command() {
  return make_command<Replay>("replay",
                              "Play a capture to a module, and check what its RAM holds afterwards");
}

}  // namespace lcdrig

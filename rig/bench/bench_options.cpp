#include "rig/bench/bench_options.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"
#include "decoders/profiles/unknown_controller.hpp"
#include "fixtures/virtual/analyzer/beagle_server.hpp"
#include "rig/bench/bench_file.hpp"

namespace lcdrig {

std::pair<Board, CircuitKind> board_and_circuit(const Text& board_option, const Text& circuit_option) {
  const auto board = parse_enum<Board>(board_option.value_or("mega"), "--board");
  const bool mega = board == Board::mega;
  const auto circuit =
      parse_enum<CircuitKind>(circuit_option.value_or(mega ? "rev-b" : "jumpers"), "--circuit");
  if (!mega && circuit != CircuitKind::jumpers)
    throw InputError(
        fmt::format("--circuit {} needs a Mega; the {} takes jumpers", name(circuit), label(board)));
  return {board, circuit};
}

static void choose_board(const VirtualOptions& options, VirtualSetup& setup) {
  std::tie(setup.board, setup.circuit) = board_and_circuit(options.board, options.circuit);
  setup.bridge = parse_enum<BridgeChip>(
      options.bridge.value_or(setup.board == Board::nano ? "ch340" : "16u2"), "--bridge");
  if (options.old_bootloader && setup.board != Board::nano)
    throw InputError("--old-bootloader needs --board nano");
  setup.old_bootloader = options.old_bootloader;
}

Options VirtualOptions::options() {
  return {
      {"--controller", "NAME", "Virtual: the controller in the module; the limits stay the model's",
       &controller},
      {"--fosc", "KHZ", "Virtual: its oscillator (default 270)", &oscillator},
      {"--seed", "N", "Virtual: varies what the datasheet leaves room for (default 1)", &seed},
      {"--fault", "SPEC", "Virtual: a fault of the module, from `lcdrig faults`; repeatable", &faults},
      {"--trait", "SPEC", "Virtual: a way in which a clone differs, from `lcdrig faults`; repeatable",
       &traits},
      {"--bench-fault", "SPEC", "Virtual: a fault of the bench, from `lcdrig faults`; repeatable",
       &bench_faults},
      {"--samplerate", "RATE", "Virtual: the analyzer's rate, such as 12M (default 100M)", &rate},
      {"--analyzer", "KIND", "Virtual: 16ch (default), 8ch, buffered or none", &analyzer},
      {"--board", "BOARD", "Virtual: mega (default), uno or nano", &board},
      {"--bridge", "CHIP", "Virtual: the board's USB bridge: 16u2, ch340 (a Nano's default) or ftdi",
       &bridge},
      {"--old-bootloader", "", "Virtual: a Nano has the bootloader that talks at 57600 baud",
       &old_bootloader},
      {"--circuit", "CIRCUIT", "Virtual: jumpers, rev-b (a Mega's default) or rev-a", &circuit},
      {"--load", "PF", "Virtual: the capacitance on each bus line, from 30 to 80 (default 50)", &load},
      {"--no-power-switch", "", "Virtual: the module's supply is always on", &no_power_switch},
      {"--no-current-sensor", "", "Virtual: the bench senses no current", &no_current_sensor},
      {"--camera", "", "Virtual: a camera looks at the glass", &camera},
  };
}

std::vector<std::string> VirtualOptions::given() const {
  VirtualOptions copy = *this;
  std::vector<std::string> words;
  for (const Option& option : copy.options()) {
    const auto add = [&](const std::string& value) { words.push_back(option.name + ' ' + value); };
    std::visit(Overloaded{[&](const bool* flag) { *flag ? words.push_back(option.name) : void(); },
                          [&](const Text* text) { *text ? add(text->value_or("")) : void(); },
                          [&](const std::vector<std::string>* list) { std::ranges::for_each(*list, add); },
                          [&](const std::string* text) { add(*text); }},
               option.target);
  }
  return words;
}

const Controller& VirtualOptions::inside(const Catalog& catalog, const Model& model) const {
  // A real module has one controller or another, and this is the commonest.
  const bool unknown = lower(model.controller) == kUnknownController;
  return catalog.controller(controller.value_or(unknown ? "ST7066U" : model.controller));
}

VirtualSetup VirtualOptions::setup(const Catalog& catalog, const Model& model, const Text& backlight) const {
  const Controller& chip = inside(catalog, model);
  std::optional<Kilohertz> frequency;
  if (oscillator) {
    with_context("--fosc", [&] {
      frequency = {typed_quantity(*oscillator, {{"", 1}, {"k", 1}, {"khz", 1}, {"hz", 1e-3}, {"mhz", 1e3}})
                       .value_or(0)};
    });
    if (*frequency < Kilohertz{10} || *frequency > Kilohertz{5000})
      throw InputError("--fosc: " + quote(*oscillator) + " is no frequency from 10 to 5000 kHz");
    if (!chip.oscillator)
      throw InputError(fmt::format("--fosc: the {} profile has no oscillator", chip.name));
  }
  VirtualSetup setup{.model = model,
                     .controller = chip,
                     .oscillator = frequency,
                     .seed = static_cast<std::uint64_t>(whole_number(seed, "--seed", 0, INT64_MAX, 1)),
                     .traits = traits,
                     .faults = faults,
                     .bench_faults = bench_faults};
  if (backlight) setup.backlight = index_of(&backlight_named(model, *backlight) - model.backlights.data());
  choose_board(*this, setup);
  static_cast<void>(setup.part());
  with_context("--samplerate", [&] {
    setup.rate = parse_rate(rate.value_or("100M"));
    if (setup.rate < kSlowestAnalyzer || setup.rate > BeagleServer::kTopRate)
      throw InputError("the virtual analyzer runs from 1M to 100M");
  });
  setup.analyzer = parse_enum<VirtualAnalyzer>(analyzer.value_or("16ch"), "--analyzer");
  with_context("--load", [&] {
    if (load) setup.load = {typed_quantity(*load, {{"", 1}, {"p", 1}, {"pf", 1}}).value_or(0)};
  });
  if (load && (setup.load < kLightLoad || setup.load > kHeavyLoad)) {
    throw InputError(fmt::format("--load: {} is no capacitance from {} to {} pF", quote(*load),
                                 kLightLoad.value, kHeavyLoad.value));
  }
  setup.power_switch = !no_power_switch;
  setup.current_sensor = !no_current_sensor;
  const BenchFaults flaws = setup.flaws();
  setup.camera = camera || flaws.camera != CameraFault::none || flaws.webcam != WebcamQuirks{};
  return setup;
}

Options BenchOptions::options() {
  return Options{{"--bench", "virtual|FILE", "The simulated bench, or a bench file", &bench},
                 {"--wait", "TIME", "Wait up to this long for a bench that another run has, such as 5min",
                  &wait}} +
         simulation.options();
}

Options BoardOptions::options() {
  return {
      {"--port", "DEVICE", "The board's serial port; without it, the only board that is plugged in", &port},
      {"--board", "BOARD", "mega, uno or nano; without it, lcdrig finds out", &board}};
}

FoundBoard BoardOptions::find() const {
  const auto said = board ? std::optional{parse_enum<Board>(*board, "--board")} : std::nullopt;
  FoundBoard found = port ? FoundBoard{*port, board_named_in(*port)} : find_board();
  if (said) found.board = said;
  return found;
}

const Backlight& backlight_named(const Model& model, std::string_view variant) {
  std::vector<std::string_view> variants;
  variants.reserve(model.backlights.size());
  for (const Backlight& backlight : model.backlights) variants.push_back(backlight.variant);
  return model.backlights[choose(variant, variants, "backlight variant")];
}

}  // namespace lcdrig

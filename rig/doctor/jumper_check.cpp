#include "rig/doctor/jumper_check.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"
#include "fixtures/bench/supply.hpp"
#include "suites/preflight/preflight.hpp"

namespace lcdrig {

std::optional<Volts> measured_vdd(const Text& option) {
  if (!option) return std::nullopt;
  Volts vdd;
  with_context("--vdd", [&] {
    vdd = {typed_quantity(*option, {{"", 1}, {"v", 1}}).value_or(0)};
    if (vdd < Volts{4} || vdd > Volts{6}) throw InputError(quote(*option) + " is no voltage from 4 to 6");
  });
  return vdd;
}

void check_jumpers(const Console& console, BenchSetup& setup, const Model& model,
                   const Controller& controller, std::optional<Volts> real_vdd,
                   const std::function<void(Lcd&)>& with_the_module) {
  BenchSetup unwatched = setup;
  unwatched.analyzer.reset();
  Bench bench{unwatched, controller};
  setup.fixture.board = bench.setup().fixture.board;
  setup.is_virtual = bench.is_virtual();
  Lcd lcd{bench};
  const Preflight found = run_preflight(lcd, model);
  console.line("The supply and all eleven signal wires are right.", Tone::good);
  if (found.vdd && real_vdd) {
    with_context("--vdd", [&] {
      setup.sensors.bandgap = calibrate_bandgap(setup.sensors, found.vdd->value, *real_vdd);
    });
    console.line(fmt::format("The chip's own voltmeter is calibrated at {:.2f} V.", real_vdd->value));
  } else if (found.vdd) {
    console.line(fmt::format(
        "VDD is {:.2f} ± {:.2f} V{}", found.vdd->value.value, found.vdd->uncertainty.value,
        setup.sensors.bandgap ? "." : ". To narrow that, give a multimeter's reading with --vdd."));
  }
  try {
    if (found.sound()) with_the_module(lcd);
  } catch (const ModuleStopped& stopped) {
    console.line(fmt::format("The module does not work: {}.", stopped.what()), Tone::caution);
  }
}

}  // namespace lcdrig

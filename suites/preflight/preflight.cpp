#include "suites/preflight/preflight.hpp"

#include <fmt/core.h>

#include <bit>

#include "decoders/base/text.hpp"
#include "fixtures/bench/supply.hpp"
#include "suites/preflight/wire_faults.hpp"

namespace lcdrig {
namespace {

/// By then the module's capacitors have charged.
constexpr Picos kSupplySettled = 10ms;

void check_supply(Sensed<Volts> vdd, const Model& model, const BenchSetup& setup) {
  for (const auto& [bound, limit] : {std::pair{Bound::min, model.vdd.min}, {Bound::max, model.vdd.max}}) {
    if (!limit) continue;
    const Measurement measurement = measure_against(vdd, bound, *limit);
    if (measurement.outcome() != Outcome::fail) continue;
    throw BenchError(fmt::format("VDD is outside the {}'s range ({}): {}", model.name, measurement.text(),
                                 setup.on_jumpers()
                                     ? "the bench's supply is the USB, so try a shorter cable or another port"
                                     : "check the bench's supply and its switch"));
  }
}

Preflight examine(Lcd& lcd, const Model& model, bool backlight) {
  const Bench& bench = lcd.bench();
  const Sensors& sensors = bench.setup().sensors;
  Preflight found;
  try {
    // No line is driven yet, so the module's pull-ups draw nothing.
    lcd.power_cycle(backlight);
    lcd.wait(kRiseTime);
    const auto rising = lcd.sense(Rail::vdd);
    lcd.wait(kSupplySettled, Intent::datasheet_wait);
    const auto vdd = lcd.sense(Rail::vdd);
    const auto idd = lcd.sense(Rail::idd);
    const auto lamp = lcd.sense(Rail::backlight);
    lcd.flush();
    found.vdd = lcd.volts(vdd);
    found.idd = lcd.current(idd, Rail::idd);
    if (backlight) found.backlight = lcd.current(lamp, Rail::backlight);
    if (found.vdd) check_supply(*found.vdd, model, bench.setup());
    if (const auto early = lcd.volts(rising); early && found.vdd) check_rise(early->value, found.vdd->value);
    found.pins = survey_pins(lcd);
    if (bench.setup().power_switch) {
      confirm_stuck_high(lcd, found.pins.stuck_high);
      if (found.pins.silent && !found.idd) found.pins.empty = pull_ups_outlast_the_supply(lcd);
    }
    if (found.pins.sound()) {
      found.slower_strobes = learn_pace(lcd);
      found.habits = learn_habits(lcd);
    }
  } catch (const ModuleStopped& stopped) {
    found.stopped = stopped;
  }
  const CircuitKind circuit = bench.setup().circuit;
  const int pull_ups =
      std::popcount((kDataLines | kAddressLines) & ~found.pins.without_pull_up & ~found.pins.open);
  if (found.idd && sensors.idd) found.idd = net_current(*found.idd, *sensors.idd, circuit, pull_ups);
  if (found.backlight && sensors.backlight)
    found.backlight = net_current(*found.backlight, *sensors.backlight, circuit);
  return found;
}

}  // namespace

Preflight run_preflight(Lcd& lcd, const Model& model, bool backlight) {
  Bench& bench = lcd.bench();
  const WireNames wires{model, bench.setup().fixture.board};
  if (bench.wires() && !bench.wires()->sound()) throw WiringError{wires.faults_in(*bench.wires())};
  Preflight found = examine(lcd, model, backlight);
  if (backlight && found.supply_cut()) {
    lcd.forget();
    found = examine(lcd, model, false);
    found.backlight_cut = !found.supply_cut();
  }
  // The wires were sound a moment ago.
  const Lines unsteady =
      found.pins.intermittent | found.pins.open | (found.stopped ? found.stopped->lines : 0);
  if (bench.wires() && unsteady != 0) throw WiringError{{wires.unsteady(unsteady)}};
  // Pull-ups that come with no supply current are an analyzer's.
  if (found.idd ? (found.pins.empty || found.pins.silent) && found.idd->value < kLeastCurrent
                : found.pins.empty) {
    throw BenchError(std::string{kEmptySocket});
  }
  if (found.sound()) bench.trust_pins();
  return found;
}

Diagnosis diagnosis_of(const Model& model, Lines lines, std::string_view if_one,
                       std::string_view if_several) {
  Diagnosis diagnosis{{}, signals_in(lines), {}};
  std::vector<std::string> places;
  for (const Signal signal : diagnosis.signals) {
    diagnosis.pins.push_back(model.pin(signal));
    places.push_back(model.where(signal));
  }
  diagnosis.text = fmt::format("{} {}", join(places, places.size() == 2 ? " and " : ", "),
                               places.size() == 1 ? if_one : if_several);
  return diagnosis;
}

Diagnosis diagnose_intermittent(const Model& model, Lines lines) {
  return diagnosis_of(model, lines, "loses contact now and then", "lose contact now and then");
}

std::vector<Diagnosis> Preflight::diagnose(const Model& model) const {
  std::vector<Diagnosis> list;
  const auto add = [&](Lines lines, std::string_view if_one, std::string_view if_several) {
    if (lines != 0) list.push_back(diagnosis_of(model, lines, if_one, if_several));
  };
  if (backlight_cut) {
    list.push_back(
        {fmt::format(
             "the backlight draws more than its sensor's range, and the fixture has cut it off: look for "
             "a short from BL+ (pin {}) to BL- (pin {}), and check the backlight resistor",
             model.pin("BL+"), model.pin("BL-")),
         {},
         {model.pin("BL+"), model.pin("BL-")}});
  }
  if (stopped && supply_cut()) {
    list.push_back({fmt::format("{}: look for a short from VDD (pin {}) to VSS (pin {}) or to bus lines, or "
                                "a module in the wrong socket",
                                stopped->what(), model.pin("VDD"), model.pin("VSS")),
                    {},
                    {model.pin("VDD"), model.pin("VSS")}});
  } else if (stopped) {
    add(stopped->lines, "is held against the fixture's drive", "are held against the fixture's drive");
  }
  add(pins.stuck_low, "is stuck low", "are stuck low");
  add(pins.stuck_high, "is stuck high", "are stuck high");
  for (const Lines bridge : pins.bridges) add(bridge, "", "are bridged");
  add(pins.open, "is open", "are open");
  if (pins.intermittent != 0) list.push_back(diagnose_intermittent(model, pins.intermittent));
  add(pins.wrong, "is connected, but the controller's input or output on it is dead",
      "are connected, but the controller's inputs or outputs on them are dead");
  add(pins.held, "is still driven after a read", "are still driven after a read");
  add(pins.silent || pins.empty ? bit(Signal::e) : 0,
      "is open, or the controller is dead: the module never answers", "");
  return list;
}

}  // namespace lcdrig

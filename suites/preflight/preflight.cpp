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
/// The fixture watches the currents from 2 ms on, so by then it has cut off a short.
constexpr Picos kBacklightSettled = 3ms;

/// `when` and `advice` complete the message.
void check_supply(Sensed<Volts> vdd, const Model& model, std::string_view when, std::string_view advice) {
  const auto refuse = [&](Bound bound, const std::optional<Limit<Volts>>& limit, std::string_view what) {
    if (!limit) return;
    const Measurement measurement = measure_against(vdd, bound, *limit);
    if (measurement.outcome() == Outcome::fail)
      throw BenchError(fmt::format("VDD is {}{} ({}): {}", what, when, measurement.text(), advice));
  };
  const std::string outside = fmt::format("outside the {}'s range", model.name);
  refuse(Bound::min, model.vdd.min, outside);
  refuse(Bound::max, model.vdd.max, outside);
  refuse(Bound::max, model.vdd.absolute_max, fmt::format("above the {}'s absolute maximum", model.name));
}

std::string_view advice_on_supply(const BenchSetup& setup) {
  if (setup.on_jumpers())
    return "unplug the board. The bench's supply is the USB, so try a shorter cable or another port";
  return setup.power_switch ? "check the bench's supply and its switch"
                            : "switch the bench's supply off, as lcdrig cannot, and check it";
}

/// The backlight is measured while the supply settles, and is off again when IDD is read: its current would
/// shift the ground under the shunt's amplifier.
void measure_supply(Lcd& lcd, const Model& model, bool light, Preflight& found) {
  const BenchSetup& setup = lcd.bench().setup();
  // No line is driven yet, so the module's pull-ups draw nothing.
  lcd.power_cycle(light);
  lcd.wait(kRiseTime);
  const auto rising = lcd.sense(Rail::vdd);
  std::optional<std::pair<Lcd::Ticket, Lcd::Ticket>> lit;
  if (light) {
    lcd.wait(kBacklightSettled);
    lit = {lcd.sense(Rail::backlight), lcd.sense(Rail::vdd)};
    lcd.switch_backlight(false);
  }
  lcd.wait(kSupplySettled, Intent::datasheet_wait);
  const auto vdd = lcd.sense(Rail::vdd);
  const auto idd = lcd.sense(Rail::idd);
  lcd.flush();
  found.vdd = lcd.volts(vdd);
  found.idd = lcd.current(idd, Rail::idd);
  if (found.vdd) check_supply(*found.vdd, model, "", advice_on_supply(setup));
  if (const auto early = lcd.volts(rising); early && found.vdd) check_rise(early->value, found.vdd->value);
  if (!lit) return;
  found.backlight = lcd.current(lit->first, Rail::backlight);
  found.lit_vdd = lcd.volts(lit->second);
  if (found.lit_vdd) {
    check_supply(*found.lit_vdd, model, " while the backlight is on",
                 "the bench's supply is too weak for it, or the backlight is shorted");
  }
  // Firmware 2.0 leaves this to the host.
  const auto& cut_off = found.backlight_plan.cut_off;
  found.backlight_cut = found.backlight && cut_off && found.backlight->value >= *cut_off;
  if (found.backlight_plan.keep_lit && !found.backlight_cut) lcd.switch_backlight(true);
}

Preflight examine(Lcd& lcd, const Model& model, const BacklightPlan& backlight, bool light) {
  const Bench& bench = lcd.bench();
  const Sensors& sensors = bench.setup().sensors;
  Preflight found{.backlight_plan = backlight};
  try {
    measure_supply(lcd, model, light, found);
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

Preflight run_preflight(Lcd& lcd, const Model& model, const BacklightRequest& backlight) {
  Bench& bench = lcd.bench();
  const WireNames wires{model, bench.setup().fixture.board};
  if (bench.wires() && !bench.wires()->sound()) throw WiringError{wires.faults_in(*bench.wires())};
  const BacklightPlan plan = plan_backlight(bench.setup(), bench.fixture().identity(), model, backlight);
  lcd.limit_backlight(plan.cut_off);
  Preflight found = examine(lcd, model, plan, plan.lights() && !bench.setup().on_jumpers());
  if (found.stopped && found.supply_cut() && found.stopped->lit) {
    lcd.forget();
    found = examine(lcd, model, plan, false);
    found.backlight_cut = !found.supply_cut();
  }
  if (found.backlight_cut && !plan.vouched_for) {
    throw BenchError(fmt::format(
        "the backlight was cut off at {:.0f} mA: either it is shorted, or the ballast is too low for it. Fit "
        "the one that `lcdrig wiring` gives, state it as ballast_ohms in the bench file, and name the "
        "variant with --backlight if the model has several",
        plan.cut_off.value_or(Milliamps{}).value));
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
        {fmt::format("the backlight draws more than {:.0f} mA, and the fixture has cut it off: look for "
                     "a short from BL+ (pin {}) to BL- (pin {}), and check the bench's ballast",
                     backlight_plan.cut_off.value_or(Milliamps{}).value, model.pin("BL+"), model.pin("BL-")),
         {},
         {model.pin("BL+"), model.pin("BL-")}});
  }
  if (stopped && supply_cut()) {
    list.push_back(
        {fmt::format("{}: look for a short from VDD (pin {}) to VSS (pin {}) or to bus lines, {}or "
                     "a module in the wrong socket",
                     stopped->what(), model.pin("VDD"), model.pin("VSS"),
                     stopped->lit ? "a short across the backlight, " : ""),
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

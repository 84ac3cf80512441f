#include <fmt/core.h>

#include "suites/runner/case.hpp"

namespace lcdrig {
namespace {

class Supply : public Finding {
 protected:
  template <class T>
  void judge(std::string_view what, const std::optional<Sensed<T>>& sensed, Bound bound,
             const Range<T>& range, std::string_view pin) {
    const auto& limit = bound == Bound::min ? range.min : range.max;
    if (!limit) GTEST_SKIP() << "the datasheet gives no such limit";
    if (!sensed)
      GTEST_SKIP() << (found.stopped || found.backlight_cut ? "the supply was cut"
                                                            : "the bench does not sense it");
    const Measurement measurement = measure_against(*sensed, bound, *limit);
    const bool assumed = limit->basis >= Basis::assumed;
    record(measurement, assumed ? Outcome::warn : Outcome::fail);
    if (assumed || measurement.outcome() != Outcome::fail) return;
    session.running().diagnosis.push_back(
        {fmt::format("{} is too {}: {}", what, bound == Bound::min ? "low" : "high", measurement.text()),
         {},
         {model.pin(pin)}});
  }

  /// Whether the bench, and not the backlight, may be what limits the current.
  [[nodiscard]] bool takes_all_the_bench_gives() const {
    return found.backlight && found.backlight->value + found.backlight->uncertainty >= reach;
  }

  [[nodiscard]] bool is_open() const {
    return found.backlight && found.backlight->value <= found.backlight->uncertainty;
  }

  /// A ballast is no current source: a good backlight whose voltage is near a limit may draw a current that
  /// is beyond one.
  [[nodiscard]] bool has_a_legal_voltage(const BacklightLoop& loop) const {
    if (!found.backlight) return false;
    const auto& vdd = found.lit_vdd;
    const auto legal = loop.legal_currents(
        vdd ? Band<Volts>{vdd->value - vdd->uncertainty, vdd->value + vdd->uncertainty} : loop.supply);
    const auto [value, uncertainty] = *found.backlight;
    return legal && value + uncertainty >= legal->least && value - uncertainty <= legal->most;
  }

  void judge_backlight(Bound bound) {
    if (!tested) GTEST_SKIP() << found.backlight_plan.why_untested;
    const Range<Milliamps>& range = tested->backlight.current;
    const auto& limit = bound == Bound::min ? range.min : range.max;
    if (bound == Bound::max && limit && limit->value > reach && takes_all_the_bench_gives()) {
      GTEST_SKIP() << fmt::format("the backlight takes all the {:g} mA that this bench is sure to give",
                                  reach.value);
    }
    if (limit && found.backlight && has_a_legal_voltage(*tested)) {
      const Measurement measurement = measure_against(*found.backlight, bound, *limit);
      if (measurement.outcome() == Outcome::fail) {
        return leave_unresolved(
            measurement.text() + ", but a legal forward voltage can draw that through the ballast",
            measurement);
      }
    }
    judge("the backlight current", found.backlight, bound, range, "BL+");
    // BacklightConducts names that.
    if (is_open()) session.running().diagnosis.clear();
  }

  void leave_unresolved(const std::string& why, const std::optional<Measurement>& measurement = {}) {
    session.running().check.merge({{}, Outcome::unresolved, 0, 0, measurement, why});
  }

  const Preflight& found = session.preflight();
  const std::optional<BacklightLoop>& tested = found.backlight_plan.tested;
  const Milliamps reach = session.bench().circuit().backlight_reach;
};

TEST_F(Supply, NoShortCircuit) {
  if (found.supply_cut() || found.backlight_cut) {
    blame(found.diagnose(model).front());
  } else if (takes_all_the_bench_gives()) {
    leave_unresolved("the backlight takes all that this bench is sure to give, as a shorted one would");
  } else if (!session.bench().setup().sensors.idd) {
    GTEST_SKIP() << "the bench has no current sensor";
  }
}

// A supply that is certainly out of range is the bench's fault, and has ended the run before these.
TEST_F(Supply, VoltageAboveMinimum) { judge("VDD", found.vdd, Bound::min, model.vdd, "VDD"); }
TEST_F(Supply, VoltageBelowMaximum) { judge("VDD", found.vdd, Bound::max, model.vdd, "VDD"); }

TEST_F(Supply, CurrentAboveMinimum) { judge("the supply current", found.idd, Bound::min, model.idd, "VDD"); }
TEST_F(Supply, CurrentBelowMaximum) { judge("the supply current", found.idd, Bound::max, model.idd, "VDD"); }

TEST_F(Supply, BacklightConducts) {
  if (!tested) GTEST_SKIP() << found.backlight_plan.why_untested;
  if (is_open()) return blame({"the backlight draws no current", {}, {model.pin("BL+"), model.pin("BL-")}});
  // Most datasheets give no minimum, but a quarter of the typical current suggests open strings of LEDs.
  Range<Milliamps> range;
  if (const auto& typical = tested->backlight.current.typical)
    range.min = {{"a quarter of the typical current", Basis::assumed}, typical->value * 0.25};
  judge("the backlight current", found.backlight, Bound::min, range, "BL+");
}

TEST_F(Supply, BacklightAboveMinimum) { judge_backlight(Bound::min); }
TEST_F(Supply, BacklightBelowMaximum) { judge_backlight(Bound::max); }

}  // namespace
}  // namespace lcdrig

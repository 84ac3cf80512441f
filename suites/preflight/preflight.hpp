#pragma once

#include "decoders/profiles/model.hpp"
#include "fixtures/bench/backlight_plan.hpp"
#include "reports/records/unit_record.hpp"
#include "suites/preflight/habits.hpp"
#include "suites/preflight/pace.hpp"
#include "suites/preflight/pin_survey.hpp"

namespace lcdrig {

inline constexpr std::string_view kEmptySocket =
    "the socket is empty, or the module's supply pins make no contact: seat a module";

/// What is found out before the module is sent anything that could harm it.
struct Preflight {
  PinSurvey pins;
  Habits habits;
  std::optional<SlowerStrobes> slower_strobes;
  BacklightPlan backlight_plan;
  /// With the backlight off.
  std::optional<Sensed<Volts>> vdd;
  std::optional<Sensed<Milliamps>> idd;
  /// With it on, if it was lit.
  std::optional<Sensed<Volts>> lit_vdd;
  std::optional<Sensed<Milliamps>> backlight;
  /// Set if the module stopped it, as by drawing too much current.
  std::optional<ModuleStopped> stopped;
  /// The backlight drew so much that the fixture cut it off. The rest was found with it off.
  bool backlight_cut = false;

  /// Whether it is safe and useful to go on.
  [[nodiscard]] bool sound() const { return !stopped && !backlight_cut && pins.sound(); }
  [[nodiscard]] bool supply_cut() const {
    return stopped && stopped->cause == ModuleStopped::Cause::overcurrent;
  }
  /// One for each fault of the pins.
  [[nodiscard]] std::vector<Diagnosis> diagnose(const Model& model) const;
};

/// Switches the module on, measures its supply, surveys its pins and learns its habits.
/// Throws BenchError for an empty socket, for a supply that is outside the model's range, and for a
/// ballast or jumper wires that may be at fault.
Preflight run_preflight(Lcd& lcd, const Model& model, const BacklightRequest& backlight = {});

/// "DB3 (pin 12) is open", or "DB2 (pin 11) and DB3 (pin 12) are bridged".
Diagnosis diagnosis_of(const Model& model, Lines lines, std::string_view if_one, std::string_view if_several);
Diagnosis diagnose_intermittent(const Model& model, Lines lines);

template <class T>
Measurement measure_against(Sensed<T> sensed, Bound bound, const Limit<T>& limit) {
  return {sensed.value.value,
          sensed.uncertainty.value,
          limit.value.value,
          bound,
          std::is_same_v<T, Volts> ? Unit::volts : Unit::milliamps,
          limit.citation()};
}

}  // namespace lcdrig

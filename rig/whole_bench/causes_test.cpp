// One fault is one cause and one class of defect, on every model.
#include "decoders/profiles/catalog.hpp"
#include "fixtures/virtual/faults/faults.hpp"
#include "reports/records/unit_digest.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using enum DefectClass;

struct Due {
  /// In the first line of the first cause.
  std::string words;
  /// On a model that has critical defects. On the others all are major.
  DefectClass defect_class;
  Words faults;
};

const std::vector<Due>& dues() {
  static const std::vector<Due> table{
      {") is open", critical, {"open"}},
      {"is stuck low", critical, {"stuck-low"}},
      {"is stuck high", critical, {"stuck-high"}},
      {"are bridged", critical, {"bridge"}},
      {"loses contact now and then", major, {"intermittent"}},
      {"has lost its pull-up", major, {"no-pullup"}},
      {"input or output on it is dead", critical, {"dead-input", "dead-output"}},
      {"still driven after a read", critical, {"bus-not-released"}},
      {"the module never answers", critical, {"dead-controller"}},
      {"the supply current is too high", major, {"idd"}},
      {"look for a short from VDD", critical, {"supply-short"}},
      {"the backlight draws no current", critical, {"backlight"}},
      {"short from BL+", critical, {"backlight-short"}},
      {"The module does not take instructions or data",
       critical,
       {"crossed", "dead-4bit", "4bit-nibbles-swapped", "4bit-status-repeats", "generated-after"}},
      {"The memory is faulty",
       critical,
       {"ddram-stuck", "cgram-stuck", "ddram-transition", "cgram-transition", "ddram-coupled",
        "cgram-coupled", "ddram-forced", "ddram-bridged-bits", "ddram-alias", "cgram-alias",
        "ddram-double-write", "cgram-writes-ddram", "ddram-writes-cgram", "ddram-destructive-read",
        "ddram-leaky", "ddram-column"}},
      {"Data reads back wrong", critical, {"cursor-shift-no-load", "generated-data"}},
      {"The address counter steps wrongly",
       critical,
       {"counter-carry", "cgram-no-decrement", "read-no-advance", "entry-shift-holds-address"}},
      // The bus cannot tell a counter that wraps wrongly from a shift or an N that is wrong.
      {"A sequence of instructions gives a wrong result",
       critical,
       {"counter-stuck", "wrong-wrap", "cursor-shift-dead", "cursor-shift-reversed", "one-line-only",
        "two-lines-only", "4bit-locks", "generated-byte-after"}},
      {"The entry mode works wrongly", critical, {"no-decrement"}},
      {"The shift instruction works wrongly", critical, {"shift-moves-address"}},
      {"The Clear instruction works wrongly",
       critical,
       {"clear-misses", "clear-fills", "clear-keeps-entry", "clear-keeps-address", "clear-wipes-cgram"}},
      {"The Home instruction works wrongly",
       critical,
       {"home-clears", "home-keeps-address", "home-resets-entry", "when", "generated-order"}},
      {"Display on/off disturbs the module", critical, {"display-off-clears"}},
      {"Function Set works wrongly", critical, {"generated"}},
      {"The controller stops responding", critical, {"busy-stuck", "busy-hangs"}},
      {"The busy flag does not rise", critical, {"busy-never", "busy-missing"}},
      {"The busy flag falls too early", critical, {"busy-early"}},
      {"A status read disturbs the module", critical, {"busy-on-status"}},
      {"The fault is intermittent", critical, {"flaky"}},
      {"The reset at power-on is wrong",
       critical,
       {"reset-fails", "reset-4bit", "reset-decrements", "reset-two-lines", "reset-not-busy", "slow-reset"}},
      {"An instruction takes too long", major, {"slow-clear", "slow", "generated-time"}},
      {"Read data comes too late", major, {"late-read"}},
      {"The module fails at legal bus timing",
       major,
       {"long-pulse", "long-cycle", "long-address-setup", "long-address-hold", "long-data-setup",
        "long-data-hold", "generated-idle"}},
      {"is missing", critical, {"dead-dot"}},
      {"is always on", critical, {"stuck-dot"}},
      {"is faint", critical, {"weak-dot"}},
      {"an open segment line", critical, {"open-segment"}},
      {"two segment lines are shorted", critical, {"shorted-segments"}},
      {"an open common line", critical, {"open-common"}},
      {"two common lines are shorted", critical, {"shorted-commons"}},
      {"a dead driver chip", critical, {"dead-driver"}},
      {"the cursor does not show", critical, {"no-cursor"}},
      {"no block blinks", critical, {"no-blink"}},
      {"the display stays on", critical, {"display-stays-on"}},
      {"the display does not shift", critical, {"display-shift-dead"}},
  };
  return table;
}

class OneCause : public ProgramTest {
 protected:
  void expect(const Finished& run, const std::string& model, const std::string& words, DefectClass due,
              std::size_t causes = 1) {
    ASSERT_EQ(run.code, 1) << run.err;
    const auto record = from_json<UnitRecord>(run.out, "");
    ASSERT_EQ(record.diagnosis.size(), causes) << run.json()["diagnosis"];
    const std::string& text = record.diagnosis.front().text;
    EXPECT_THAT(text.substr(0, text.find('\n')), HasSubstr(words)) << text;
    const Quality& quality = catalog.model(model).quality;
    DefectClass worst = minor;
    for (const std::string& cause : digest_of("", record).causes)
      worst = std::min(worst, quality.class_of(cause));
    EXPECT_EQ(name(worst), name(quality.aql.contains(critical) ? due : major));
  }

  const Catalog catalog;
};

class ListedFault : public OneCause,
                    public testing::WithParamInterface<std::tuple<FaultKind<PartSpec>, std::string>> {
 protected:
  /// No datasheet of the model promises what the fault breaks.
  [[nodiscard]] bool only_warns() const {
    const std::string_view kind = fault.name;
    if (kind.starts_with("reset-") || kind == "slow-reset")
      return catalog.controller_of(model).power_on.basis == Basis::assumed;
    if (kind.find("4bit") != std::string::npos) return !model.promises_four_bit;
    return kind == "uneven-contrast" || kind == "crosstalk";
  }

  [[nodiscard]] Finished run_it() const {
    // An analyzer doubles the time of a run, so one model has it.
    Words options = model.name == "MI1602K" && !fault.needs_camera ? Words{"--samplerate", "25M"}
                                                                   : Words{"--analyzer", "none"};
    if (fault.needs_camera) options = options + Words{"--camera", "--filter", "Glass.*"};
    return run_virtual(
        Words{"--fault", fault.with(fault.example), "--backlight", model.backlights.front().variant} +
            options,
        model.name);
  }

  const FaultKind<PartSpec> fault = std::get<0>(GetParam());
  const Model& model = catalog.model(std::get<1>(GetParam()));
};
INSTANTIATE_TEST_SUITE_P(
    , ListedFault,
    testing::Combine(testing::ValuesIn(module_fault_kinds()),
                     testing::Values("MI1602K", "MI2004A", "MI4002G", "RG2004", "DM-LCD2004-440")),
    [](const auto& each) {
      return test_name(std::string{std::get<0>(each.param).name} + "_" + std::get<1>(each.param));
    });

TEST_P(ListedFault, HasItsCauseAndItsClass) {
  const Finished run = run_it();
  if (fault.name == "dead-glass") {
    EXPECT_THAT(run.json()["error"], HasSubstr("the camera cannot tell"));
  } else if (only_warns()) {
    EXPECT_EQ(run.code, 0);
    EXPECT_THAT(checks_with(run.json(), "warn"), Not(testing::IsEmpty()));
  } else {
    const auto due = std::ranges::find_if(
        dues(), [&](const Due& each) { return std::ranges::count(each.faults, fault.name) > 0; });
    ASSERT_NE(due, dues().end()) << "the table lacks " << fault.name;
    expect(run, model.name, due->words, due->defect_class);
  }
}

TEST_F(OneCause, APartThatNeedsSlowStrobesHasNoDeadPin) {
  for (const char* fault : {"long-pulse:700", "long-pulse:5000", "late-read:900", "long-cycle:3000"}) {
    SCOPED_TRACE(fault);
    expect(run_virtual({"--fault", fault, "--analyzer", "none"}), "MI1602K", "fails at legal bus timing",
           major);
  }
}

TEST_F(OneCause, ASlowOscillatorIsMajorWhateverItTrips) {
  for (const char* kilohertz : {"100", "186"}) {
    const Finished run = run_virtual({"--fosc", kilohertz, "--samplerate", "25M"});
    expect(run, "MI1602K", "An instruction takes too long", major);
    EXPECT_THAT(run.json()["diagnosis"][0]["text"], HasSubstr("oscillator"));
  }
}

TEST_F(OneCause, WhatTheRunSlowsDownForFailsWhateverTheFilter) {
  expect(run_virtual({"--fosc", "120", "--filter", "ReturnHome.*"}), "MI1602K", "takes too long", major);
  expect(run_virtual({"--fault", "long-pulse:900", "--filter", "ReturnHome.*"}), "MI1602K",
         "legal bus timing", major);
}

TEST_F(OneCause, SlownessHidesNoWorseFault) {
  for (const char* slow : {"slow-clear:3000", "long-pulse:900", "late-read:250"}) {
    SCOPED_TRACE(slow);
    expect(run_virtual({"--fault", slow, "--fault", "ddram-stuck:0x27,5,1", "--analyzer", "none"}), "MI1602K",
           "The memory is faulty", critical, 2);
  }
}

TEST_F(OneCause, AFailureThatDoesNotRepeatIsIntermittent) {
  for (const Words& options :
       {Words{"flaky:20"}, Words{"flaky:5000"}, Words{"flaky:500", "--filter", "March.*"}}) {
    SCOPED_TRACE(options.front());
    expect(run_virtual(Words{"--analyzer", "none", "--fault"} + options), "MI1602K",
           "The fault is intermittent", critical);
  }
}

}  // namespace
}  // namespace lcdrig::test

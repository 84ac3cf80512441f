// The generated sequences, played straight onto the pins of a virtual module.
#include "suites/sequences/conformance.hpp"

#include <gmock/gmock.h>

#include <bit>

#include "decoders/profiles/catalog.hpp"
#include "fixtures/virtual/faults.hpp"
#include "fixtures/virtual/planted/generator.hpp"
#include "fixtures/virtual/planted/text.hpp"
#include "fixtures/virtual/planted/visibility.hpp"
#include "suites/sequences/methods.hpp"
#include "suites/sequences/modes.hpp"
#include "suites/testing/pin_player.hpp"

namespace lcdrig::sequences {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class Generated : public testing::Test {
 protected:
  std::vector<Chapter> chapters(bool thorough) const {
    std::vector<Chapter> list;
    for (const Width width : all<Width>()) {
      for (const Method method : all<Method>()) {
        if (only_if_thorough(method) == thorough)
          std::ranges::move(chapters_of(method, width, rules.dialect), std::back_inserter(list));
      }
    }
    return list;
  }

  PartSpec part_with(const std::string& fault) const {
    PartSpec part = good_part(model, controller, {}, 1);
    inject(module_fault_kinds(), fault, part);
    return part;
  }

  Conformance run(PartSpec part, const std::vector<Chapter>& list) const {
    test::PinPlayer player{std::move(part), rules};
    return conform(player, rules, list, 1);
  }

  std::string failure_of(const std::string& fault) const {
    const Conformance found = run(part_with(fault), usual);
    return found.failures.empty() ? "none" : found.failures.front().text;
  }

  const Catalog catalog;
  const Model& model = catalog.model("MI1602K");
  const Controller controller = catalog.controller_of(model);
  const Rules rules{controller};
  const std::vector<Chapter> usual = chapters(false);
};

void expect_every_combination(const std::vector<TourModes>& tours, int of) {
  std::vector<unsigned> modes;
  for (const auto& [main, second] : tours) {
    unsigned bits = 0;
    for (const bool bit : {main.function.width == Width::four_bit, main.function.lines == LineMode::one_line,
                           main.function.font == Font::dots_5x8, main.direction == Direction::increment,
                           main.shift == Shift::none, main.visible.display, main.visible.cursor,
                           main.visible.blink, main.memory == Memory::cgram, main.inverted})
      bits = (bits << 1) | (bit ? 1U : 0U);
    modes.push_back(bits);
    EXPECT_EQ(second.function.width, main.function.width);
    EXPECT_EQ(second.function.lines, main.function.lines);
    EXPECT_EQ(second.inverted, main.inverted);
  }
  for (unsigned chosen = 0; chosen < 1U << Mode::kBits; ++chosen) {
    if (std::popcount(chosen) != of) continue;
    std::set<unsigned> seen;
    for (const unsigned mode : modes) seen.insert(mode & chosen);
    EXPECT_EQ(seen.size(), 1U << of) << chosen;
  }
}

TEST(Modes, SixHoldEveryPairOfBits) { expect_every_combination(every_pair_of_bits(), 2); }
TEST(Modes, TwentyFourHoldEveryFourBits) { expect_every_combination(every_four_bits(), 4); }

unsigned mode_bits(const State& state) {
  return (state.function.instruction().code >> 2) % 8 |
         (entry_mode(state.direction.value, state.shift_on_write).code % 4 << 3) |
         (display_control(state.visible).code % 8 << 5) | (state.memory.value == Memory::cgram ? 0x100 : 0);
}

TEST_F(Generated, ADefaultRunTriesEveryCodeAndByteUnderEveryPairOfModeBits) {
  // For each transfer, the modes in which it is made.
  std::map<std::pair<Act::Kind, int>, std::set<unsigned>> tried;
  for (const Chapter& chapter : usual) {
    Specification specification{rules.dialect, chapter.function};
    for (const Act act : chapter.acts) {
      const unsigned mode = mode_bits(specification.state());
      const Expected expected = specification.apply(act);
      if (act.kind != Act::Kind::read || expected.data.known())
        tried[{act.kind, act.kind == Act::Kind::read ? expected.data.value : act.value}].insert(mode);
    }
  }
  for (const Act::Kind kind : {Act::Kind::instruction, Act::Kind::write, Act::Kind::read}) {
    for (int value = kind == Act::Kind::instruction ? 1 : 0; value <= 0xFF; ++value) {
      for (unsigned pair = 0; pair < 0x200; ++pair) {
        if (std::popcount(pair) != 2) continue;
        std::set<unsigned> seen;
        for (const unsigned mode : tried[{kind, value}]) seen.insert(mode & pair);
        EXPECT_EQ(seen.size(), 4) << static_cast<int>(kind) << ' ' << value << ' ' << pair;
      }
    }
  }
}

TEST_F(Generated, SequencesForThe8bitBusNeverLeaveIt) {
  for (const Method method : all<Method>()) {
    for (const Chapter& chapter : chapters_of(method, Width::eight_bit, rules.dialect)) {
      EXPECT_EQ(chapter.function.width, Width::eight_bit);
      EXPECT_TRUE(std::ranges::none_of(chapter.acts, [](Act act) {
        return act.operation() == Operation::function_set && Function::of(act.value).width == Width::four_bit;
      })) << name(method);
    }
  }
}

TEST_F(Generated, PartsThatAnswerEverythingUndefinedAtRandomPass) {
  const std::vector<Chapter> thorough = chapters(true);
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    PartSpec part = good_part(model, catalog.controller(seed % 2 == 0 ? "ST7066U" : "HD44780U"), {}, seed);
    inject(trait_kinds(), "undefined:random", part);
    const Conformance found = run(part, seed < 2 ? thorough : usual);
    for (const auto& each : found.failures) ADD_FAILURE() << each.text;
    for (const auto& each : found.warnings) ADD_FAILURE() << each.text;
    EXPECT_THAT(found.undefined.text(), HasSubstr("CGRAM bits 7-5: varies"));
  }
}

TEST_F(Generated, AFailureIsShrunkAndSaidInTheDatasheetsWords) {
  EXPECT_THAT(failure_of("when:code=0x01,if-ram=cgram,ram=cgram"),
              testing::MatchesRegex("after Set CGRAM Address 0x.., Clear, the next write goes to CGRAM"));
  EXPECT_EQ(
      failure_of("when:code=0x1b,if-s=0,id=1"),
      "after Entry Mode Set (decrement, no shift), Shift display left as 0x1B, the address counter counts "
      "up: I/D has changed");
}

TEST_F(Generated, WhatPartsOnlyAgreeOnWarns) {
  PartSpec stops = good_part(model, controller, {}, 1);
  inject(trait_kinds(), "ddram_wrap:stops", stops);
  for (const PartSpec& part : {stops, part_with("when:code=0x3b,id=0")}) {
    const Conformance found = run(part, usual);
    EXPECT_THAT(found.failures, IsEmpty());
    EXPECT_THAT(found.warnings, testing::Not(IsEmpty()));
  }
}

TEST_F(Generated, AControllersOwnCodesAreNeverSent) {
  const Rules oled{catalog.controller("OLED")};
  const auto sends_0x17 = [](const Dialect& dialect) {
    return std::ranges::count(
               chapters_of(Method::every_code_and_byte, Width::eight_bit, dialect).front().acts,
               Act::send(instruction(0x17))) > 0;
  };
  EXPECT_TRUE(sends_0x17(rules.dialect));
  EXPECT_FALSE(sends_0x17(oled.dialect));
}

/// A quick sample of what scripts/campaign measures through the whole bench. Strobes are the bus cases' job.
TEST_F(Generated, ASampleOfGeneratedFaultsIsCaughtAndShrunk) {
  const std::vector<Chapter> thorough = chapters(true);
  std::map<std::string, int> count;
  for (std::uint32_t index = 0; count["faults"] < 200; ++index) {
    const auto fault =
        planted::draw(index % 5 == 0 ? planted::Family::after : planted::Family::single, 7, index);
    if (fault.trigger.kind == planted::TriggerKind::strobe ||
        visibility(fault) != planted::Visibility::failure)
      continue;
    ++count["faults"];
    const PartSpec part = part_with(planted::spec_of(fault));
    Conformance found = run(part, usual);
    if (!fault.trigger.after) ++count[found.failures.empty() ? "missed by default" : "by default"];
    if (found.failures.empty()) found = run(part, thorough);
    count["caught"] += found.failures.empty() ? 0 : 1;
    if (found.failures.empty()) continue;
    Acts& acts = found.failures.front().acts;
    acts.erase(std::unique(acts.begin(), acts.end()), acts.end());
    count["short"] += acts.size() <= 6 ? 1 : 0;
  }
  EXPECT_GE(count["by default"], 9 * count["missed by default"]);
  EXPECT_GE(count["caught"], 194);
  EXPECT_GE(count["short"], 190);
}

}  // namespace
}  // namespace lcdrig::sequences

// The generated sequences, played straight onto the pins of a virtual module.
#include "suites/sequences/conformance.hpp"

#include <gmock/gmock.h>

#include <bit>

#include "decoders/profiles/catalog.hpp"
#include "fixtures/virtual/faults/faults.hpp"
#include "fixtures/virtual/faults/generator.hpp"
#include "fixtures/virtual/faults/text.hpp"
#include "fixtures/virtual/faults/visibility.hpp"
#include "suites/lcd/trials.hpp"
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

constexpr unsigned kInverted = 0x200;

unsigned bits_of(const Mode& mode) {
  unsigned bits = 0;
  for (const bool bit : {mode.inverted, mode.memory == Memory::cgram, mode.visible.blink, mode.visible.cursor,
                         mode.visible.display, mode.shift == Shift::none,
                         mode.direction == Direction::increment, mode.function.font == Font::dots_5x8,
                         mode.function.lines == LineMode::one_line, mode.function.width == Width::four_bit})
    bits = (bits << 1) | (bit ? 1U : 0U);
  return bits;
}

void expect_every_combination(const std::vector<unsigned>& modes, unsigned chosen) {
  std::set<unsigned> seen;
  for (const unsigned mode : modes) seen.insert(mode & chosen);
  EXPECT_EQ(seen.size(), 1U << std::popcount(chosen)) << std::hex << chosen;
}

TEST(Modes, TwelveHoldEveryThreeSettingsAndTwentyFourEveryFour) {
  for (const auto& [count, strength] : {std::pair{12U, 3}, {24U, 4}}) {
    std::vector<unsigned> modes;
    for (const Mode& mode : std::span{covering_modes()}.first(count)) modes.push_back(bits_of(mode));
    for (unsigned chosen = 0; chosen < 2 * kInverted; ++chosen) {
      if (std::popcount(chosen) == strength) expect_every_combination(modes, chosen);
    }
  }
}

TEST(Modes, TheFillingTellsACellFromItsNeighbourAndFromTheOtherRam) {
  for (const Mode& mode : covering_modes()) {
    for (const Memory memory : all<Memory>()) {
      for (const auto run : runs_of(memory, mode.function.lines)) {
        for (int address = run.first + 1; address <= run.last; ++address) {
          const int own = mode.filling({memory, address});
          EXPECT_NE((own ^ mode.filling({memory, address - 1})) & kCgramBits, 0) << address;
          EXPECT_NE((own ^ mode.filling({other_than(memory), address})) & kCgramBits, 0) << address;
        }
      }
    }
  }
}

unsigned mode_bits(const State& state) {
  return bits_of(
      {state.function, state.direction.value, state.shift_on_write, state.visible, state.memory.value});
}

TEST_F(Generated, ADefaultRunTriesEveryCodeAndByteUnderEachModeBit) {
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
      SCOPED_TRACE(testing::Message() << static_cast<int>(kind) << ' ' << value);
      const std::set<unsigned>& modes = tried[{kind, value}];
      for (unsigned setting = 1; setting < kInverted; setting <<= 1)
        expect_every_combination({modes.begin(), modes.end()}, setting);
    }
  }
}

TEST_F(Generated, ADefaultRunHasEveryKindOfTransferStraightAfterEveryKind) {
  for (const Width width : all<Width>()) {
    std::set<std::pair<Operation, Operation>> pairs;
    for (const Chapter& chapter : chapters_of(Method::every_code_and_byte, width, rules.dialect)) {
      for (std::size_t at = 1; at < chapter.acts.size(); ++at)
        pairs.emplace(chapter.acts[at - 1].operation(), chapter.acts[at].operation());
    }
    for (const Operation first : executed_operations()) {
      for (const Operation second : executed_operations())
        EXPECT_TRUE(pairs.contains({first, second})) << name(second) << " after " << name(first);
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

TEST_F(Generated, EachFunctionSetMustChooseNInAnInitialisation) {
  const auto starts = chapters_of(Method::every_start, Width::eight_bit, rules.dialect);
  const Conformance found = run(part_with("when:code=0x34,if-n=1,n=1"), starts);
  ASSERT_EQ(found.failures.size(), 1U);
  EXPECT_THAT(
      found.failures.front().text,
      testing::MatchesRegex("after an initialisation that ends with Function Set .*2 lines.*, Function Set "
                            ".*1 line.*, the address counter is 0x40, not 0x28"));
  EXPECT_THAT(run(part_with("when:code=0x35,if-n=1,n=1"), starts).warnings, testing::SizeIs(1));

  PartSpec strict = good_part(model, controller, {}, 1);
  inject(trait_kinds(), "late_function_set:ignored", strict);
  const Conformance good = run(strict, starts);
  EXPECT_THAT(good.failures, IsEmpty());
  EXPECT_THAT(good.warnings, IsEmpty());
}

/// A part that takes N only after the datasheet's waits.
TEST_F(Generated, NoPartIsHeldToAnInitialisationWithoutItsWaits) {
  struct Fussy : test::PinPlayer {
    using PinPlayer::PinPlayer;
    std::vector<Answer> play(const Chapter& chapter) override {
      std::vector<Answer> answers = PinPlayer::play(chapter);
      if (!chapter.brief) answers.back().status ^= 0x68;
      return answers;
    }
  } player{good_part(model, controller, {}, 1), rules};
  const Conformance found =
      conform(player, rules, chapters_of(Method::every_start, Width::four_bit, rules.dialect), 1);
  EXPECT_THAT(found.failures, IsEmpty());
  EXPECT_THAT(found.warnings, IsEmpty());
  EXPECT_GT(found.transfers, 48U);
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
  EXPECT_GE(count["by default"], 24 * count["missed by default"]);
  EXPECT_GE(count["caught"], 194);
  EXPECT_GE(count["short"], 190);
}

}  // namespace
}  // namespace lcdrig::sequences

#include <gmock/gmock.h>

#include "decoders/testing/programs.hpp"

namespace lcdrig::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<Edge> through(const LineFault& fault, std::vector<Edge> edges) {
  for (Edge& edge : edges) {
    Lines data = 0;
    for (std::size_t line = 0; line < 8; ++line) data |= ((edge.levels >> fault.carries[line]) & 1U) << line;
    data = fault.stuck_high ? data | fault.stuck : data & ~fault.stuck;
    edge.levels = (edge.levels & ~kDataLines) | data;
  }
  return edges;
}

void expect_named(const LineFault& fault, unsigned seed) {
  std::mt19937 random{seed};
  Trace host{fault.width, seed % 5 == 0};
  show_text(host, random);
  const Decoded found = decode(through(fault, host.edges), host.lines());
  EXPECT_THAT(found.with(Outcome::fail), ElementsAre("wiring.data_lines"))
      << fault.text() << ", seed " << seed;
  EXPECT_THAT(found["wiring.data_lines"].message, testing::StartsWith(fault.text() + "; "))
      << "seed " << seed;
  if (fault.stuck == 0) {
    EXPECT_EQ(found.screen, decode(host).screen) << fault.text();
  }
}

TEST(Wiring, EveryOrderOfFourLinesIsNamed) {
  LineFault fault{Width::four_bit};
  for (unsigned seed = 0; std::next_permutation(fault.carries.begin() + 4, fault.carries.end());) {
    for (int text = 0; text < 4; ++text) expect_named(fault, seed++);
  }
}

TEST(Wiring, EveryExchangeAndAnyOrderOfEightLinesIsNamed) {
  std::mt19937 random{1};
  unsigned seed = 0;
  for (std::size_t a = 0; a < 8; ++a) {
    for (std::size_t b = a + 1; b < 8; ++b) {
      LineFault fault;
      std::swap(fault.carries[a], fault.carries[b]);
      expect_named(fault, seed++);
      std::ranges::shuffle(fault.carries, random);
      expect_named(fault, seed++);
    }
  }
  expect_named({.carries = {7, 6, 5, 4, 3, 2, 1, 0}}, seed);
}

TEST(Wiring, EveryStuckLineIsNamed) {
  unsigned seed = 0;
  for (const Width width : all<Width>()) {
    for (std::size_t line = width == Width::four_bit ? 4 : 0; line < 8; ++line) {
      for (int text = 0; text < 8; ++text)
        expect_named({.width = width, .stuck = Lines{1} << line, .stuck_high = text % 2 == 0}, seed++);
    }
  }
}

TEST(Wiring, SaysWhatWasMeantAndThatItMayBeTheProbes) {
  Trace host{Width::four_bit};
  host.init().text("Hello, world!");
  const Check check =
      decode(through({.width = Width::four_bit, .carries = {0, 1, 2, 3, 7, 6, 5, 4}}, host.edges),
             host.lines())["wiring.data_lines"];
  EXPECT_THAT(check.message,
              AllOf(HasSubstr("DB4-DB7 are in reverse order"), HasSubstr("\"Hello, world!\"")));
  EXPECT_THAT(check.occurrences.at(0).cure, HasSubstr("probes"));
  EXPECT_EQ(decode(host)["wiring.data_lines"].outcome, Outcome::pass);
}

TEST(Wiring, AThousandSoundProgramsGetNoFinding) {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    std::mt19937 random{seed};
    const std::string geometry = std::array{"16x2", "20x4", "40x2"}[seed % 3];
    Trace host{seed % 2 == 0 ? Width::four_bit : Width::eight_bit, seed % 25 == 0};
    run_sound_program(host, random, Geometry::parse(geometry));
    const Decoded found = decode(host, {.geometry = geometry});
    for (const Check& check : found.checks) {
      if (check.id.starts_with("wiring.") || check.id.starts_with("usage.")) {
        EXPECT_LT(check.outcome, Outcome::warn) << "seed " << seed << ": " << check.message;
      }
    }
    EXPECT_THAT(found.with(Outcome::fail), IsEmpty()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace lcdrig::test

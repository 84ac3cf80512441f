// The controller as a state machine, tested with sequences that are generated from the specification.
#include <fmt/core.h>

#include <algorithm>

#include "suites/runner/case.hpp"
#include "suites/sequences/conformance.hpp"
#include "suites/sequences/lcd_player.hpp"
#include "suites/sequences/methods.hpp"

namespace lcdrig {
namespace {

using sequences::Method;

/// Where the whole picture is wanted, a case goes on after a failure to look for others.
constexpr int kMostFailures = 3;

class Sequences : public CaseInBothWidths {
 protected:
  /// Each chapter initialises the module itself.
  void SetUp() override {
    if (const auto obstacle = session.obstacle(session.running()))
      GTEST_SKIP() << "not run, as " << *obstacle;
    session.guarded([&] { session.bench().open_window(); });
  }

  void follow(Method method) {
    const InspectionPlan& plan = session.plan();
    if (only_if_thorough(method) && !plan.thorough) GTEST_SKIP() << "it runs only with --thorough";
    session.unsettle();
    lcd.only_witness();
    // After a failure of the bus, stressed strobes would only find it again, and hide what else is wrong.
    const bool bus_failed = std::ranges::any_of(session.cases(), [](const CaseRun& run) {
      return run.check.outcome == Outcome::fail && run.cause().starts_with("BusTiming.");
    });
    sequences::LcdPlayer player{lcd, bus_failed ? Strobes::ordinary : Strobes::stressed};
    const sequences::Rules rules = player.rules();
    const sequences::Conformance found = conform(player, rules, chapters_of(method, width(), rules.dialect),
                                                 plan.thorough && !plan.fail_fast ? kMostFailures : 1);
    for (const auto& failure : found.failures) blame({.text = failure.text, .cause = failure.cause()});
    for (const auto& warning : found.warnings)
      warn_unless(false, warning.text + "; other parts agree on this, though no datasheet requires it");
    if (!found.failures.empty() || !found.warnings.empty()) return;
    std::string message = fmt::format("{} transfers", found.transfers);
    if (const std::size_t made = player.stresses()[Strobes::stressed]; made > 0)
      message += fmt::format(", {} of them with awkward strobes", made);
    if (const std::size_t left = player.stresses()[Strobes::ordinary]; left > 0) {
      message +=
          fmt::format(". {} awkward strobes were left ordinary, as {}", left,
                      bus_failed ? "the bus has failed already" : "this bench cannot make or see them");
    }
    if (const std::string undefined = found.undefined.text(); !undefined.empty())
      message += ". Undefined, and only recorded: " + undefined;
    session.running().check.merge({.outcome = Outcome::pass, .message = message});
  }
};

INSTANTIATE_TEST_SUITE_P(, Sequences, testing::ValuesIn(all<Width>()),
                         [](const auto& each) { return std::string{name(each.param)}; });

TEST_P(Sequences, EveryCodeAndByte) { follow(Method::every_code_and_byte); }
TEST_P(Sequences, EveryStart) { follow(Method::every_start); }
TEST_P(Sequences, RandomWalk) { follow(Method::random_walk); }
TEST_P(Sequences, EveryFourModeBits) { follow(Method::every_four_mode_bits); }
TEST_P(Sequences, EveryCodeAfterEveryKind) { follow(Method::every_code_after_every_kind); }
TEST_P(Sequences, EveryAddressStep) { follow(Method::every_address_step); }
TEST_P(Sequences, LongWalk) { follow(Method::long_walk); }

}  // namespace
}  // namespace lcdrig

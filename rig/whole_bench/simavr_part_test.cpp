// The suites against a model that other people wrote: the HD44780 part of simavr 1.6.
// docs/clones-reference.md gives the cause of each deviation.
#include <set>

#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using SimavrsPart = ProgramTest;

TEST_F(SimavrsPart, FailsWhereItDepartsFromTheDatasheet) {
  VirtualSetup setup = good_setup();
  setup.plug_in = LCDRIG_BUILD "/libsimavr_part.so";
  const VirtualBench bench{setup};
  const Finished run = lcdrig({"run", "--model", "MI1602K", "--bench", bench_file(bench), "--json", "-"});
  EXPECT_EQ(run.code, 1) << run.err;
  const Words departures{"PowerOn.IsBusyUntilTheResetEnds",
                         "PowerOn.ClearsTheDisplay",
                         "PowerOn.IncrementsOnAnEightBitBus",
                         "PowerOn.HasOneLine",
                         "AddressCounter.CountsUpThroughBothLines",
                         "AddressCounter.CountsDownThroughBothLines",
                         "AddressCounter.CountsThroughCgramBothWays",
                         "AddressCounter.CountsAfterReadsBothWays",
                         "AddressCounter.FollowsCursorShiftsWhateverTheEntryMode",
                         "AddressCounter.CountsThroughOneLineBothWays",
                         "ClearDisplay.WritesSpacesToAllDdram",
                         "ClearDisplay.SetsAddressToZero",
                         "ClearDisplay.RestoresIncrement",
                         "ClearDisplay.LeavesCgram",
                         "CursorOrDisplayShift.CursorMovesOneEachWay",
                         "CursorOrDisplayShift.CursorGoesToLineTwoAfterDigitForty",
                         "CursorOrDisplayShift.DisplayShiftLeavesAddressAndDdram",
                         "March.CMinusOverDdramAndCgram",
                         "Ram.EveryAddressHasItsOwnCell",
                         "ReadBusyFlagAndAddress.GivesEveryAddressBit",
                         "ReadData.CursorShiftServesAsAddressSet",
                         "Sequences.EveryCodeAndByte",
                         "Sequences.EveryStart",
                         "Sequences.RandomWalk",
                         "readback.address",
                         "readback.data"};
  // Its logic is too far out for its timing to be told.
  EXPECT_THAT(check(run.json(), "BusTiming.DataSetup")["message"], HasSubstr("ordinary strobes too"));
  std::set<std::string> failed;
  for (const std::string& id : checks_with(run.json(), "fail")) failed.insert(id.substr(0, id.find('/')));
  EXPECT_THAT(failed, testing::UnorderedElementsAreArray(departures));
  EXPECT_THAT(
      checks_with(run.json(), "warn"),
      testing::ElementsAre("Habit.InstructionsTakeTheUsualTime", "AddressCounter.WrapsAtTheEndsOfTwoLines",
                           "AddressCounter.WrapsAtTheEndsOfOneLine"));
}

}  // namespace
}  // namespace lcdrig::test

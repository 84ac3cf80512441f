#include <fmt/core.h>

#include "suites/lcd/trials.hpp"
#include "suites/runner/case.hpp"

namespace lcdrig {
namespace {

class EachInstruction : public Case, public testing::WithParamInterface<std::tuple<Operation, Width>> {
 protected:
  const Operation operation = std::get<Operation>(GetParam());
};

const auto each_instruction = [] {
  return testing::Combine(testing::ValuesIn(executed_operations()), testing::ValuesIn(all<Width>()));
};
const auto by_name = [](const auto& each) {
  return fmt::format("{}_{}", name(std::get<0>(each.param)), name(std::get<1>(each.param)));
};

class ExecutionTime : public EachInstruction {};
INSTANTIATE_TEST_SUITE_P(, ExecutionTime, each_instruction(), by_name);

/// The decoder times these trials from the capture, or from the fixture's timer where there is none.
TEST_P(ExecutionTime, IsWithinTheLimit) {
  CaseRun& run = session.running();
  run.times_execution = true;
  lcd.judge_into(&run.timed);
  // A few microseconds are nothing to Clear and Home, which take milliseconds a trial.
  perform_trials(lcd, operation, duty_of(operation) <= Duty::home ? 3 : 10);
}

class BusyFlag : public EachInstruction {};
INSTANTIATE_TEST_SUITE_P(, BusyFlag, each_instruction(), by_name);

TEST_P(BusyFlag, IsRaisedBy) {
  const auto least = controller.least_busy.find(duty_of(operation));
  if (least == controller.least_busy.end()) GTEST_SKIP() << "the datasheet gives only a maximum time";
  const BusyPeriod poll = lcd.busy(perform(lcd, operation));
  if (poll.last_high) return;
  if (poll.last_read >= least->second.value) GTEST_SKIP() << "this bench reads the flag too late to tell";
  blame({fmt::format("the busy flag does not rise after {}", label(operation))});
}

LCDRIG_IN_BOTH_WIDTHS(StatusRead);

TEST_P(StatusRead, NeverRaisesTheFlagOrMovesTheAddress) {
  lcd.send(ddram_address(0x4B));
  std::vector<Lcd::Ticket> reads(8);
  for (Lcd::Ticket& read : reads) read = lcd.read_status();
  for (const Lcd::Ticket read : reads) EXPECT_EQ(lcd.value(read), 0x4B);
}

class ReadyFlag : public Case {
 protected:
  /// Writes pairs of letters. If `at_once`, the second of each follows the first status read that says ready.
  bool takes_every_write(bool at_once) {
    std::string written;
    lcd.send(ddram_address(0));
    for (std::uint8_t trial = 0; trial < 16; ++trial) {
      const auto first = static_cast<std::uint8_t>((at_once ? 'A' : 'K') + trial);
      const auto second = static_cast<std::uint8_t>(first + 'a' - 'A');
      written += {static_cast<char>(first), static_cast<char>(second)};
      if (at_once) {
        lcd.set_polling({.later = 3us + (5 * trial * StrobeLimits::step())});
        lcd.transfer({.rs = true, .value = first, .then_value = second});
        continue;
      }
      for (const std::uint8_t letter : {first, second}) {
        lcd.write(letter);
        lcd.pause(lcd.bench().longest(Duty::data));
      }
    }
    lcd.set_polling();
    lcd.pause(lcd.bench().longest(Duty::data));
    return lcd.address() == 0x20 && lcd.read_at(Memory::ddram, 0x00, written.size()) == written;
  }
};

TEST_F(ReadyFlag, MeansTheNextWriteIsTaken) {
  if (takes_every_write(true)) return;
  if (!takes_every_write(false))
    GTEST_SKIP() << "not judged, as writes go wrong with a pause between them too";
  blame({"writes are lost that come straight after the busy flag falls: it falls too early"});
}

}  // namespace
}  // namespace lcdrig

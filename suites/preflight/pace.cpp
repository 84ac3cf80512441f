#include "suites/preflight/pace.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

/// Those that an ordinary strobe can lengthen. A longer pulse or set-up makes the cycle longer too, so the
/// cycle is tried first.
constexpr std::array kLengthened{Interval::enable_cycle, Interval::address_hold, Interval::address_setup,
                                 Interval::enable_pulse_width};
/// So often in a row, for a failure or a cure to be more than chance.
constexpr int kTries = 3;

/// Whether addresses and bytes that move every line come back. It waits as well as it polls, as the habits of
/// the busy flag are not known yet.
bool echoes(Lcd& lcd) {
  const auto outwaited = [&](Lcd::Ticket ticket) {
    lcd.wait(lcd.controller().slowest(Duty::data));
    lcd.poll(Width::eight_bit);
    return ticket;
  };
  try {
    outwaited(lcd.send(entry_mode(Direction::increment)));
    std::vector<std::pair<Lcd::Ticket, int>> due;
    for (const auto& [address, byte] : {std::pair{0x1A, 0x96}, {0x45, 0x69}}) {
      outwaited(lcd.send(ddram_address(address)));
      outwaited(lcd.write(static_cast<std::uint8_t>(byte)));
      outwaited(lcd.send(ddram_address(address)));
      due.emplace_back(lcd.read_status(), address);
      due.emplace_back(outwaited(lcd.read_later()), byte);
    }
    return std::ranges::all_of(due, [&](const auto& each) { return lcd.value(each.first) == each.second; });
  } catch (const ModuleStopped& stopped) {
    if (!stopped.hangs()) throw;
    lcd.forget();
    return false;
  }
}

/// A transfer that went wrong may have been taken for any instruction.
void return_to_8_bits(Lcd& lcd) {
  use_strobes(lcd, kSlowestStrobes);
  for (int i = 0; i < 4; ++i) {
    lcd.wait(2 * lcd.controller().slowest(Duty::clear));
    lcd.transfer({.value = function_set(Width::eight_bit).code, .poll = false});
  }
  lcd.wait(lcd.controller().slowest(Duty::clear));
}

int echoes_with(Lcd& lcd, std::optional<SlowerStrobes> strobes) {
  int count = 0;
  for (int i = 0; i < kTries; ++i) {
    return_to_8_bits(lcd);
    use_strobes(lcd, strobes);
    count += echoes(lcd) ? 1 : 0;
  }
  return count;
}

std::optional<SlowerStrobes> least_that_will_do(Lcd& lcd) {
  if (echoes_with(lcd, std::nullopt) > 0 || echoes_with(lcd, kSlowestStrobes) < kTries) return std::nullopt;
  const auto will_do = [&](SlowerStrobes strobes) { return echoes_with(lcd, strobes) == kTries; };
  SlowerStrobes found = kSlowestStrobes;
  const auto* alone = std::ranges::find_if(kLengthened, [&](Interval each) {
    return will_do({each, found.length});
  });
  if (alone != kLengthened.end()) found.interval = *alone;
  while (found.length > 1us && will_do({found.interval, found.length / 2})) found.length /= 2;
  return found;
}

}  // namespace

void use_strobes(Lcd& lcd, std::optional<SlowerStrobes> strobes) {
  Slowness slowness = lcd.bench().slowness();
  for (const Interval interval : kLengthened) {
    const bool longer = strobes && strobes->interval.value_or(interval) == interval;
    slowness.intervals[interval] = longer ? strobes->length : Picos{};
  }
  lcd.bench().allow_for(slowness);
  lcd.set_polling();
}

std::optional<SlowerStrobes> learn_pace(Lcd& lcd) {
  lcd.assume(Width::eight_bit);
  if (echoes(lcd)) return std::nullopt;
  const std::optional<SlowerStrobes> found = least_that_will_do(lcd);
  return_to_8_bits(lcd);
  // With room to spare, as what only just works once will fail in a whole run.
  use_strobes(lcd, found ? std::optional{SlowerStrobes{found->interval, 2 * found->length}} : std::nullopt);
  return found;
}

}  // namespace lcdrig

// What every other case relies on. If it fails, the others would only bury the cause.
#include "suites/runner/case.hpp"

namespace lcdrig {
namespace {

LCDRIG_IN_BOTH_WIDTHS(Interface);

enum class Reply : std::uint8_t { right, wrong, wrong_and_never_busy };

Reply reply_of(Lcd& lcd) {
  const auto clear = lcd.send(clear_display());
  const auto write = lcd.write('x');
  lcd.write_at(Memory::ddram, 0x03, "Az");
  const auto status = lcd.status_later();
  const std::string text = lcd.read_at(Memory::ddram, 0x03, 2);
  // A RAM fault under these two cells is the memory cases' to name, so one right byte will do.
  if (lcd.value(status) == 0x05 && (text[0] == 'A' || text[1] == 'z')) return Reply::right;
  return lcd.busy(clear).last_high || lcd.busy(write).last_high ? Reply::wrong : Reply::wrong_and_never_busy;
}

TEST_P(Interface, TakesInstructionsAndData) {
  constexpr int kMoreTries = 4;
  const std::string bus = width() == Width::four_bit ? "a 4-bit bus" : "an 8-bit bus";
  try {
    const Reply first = reply_of(lcd);
    if (first == Reply::right) return;
    for (int i = 0; i < kMoreTries; ++i) {
      lcd.initialise(width());
      if (reply_of(lcd) == Reply::right)
        return blame({.text = "a few transfers on " + bus + " failed, and worked when sent again",
                      .cause = "Intermittent"});
    }
    if (first == Reply::wrong_and_never_busy && width() == Width::eight_bit) {
      blame({.text = "the busy flag never rises, so a host that polls loses its writes",
             .cause = "BusyFlag.*"});
    } else {
      blame({"the module does not follow instructions on " + bus});
    }
  } catch (const ModuleStopped&) {
    session.stop("the module stops responding on " + bus);
    throw;
  }
  session.stop(session.running().diagnosis.front().text);
}

}  // namespace
}  // namespace lcdrig

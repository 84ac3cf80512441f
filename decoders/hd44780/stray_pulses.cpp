#include "decoders/hd44780/stray_pulses.hpp"

namespace lcdrig {
namespace {

/// A PCF8574 starts with every pin high, and its first byte lowers them all at once.
bool is_expander_power_up(const Strobe& strobe) {
  const Lines high = (kHighNibble | bit(Signal::rs)) & ~strobe.unknown;
  return !strobe.rise_seen && (strobe.levels & high) == high && strobe.address_moved == kNever &&
         strobe.address_released == strobe.fall;
}

}  // namespace

void report_stray(const Strobe& strobe, bool amid_traffic, Findings& findings) {
  if (is_expander_power_up(strobe)) {
    findings.remark(
        "Every line is high at the start and falls with E, as behind an I²C expander that has just been "
        "powered. "
        "The initialisation undoes that pulse.");
    return;
  }
  const bool driven = strobe.rise_seen && strobe.address_moved == kNever;
  const bool reset = driven && amid_traffic;
  findings.add({CheckId::stray_pulse, Outcome::warn, {strobe.rise, strobe.fall}, reset ? 1 : 0, {}}, [&] {
    if (reset) {
      return Explanation{
          "the host starts again between the two halves of a byte, as after a reset of its own",
          "none after Hitachi's initialisation; after a shorter one, garbage until the power is cycled",
          "begin with 0x3_ three times, and find out why the host restarted"};
    }
    return Explanation{driven ? "a stray pulse of E comes before the initialisation"
                              : "E is high while the host's pins float, and falls as a stray pulse",
                       "none after Hitachi's initialisation; after a shorter one, garbage on some start-ups",
                       "pull E down with 10 kΩ, and drive it low before making it an output"};
  });
}

}  // namespace lcdrig

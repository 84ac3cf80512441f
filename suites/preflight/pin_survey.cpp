#include "suites/preflight/pin_survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "suites/preflight/pace.hpp"

namespace lcdrig {
namespace {

using Ticket = Lcd::Ticket;
using Stage = PinSurvey::Stage;

constexpr Lines kE = bit(Signal::e);
constexpr Lines kRs = bit(Signal::rs);
constexpr Lines kRw = bit(Signal::rw);
constexpr Lines kPulledUp = kDataLines | kAddressLines;
/// This outlasts any instruction but Clear and Home on any part.
constexpr Picos kLongestBlindWait = 700us;

[[noreturn]] void blame_own_wires(Lines lines) {
  throw BenchError(fmt::format(
      "the fixture's drive and sense pins disagree on {}: check those wires against `lcdrig wiring`",
      labels(lines)));
}

Lines high_without_supply(Lcd& lcd) {
  lcd.switch_off();
  return lcd.levels(lcd.set_lines(0, 0)).at_socket;
}

class Surveyor {
 public:
  explicit Surveyor(Lcd& lcd) : lcd_(lcd) {}

  PinSurvey run() {
    // Jumper wires have been searched for shorts already, in a way that needs no resistors.
    if ((lcd_.bench().wires() || find_shorts()) && find_opens() && check_release()) follow_at_either_pace();
    lcd_.set_lines(kE, 0);
    lcd_.flush();
    return survey_;
  }

 private:
  /// Drives `low` low and lets the other lines rise on the MCU's pull-ups.
  Ticket pull(Lines low, bool enable = false) {
    return lcd_.set_lines(low | kE, (kPulledUp & ~low) | (enable ? kE : 0));
  }

  /// The levels at the socket while E is high, and a little after it has fallen.
  std::pair<Ticket, Ticket> strobe(Lines low) {
    const Ticket during = pull(low, true);
    return {during, pull(low)};
  }

  Lines levels(Ticket ticket) { return lcd_.levels(ticket).at_socket; }

  /// On a line that is let go, no current flows in the series resistor, so both its ends must read the same.
  void check_own_wires(Ticket ticket, Lines let_go) {
    const auto [at_socket, at_pins] = lcd_.levels(ticket);
    if (const Lines differing = (at_socket ^ at_pins) & let_go; differing != 0) blame_own_wires(differing);
  }

  bool find_shorts() {
    const Ticket all_low = pull(kPulledUp);
    const Ticket let_go = lcd_.set_lines(kE, 0);
    const Ticket all_free = pull(0);
    Each<Signal, Ticket> one_low{};
    for (const Signal signal : signals_in(kPulledUp)) one_low[signal] = pull(bit(signal));
    survey_.stage = Stage::stuck;
    survey_.stuck_high = levels(all_low);
    // With E stuck high the module answers every high R/W, and its answers would pass for shorts.
    if (has(survey_.stuck_high, Signal::e)) return false;
    check_own_wires(let_go, kPulledUp);
    check_own_wires(all_free, kPulledUp);

    survey_.stuck_low = ~levels(all_free) & kPulledUp;
    for (const Signal signal : signals_in(kPulledUp & ~survey_.stuck_low & ~survey_.stuck_high)) {
      const Lines together = ~levels(one_low[signal]) & kPulledUp & ~survey_.stuck_low;
      if (std::popcount(together) > 1 && std::ranges::count(survey_.bridges, together) == 0)
        survey_.bridges.push_back(together);
    }
    // A line that is bridged to E looks stuck low for as long as E is low. Raising E now makes a harmless
    // write.
    const Lines with_enable = levels(strobe(kAddressLines & ~survey_.stuck_low).first);
    if (const Lines following = with_enable & survey_.stuck_low; following != 0) {
      survey_.bridges.push_back(following | kE);
      survey_.stuck_low &= ~following;
    }
    if (!has(with_enable, Signal::e)) {
      // If the module answers, E does reach it and only the sense wire is off.
      if (data_of(levels(strobe(kRs).first) | survey_.stuck_low) != kDataLines) blame_own_wires(kE);
      check_own_wires(lcd_.set_lines(kAddressLines, kE | kDataLines), kE);
      survey_.stuck_low |= kE;
    }
    survey_.stage = Stage::bridges;
    return survey_.sound();
  }

  bool find_opens() {
    // The watch fills the time that the reset takes.
    const Ticket watch = lcd_.watch_pull_ups(std::max<Picos>(lcd_.controller().power_on.value * 3 / 2, 20ms),
                                             Intent::datasheet_wait);
    const Ticket writing = strobe(kAddressLines).first;
    const Lcd::PullUps pull_ups = lcd_.pull_ups(watch);
    survey_.intermittent = pull_ups.rose & pull_ups.stayed & kPulledUp;
    survey_.without_pull_up = ~pull_ups.rose & kPulledUp;
    survey_.stage = Stage::opens;
    // An open R/W means "read". A module that drives the bus now must never be written to.
    if ((levels(writing) & kDataLines) != kDataLines) {
      (has(survey_.without_pull_up, Signal::rw) ? survey_.open : survey_.wrong) |= kRw;
      survey_.without_pull_up &= ~kRw;
    }
    return (survey_.open | survey_.wrong | survey_.intermittent) == 0;
  }

  void blind_write(bool rs, std::uint8_t value, std::optional<Picos> pause = {}) {
    lcd_.transfer({.rs = rs, .value = value, .poll = false});
    lcd_.wait(pause.value_or(blind_wait_));
  }

  Ticket blind_read(bool rs) {
    const Ticket ticket = strobe(rs ? 0 : kRs).first;
    lcd_.wait(rs ? blind_wait_ : Picos{});
    return ticket;
  }

  /// A slow reset must not pass for deaf lines.
  void outwait_reset() {
    for (int i = 0; i < 8 && data_of(levels(blind_read(false))) == kBusyFlag; ++i) lcd_.wait(30ms);
  }

  /// A module that misses quick strobes, or is still busy when they come, looks like one with dead lines.
  void follow_at_either_pace() {
    const PinSurvey before = survey_;
    check_following();
    if (survey_.sound()) return;
    survey_ = before;
    use_strobes(lcd_, kSlowestStrobes);
    blind_wait_ = std::max(blind_wait_, kLongestBlindWait);
    check_following();
    use_strobes(lcd_, std::nullopt);
  }

  void check_following() {
    outwait_reset();
    blind_write(false, function_set(Width::eight_bit).code, 5ms);
    for (int i = 0; i < 3; ++i) blind_write(false, function_set(Width::eight_bit).code);
    std::vector<std::pair<std::uint8_t, Ticket>> addresses;
    for (const int address : {0x00, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40}) {
      blind_write(false, ddram_address(address).code);
      addresses.emplace_back(address, blind_read(false));
    }
    // With DB7's input dead, every instruction sets an address.
    blind_write(false, entry_mode(Direction::increment).code);
    const Ticket after_entry_mode = blind_read(false);
    std::vector<Ticket> zeros;
    for (const int address : {0x00, 0x45}) {
      blind_write(false, ddram_address(address).code);
      blind_write(true, 0x00);
      blind_write(false, ddram_address(address).code);
      zeros.push_back(blind_read(true));
    }

    Lines wrong_in_status = 0;
    Lines ever_low = 0;
    for (const auto& [address, ticket] : addresses) {
      wrong_in_status |= data_of(levels(ticket)) ^ address;
      ever_low |= ~levels(ticket) & kDataLines;
    }
    survey_.stage = Stage::following;
    const bool deaf_to_db7 = data_of(levels(after_entry_mode)) == entry_mode(Direction::increment).code;
    conclude(wrong_in_status, data_of(levels(addresses.front().second)) | (deaf_to_db7 ? kBusyFlag : 0U),
             ever_low, data_of(levels(zeros[0]) & levels(zeros[1])));
  }

  /// `high_in_status` holds the bits that stayed high at address zero, `never_zero` those that did in two
  /// cells which were written with zero.
  void conclude(Lines wrong_in_status, Lines high_in_status, Lines ever_low, Lines never_zero) {
    Lines& bare = survey_.without_pull_up;
    if (ever_low == 0) {
      survey_.empty = bare == kPulledUp;
      survey_.silent = !survey_.empty;
      return;
    }
    if (has(bare, Signal::rs) && bare != kPulledUp && std::popcount(wrong_in_status) > 4) survey_.open |= kRs;
    survey_.open |= bare & kDataLines & ~ever_low & never_zero;
    if (survey_.open == 0) {
      // A bit that is wrong in the status alone is the counter's or the busy flag's, and one in the data
      // alone the RAM's.
      const Lines in_both = never_zero & high_in_status;
      survey_.open |= in_both & bare;
      survey_.wrong |= in_both & ~bare;
    }
    bare &= ~survey_.open;
  }

  bool check_release() {
    survey_.held = ~levels(strobe(kRs).second) & kDataLines;
    survey_.stage = Stage::release;
    return survey_.held == 0;
  }

  Lcd& lcd_;
  /// With a line in doubt, BF cannot be trusted.
  Picos blind_wait_ = 2 * lcd_.controller().slowest(Duty::data);
  PinSurvey survey_;
};

}  // namespace

bool PinSurvey::sound() const {
  return (stuck_low | stuck_high | open | intermittent | wrong | held) == 0 && bridges.empty() && !silent &&
         !empty;
}

PinSurvey survey_pins(Lcd& lcd) { return Surveyor{lcd}.run(); }

void confirm_stuck_high(Lcd& lcd, Lines lines) {
  if (lines == 0) return;
  if (const Lines still = high_without_supply(lcd) & lines; still != 0) blame_own_wires(still);
}

bool pull_ups_outlast_the_supply(Lcd& lcd) { return (high_without_supply(lcd) & kPulledUp) == kPulledUp; }

Lines watch_contacts(Lcd& lcd, Picos time) {
  const auto [rose, stayed] = lcd.pull_ups(lcd.watch_pull_ups(time));
  return rose & stayed & kPulledUp;
}

}  // namespace lcdrig

#include "suites/lcd/lcd.hpp"

#include <algorithm>

#include "decoders/hd44780/init_checks.hpp"

namespace lcdrig {
namespace {

/// Longer than the 1.5 clocks by which an HD44780U's address counter lags, on the slowest oscillator.
constexpr Picos kAddressLag = 12us;

}  // namespace

Lcd::Ticket Lcd::send(Instruction instruction) {
  const Width before = width_;
  if (operation_of(/*rs=*/false, /*read=*/false, instruction.code) == Operation::function_set) {
    width_ = (instruction.code & 0x10) != 0 ? Width::eight_bit : Width::four_bit;
    lines_ = (instruction.code & 0x08) != 0 ? LineMode::two_lines : LineMode::one_line;
  }
  if (before == width_) return transfer({.value = instruction.code, .width = width_});
  // It is not said when the new width takes hold, so a status read could be out of step.
  transfer({.value = instruction.code, .width = before, .poll = false});
  return wait(2 * bench().longest(Duty::other), Intent::datasheet_wait);
}

Lcd::Ticket Lcd::write(std::uint8_t value) { return transfer({.rs = true, .value = value, .width = width_}); }

void Lcd::write(std::string_view text) {
  for (const char c : text) write(static_cast<std::uint8_t>(c));
}

void Lcd::write_at(Memory memory, int address, std::string_view bytes) {
  send(set_address(memory, address));
  write(bytes);
}

Lcd::Ticket Lcd::read_later() { return transfer({.rs = true, .read = true, .width = width_}); }

std::string Lcd::read(std::size_t count) {
  std::vector<Ticket> tickets(count);
  std::ranges::generate(tickets, [this] { return read_later(); });
  std::string bytes;
  for (const Ticket ticket : tickets) bytes += static_cast<char>(value(ticket));
  return bytes;
}

std::string Lcd::read_at(Memory memory, int address, std::size_t count) {
  send(set_address(memory, address));
  return read(count);
}

void Lcd::await_address() {
  wait(std::max(kAddressLag, controller().address_lag.value_or(Limit<Picos>{}).value));
}

Lcd::Ticket Lcd::read_status() { return transfer({.read = true, .width = width_, .poll = false}); }

Lcd::Ticket Lcd::status_later() {
  await_address();
  return read_status();
}

void Lcd::initialise(Width width, LineMode lines, Pace pace) {
  start(width, lines, Font::dots_5x8, pace);
  send(display_control({}));
  clear_and_show();
}

Lcd::Ticket Lcd::start(Width width, LineMode lines, Font font, Pace pace) {
  withdraw();  // An initialisation does all that a reset just before it would.
  const Picos slowest = bench().longest(Duty::other);
  const Picos instruction = pace == Pace::generous && !keeps_pace_ ? std::max<Picos>(1ms, slowest) : slowest;
  const auto pulse = [&](Width to, Picos pause, Intent intent) {
    transfer({.value = function_set(to, LineMode::one_line).code,
              .width = width,
              .poll = false,
              .half = width == Width::four_bit},
             intent);
    // The margin is for the analyzer, which has to prove that the wait was long enough.
    wait(std::max(pause, instruction) + (2 * bench().sample_period()) + 1us, Intent::datasheet_wait);
  };
  pulse(Width::eight_bit, kInitWaits[0], Intent::starts_init);
  pulse(Width::eight_bit, kInitWaits[1], Intent::ordinary);
  pulse(Width::eight_bit, {}, Intent::ordinary);
  if (width == Width::four_bit) pulse(Width::four_bit, {}, Intent::ordinary);
  width_ = width;
  return send(function_set(width, lines, font));
}

void Lcd::reset(Width width) {
  if (width != width_) send(function_set(width, lines_));
  tentatively([&] {
    if (lines_ != LineMode::two_lines) return initialise(width);
    still_blank() ? show_from_home() : clear_and_show();
  });
}

void Lcd::clear_and_show() {
  send(clear_display());
  note_blank();
  show_from_home();
}

void Lcd::show_from_home() {
  send(entry_mode(Direction::increment));
  send(display_control({.display = true}));
  send(ddram_address(0));  // An OLED's Clear leaves the address counter.
}

void Lcd::power_cycle(bool backlight) {
  switch_off();
  switch_on(backlight);
  width_ = Width::eight_bit;
  lines_ = LineMode::one_line;
}

Lcd::Ticket Lcd::await_reset(Picos first_poll) {
  set_polling({.patient = true});
  wait(first_poll);
  const Ticket ticket = poll(Width::eight_bit);
  set_polling();
  return ticket;
}

}  // namespace lcdrig

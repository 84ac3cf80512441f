#include "decoders/hd44780/memory_checks.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

Outcome severity(Certainty certainty) {
  return certainty == Certainty::stated ? Outcome::fail : Outcome::warn;
}

void report_direction(const Transfer& transfer, Findings& findings) {
  findings.add({CheckId::read_direction, Outcome::fail, transfer.span, 0, {}}, [&] {
    return Explanation{
        fmt::format("R/W is high, but 0x{:02X} was put on the bus before E rose, as for a write",
                    transfer.value),
        "the write is lost, and host and module drive the bus against each other",
        "set R/W low again after polling the busy flag"};
  });
}

/// The modules whose third or fourth row starts at this place in a line.
std::string_view geometry_with_row_at(int offset) {
  switch (offset) {
    case 0x10: return "16x4";
    case 0x14: return "20x4";
    case 0x20: return "KS0073 four-line";
    default: return {};
  }
}

}  // namespace

void check_read(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  const Known expected = state.next_read();
  const bool judged = expected.value && expected.certainty != Certainty::guessed;
  const int bits = transfer.known & (state.memory() == Memory::cgram ? kCgramBits : 0xFF);
  const auto wrong = static_cast<Lines>(judged ? (transfer.value ^ expected.value.value_or(0)) & bits : 0);
  if (transfer.host_drove && (wrong != 0 || state.read_would_be_stale())) {
    report_direction(transfer, findings);
  } else {
    findings.expect(!state.read_would_be_stale(), CheckId::read_direction, Outcome::warn, transfer.span, [] {
      return Explanation{"data is read with no address set since the last write, Clear or Home",
                         "the read gives stale data",
                         "set the address first; or, if a write was meant, set R/W low again after polling"};
    });
  }
  if (!judged) return;
  findings.expect(wrong == 0, CheckId::readback_data, severity(expected.certainty), transfer.span, [&] {
    return Explanation{
        fmt::format("{} 0x{:02X} reads 0x{:02X} where 0x{:02X} was written ({})",
                    name(state.memory().value_or(Memory::ddram)), state.address().value.value_or(0),
                    transfer.value, expected.value.value_or(0), labels(wrong)),
        "wrong characters on the glass",
        "check those lines, and that R/W is low for writes; otherwise the module's RAM is faulty"};
  });
}

void check_status(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  const Known expected = state.address();
  if (!expected.value || expected.certainty == Certainty::guessed) return;
  const int bits = transfer.known & (state.memory() == Memory::cgram ? 0x3F : kAddressBits);
  const bool agrees = ((transfer.value ^ *expected.value) & bits) == 0;
  if (transfer.host_drove && (!agrees || transfer.says_busy())) report_direction(transfer, findings);
  if (!transfer.says_ready()) return;
  findings.expect(agrees, CheckId::readback_address, severity(expected.certainty), transfer.span, [&] {
    return Explanation{
        fmt::format("the address counter reads 0x{:02X} where 0x{:02X} is {}", transfer.value & kAddressBits,
                    expected.value.value_or(0), expected.certainty == Certainty::stated ? "due" : "usual"),
        "text lands in the wrong place",
        "look for a lost transfer before this one; otherwise the module's address counter is faulty"};
  });
}

void AddressChecks::check(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  const Operation operation = transfer.operation();
  if (operation == Operation::read_status) return;
  // Text outside the window makes sense to a host that shifts the display.
  if (!scrolls_ && (state.shift() != 0 || (operation == Operation::shift && (transfer.value & 0x08) != 0))) {
    scrolls_ = true;
    findings.retract(CheckId::row_offset);
    findings.pass(CheckId::row_offset);
  }
  if (operation != Operation::write_data || scrolls_ || state.direction() != Direction::increment)
    run_.reset();
  if (operation == Operation::ddram_address && transfer.known == 0xFF) set_address(transfer, state, findings);
  if (operation != Operation::write_data || !run_ || !geometry_ || run_->room-- > 0) return;

  const int address = run_->address;
  findings.add({CheckId::row_offset, Outcome::warn, {run_->set.start, transfer.span.end}, 0, {}},
               [&, &geometry = *geometry_] {
                 std::vector<std::string> rows;
                 rows.reserve(geometry.row_addresses.size());
                 for (const int first : geometry.row_addresses)
                   rows.push_back(fmt::format("0x{:02X}", first));
                 return Explanation{
                     fmt::format("text starts at 0x{:02X}, where a {} module begins a row, but a {} does not",
                                 address, geometry_with_row_at(address & 0x3F), geometry.text()),
                     "a row is missing, or starts in the middle of another",
                     "use the row addresses " + join(rows)};
               });
  run_.reset();
}

void AddressChecks::set_address(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  const int address = transfer.value & kAddressBits;
  findings.expect(state.on_map(address), CheckId::ddram_address, Outcome::warn, transfer.span, [&] {
    const bool one_line = state.lines() == LineMode::one_line;
    return Explanation{
        fmt::format("address 0x{:02X} is off the DDRAM map, which is {}", address,
                    one_line ? "0x00-0x4F in 1-line mode" : "0x00-0x27 and 0x40-0x67"),
        "controllers differ in where the text goes",
        one_line ? "set N in the function set for two lines" : "start the second line at 0x40"};
  });
  if (!geometry_) return;
  findings.pass(CheckId::row_offset);
  const auto was_set = [&](int other) { return addresses_set_[static_cast<std::size_t>(other)]; };
  addresses_set_.set(static_cast<std::size_t>(address));
  if (geometry_with_row_at(address & 0x3F).empty()) return;
  int room = 0;
  for (const Geometry::Stretch& cells : geometry_->stretches()) {
    const int end = cells.address + static_cast<int>(cells.length);
    if (cells.address == address) return;
    if (address > cells.address && address < end) room = end - address;
  }
  // Text that fits may still be indented by mistake: both lower rows start at a wider module's addresses
  // only.
  const int own = geometry_->columns;
  if ((address & 0x3F) > own && was_set(address ^ 0x40) && !was_set(own) && !was_set(0x40 + own)) room = 0;
  run_ = Run{address, room, transfer.span};
}

}  // namespace lcdrig

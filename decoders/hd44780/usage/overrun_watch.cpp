#include "decoders/hd44780/usage/overrun_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/charset.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kMostCharactersKept = 120;
constexpr int kLine = 40;

}  // namespace

OverrunWatch::OverrunWatch(const Geometry& geometry) : stretches_(geometry.stretches()) {
  shown_in_.fill(kHidden);
  for (int i = 0; i < std::ssize(stretches_); ++i) {
    const Geometry::Stretch& cells = stretches_[index_of(i)];
    std::fill_n(shown_in_.begin() + cells.address, cells.length, i);
  }
}

void OverrunWatch::add(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  if (uses_hidden_cells_) return;
  const Operation operation = transfer.operation();
  const bool placed = state.memory() == Memory::ddram && state.address().value;
  const std::uint8_t address = state.address().value.value_or(0);
  if (state.shift() != 0 ||
      (operation == Operation::shift && !transfer.own_code && (transfer.value & 8) != 0) ||
      (operation == Operation::read_data && placed && shown_in_[address] == kHidden)) {
    uses_hidden_cells_ = true;
    run_.reset();
    findings.retract(CheckId::row_overrun);
    findings.pass(CheckId::row_overrun);
  } else if (operation == Operation::write_data && placed && transfer.known == 0xFF &&
             state.direction() == Direction::increment) {
    write(transfer, address);
  } else if (operation != Operation::display_control) {
    finish(findings);
  }
}

void OverrunWatch::write(const Transfer& transfer, int address) {
  const int stretch = shown_in_[index_of(address)];
  Run& run = run_ ? *run_ : run_.emplace(Run{.first = address, .stretch = stretch});
  ++run.length;
  if (stretch != run.stretch || stretch == kHidden) {
    // On four rows the first goes on in the third. A host that pads up to the next row knows the map.
    run.astray = stretch == kHidden || (run.stretch != kHidden && stretch != run.stretch + 1);
  }
  if (run.astray && !run.strayed_to && transfer.value != ' ') {
    run.strayed_to = stretch;
    run.span = transfer.span;
  }
  if (run.astray && run.strayed_to == stretch && run.text.size() < kMostCharactersKept)
    run.text += character_text(transfer.value);
  run.stretch = stretch;
}

void OverrunWatch::finish(Findings& findings) {
  if (!run_) return;
  // Whoever fills one whole line of the controller at a time has put the rows in its order.
  const bool fills_a_line = run_->strayed_to != kHidden && (run_->first & 0x3F) == 0 && run_->length == kLine;
  if (!run_->strayed_to || fills_a_line) {
    findings.pass(CheckId::row_overrun);
  } else {
    report(*run_, findings);
  }
  run_.reset();
}

void OverrunWatch::report(const Run& run, Findings& findings) const {
  const int stretch = run.strayed_to.value_or(kHidden);
  findings.add({CheckId::row_overrun, Outcome::warn, run.span, stretch == kHidden ? 0 : 1, {}}, [&] {
    std::vector<std::string> addresses;
    addresses.reserve(stretches_.size());
    for (const Geometry::Stretch& cells : stretches_)
      addresses.push_back(fmt::format("0x{:02X}", cells.address));
    const bool halved = stretches_.back().column > 0;
    const std::string cure =
        fmt::format("set the address for each {}: {}", halved ? "half" : "row", join(addresses));
    if (stretch == kHidden) {
      return Explanation{fmt::format("{} lies past the end of {}, and is never scrolled into view",
                                     quote(trim(run.text)), halved ? "a half of the row" : "its row"),
                         "text is cut off", cure};
    }
    return Explanation{fmt::format("text runs on past the end of a row, so {} lands on row {}",
                                   quote(trim(run.text)), stretches_[index_of(stretch)].row + 1),
                       "the rows come in the order 1, 3, 2, 4, unless the host allows for that", cure};
  });
}

}  // namespace lcdrig

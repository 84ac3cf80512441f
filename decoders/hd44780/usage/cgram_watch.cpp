#include "decoders/hd44780/usage/cgram_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kMostKept = 256, kRows = 8;

bool is_printable(char c) { return c >= ' ' && c <= '~'; }
bool is_row(char c) { return static_cast<std::uint8_t>(c) <= kCgramBits; }

}  // namespace

void CgramWatch::add(const Transfer& transfer, const ControllerState& state, Findings& findings) {
  const Operation operation = transfer.operation();
  if (operation != Operation::write_data || state.memory() != Memory::cgram) {
    if (operation >= Operation::cgram_address || duty_of(operation) <= Duty::home) finish(findings);
    return;
  }
  if (written_.empty()) {
    // A host that counts down fills a character from its last row.
    const int up = state.direction() == Direction::increment ? 0 : kRows - 1;
    address_ = (state.address().value.value_or(0) - up) & 0x3F;
    span_ = transfer.span;
  }
  span_.end = transfer.span.end;
  if (written_.size() < kMostKept && transfer.known == 0xFF) written_ += static_cast<char>(transfer.value);
}

void CgramWatch::finish(Findings& findings) {
  if (written_.empty()) return;
  check_text(findings);
  check_overlap(findings);
  written_.clear();
}

/// Bits 7-5 of a row do nothing, and some fonts leave them set. Those come as whole characters.
void CgramWatch::check_text(Findings& findings) const {
  const std::string text{std::ranges::find_if(written_, is_printable), written_.end()};
  const std::size_t rows = written_.size() - text.size();
  double like_text = 0;
  for (const char c : text) like_text += is_row(c) ? 0 : evidence(true, static_cast<std::uint8_t>(c));
  const bool whole = written_.size() % kRows == 0;
  const auto same_top_bits = [&](char c) { return ((c ^ written_.front()) & ~kCgramBits) == 0; };
  const bool runs_on = rows >= kRows && rows % kRows == 0 && !whole &&
                       std::ranges::all_of(text, is_printable) &&
                       std::all_of(written_.begin(), written_.begin() + static_cast<int>(rows), is_row);
  const auto printable = std::ranges::count_if(text, is_printable);
  const bool reads_as_text =
      printable >= 3 && 4 * printable >= 3 * std::ssize(text) &&
      like_text >= std::max(4.0, 0.8 * static_cast<double>(printable)) &&
      !(std::ranges::all_of(written_, same_top_bits) && (whole || written_.size() == 7));
  findings.expect(
      text.empty() || !(runs_on || reads_as_text), CheckId::text_in_cgram, Outcome::warn, span_, [&] {
        return Explanation{
            fmt::format(
                "the text {} is written to CGRAM, as no DDRAM address was set after Set CGRAM Address",
                quote(text)),
            "the text never appears, and custom characters are garbled",
            "set the cursor, or send Clear or Home, after defining a custom character"};
      });
}

void CgramWatch::check_overlap(Findings& findings) {
  int other = -1;
  if (written_.size() == kRows || written_.size() == kRows - 1) {
    const auto crosses = [&](int first) { return index_of(first) % kRows + written_.size() > kRows; };
    for (int first = 0; first < 64; ++first) {
      const auto apart = static_cast<std::size_t>(std::abs(first - address_));
      if (begun_[index_of(first)] && apart > 0 && apart < written_.size() &&
          (crosses(first) || crosses(address_)))
        other = first;
    }
    begun_.set(index_of(address_));
  }
  findings.expect(other < 0, CheckId::glyph_overlap, Outcome::warn, span_, [&] {
    return Explanation{
        fmt::format("custom characters are written at CGRAM 0x{:02X} and 0x{:02X}, so they overlap", other,
                    address_),
        "custom characters are shifted, or mixed with each other",
        "character N begins at address 8 × N: send 0x40 + 8 × N"};
  });
}

}  // namespace lcdrig

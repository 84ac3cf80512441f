#include "decoders/testing/programs.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"

namespace lcdrig::test {
namespace {

std::size_t below(std::mt19937& random, std::size_t count) { return random() % count; }

std::string codes(std::mt19937& random, std::size_t count, std::size_t first, std::size_t last) {
  std::string text;
  while (text.size() < count) text += static_cast<char>(first + below(random, last - first + 1));
  return text;
}

std::string any_style(std::mt19937& random, std::size_t columns, std::size_t style) {
  const std::size_t length = 1 + below(random, columns);
  switch (style) {
    case 0: return upper(some_text(random, columns));
    case 1:
      return fmt::format("{:02}:{:02} {}.{}\xDF", below(random, 24), below(random, 60), below(random, 40),
                         below(random, 10));
    case 2: return fmt::format("{:08X}", random());
    case 3: return codes(random, length / 2, 0xA6, 0xDD) + ' ' + codes(random, (length + 1) / 2, 0xB1, 0xDD);
    case 4: return std::string(length - 1, '\xFF') + codes(random, 1, 0, 7);
    case 5: return codes(random, length, 0xA0, 0xFF);
    case 6: return codes(random, length, ' ', '}');
    case 7:
      return some_text(random, columns / 2) + codes(random, 1, 0xE0, 0xFD) +
             some_text(random, (columns / 2) - 1);
    default: return some_text(random, columns);
  }
}

void define_glyphs(Trace& host, std::mt19937& random) {
  const std::size_t first = below(random, 8);
  if (below(random, 4) == 0) {
    host.command(static_cast<int>(0x40 + (8 * first) + below(random, 6)))
        .text(codes(random, 1 + below(random, 2), 0, 31));
    return;
  }
  const std::size_t top_bits = below(random, 5) == 0 ? 0x20 * below(random, 8) : 0;
  host.command(static_cast<int>(0x40 + (8 * first)))
      .text(codes(random, 8 * (1 + below(random, 8 - first)), top_bits, top_bits + 31));
}

}  // namespace

std::string some_text(std::mt19937& random, std::size_t columns) {
  static const auto words = split(
      "Temperature Pressure Humidity Speed Volume Battery Ready Error Press any key to start Select menu "
      "Settings Hello "
      "world Time Date Alarm on off Heating Pump level Water Door open closed Please wait Insert card Thank "
      "you Voltage "
      "Current Power mode Auto Manual Fan high low Printing done Next Back Signal quality Zone Job Exit "
      "Guten Tag",
      ' ');
  std::string text;
  while (text.size() < columns) {
    text += below(random, 5) == 0 ? std::to_string(below(random, 1000))
                                  : std::string{words[below(random, words.size())]};
    text += below(random, 6) == 0 ? ": " : " ";
  }
  return text.substr(0, columns);
}

void show_text(Trace& host, std::mt19937& random) {
  host.init();
  for (int screen = 0; screen < 2; ++screen)
    host.command(0x80).text(some_text(random, 16)).command(0xC0).text(some_text(random, 16));
}

void run_sound_program(Trace& host, std::mt19937& random, const Geometry& geometry) {
  if (below(random, 4) != 0) host.init();
  // Some programs keep to one style, and some mix them all.
  const std::size_t own_style = below(random, 16);
  for (std::size_t step = 2 + below(random, 20); step > 0; --step) {
    const std::size_t style = own_style < 10 ? own_style : below(random, 12);
    const int row = geometry.row_addresses[below(random, geometry.row_addresses.size())];
    const std::size_t column = below(random, 3) == 0 ? 1 + below(random, 3) : 0;
    switch (below(random, 10)) {
      case 0: define_glyphs(host, random); break;
      case 1: host.command(1 + static_cast<int>(below(random, 2))); break;
      case 2:
        host.command(0x80).text(some_text(random, 40));
        for (std::size_t shifts = 1 + below(random, 30); shifts > 0; --shifts) host.command(0x18).wait(50ms);
        host.command(0x02);
        break;
      case 3: host.command(0x0C + static_cast<int>(below(random, 4))); break;
      default: break;
    }
    const std::size_t room = geometry.columns - column;
    host.command(0x80 + row + static_cast<int>(column)).text(any_style(random, room, style).substr(0, room));
  }
}

}  // namespace lcdrig::test

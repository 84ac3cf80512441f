#include "decoders/hd44780/likelihood.hpp"

#include <array>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <string_view>

namespace lcdrig {
namespace {

struct Shares {
  std::array<double, 256> of{};

  void set(std::initializer_list<std::size_t> bytes, double weight) {
    for (const std::size_t byte : bytes) of[byte] = weight;
  }
  void set(std::size_t first, std::size_t last, double weight) {
    for (std::size_t byte = first; byte <= last; ++byte) of[byte] = weight;
  }
  [[nodiscard]] Shares normalised() const {
    Shares result = *this;
    const double total = std::accumulate(of.begin(), of.end(), 0.0);
    for (double& share : result.of) share /= total;
    return result;
  }
};

Shares instructions() {
  Shares shares;
  shares.set(0x00, 0xFF, 0.05);
  shares.set(0x40, 0x7F, 0.3);
  shares.set({0x09, 0x0A, 0x0B, 0x13, 0x17, 0x24, 0x29, 0x2A, 0x34, 0x39}, 1);
  shares.set(0x80, 0xA7, 1.2);
  shares.set(0xC0, 0xE7, 1.2);
  shares.set({0x04, 0x05, 0x07, 0x0D, 0x22, 0x2C, 0x3C, 0x48, 0x50, 0x58, 0x60, 0x68, 0x70, 0x78}, 4);
  shares.set({0x10, 0x14, 0x18, 0x1C, 0x20, 0x40}, 10);
  shares.set({0x02, 0x08, 0x0E, 0x0F, 0x32, 0x33, 0x94, 0xD4}, 25);
  shares.set({0x01, 0x06, 0x0C, 0x28, 0x30, 0x38, 0x80, 0xC0}, 80);
  return shares.normalised();
}

Shares data() {
  Shares shares;
  shares.set(0x00, 0xFF, 0.1);
  shares.set(0x00, 0x1F, 2);  // The rows of custom characters.
  shares.set(0x21, 0x7E, 0.6);
  shares.set('0', '9', 12);
  shares.set({'.', ',', ':', '!', '-', '=', '%', '/', 0x00, 0xDF, 0xFF}, 7);
  shares.set({' '}, 130);
  double weight = 55;
  for (const char letter : std::string_view{"etaoinsrlhdcumpfgwybvkxjqz"}) {
    const std::size_t code = static_cast<unsigned char>(letter);
    shares.of[code] = weight;
    shares.of[code - 'a' + 'A'] = 1 + (weight / 3);
    weight *= 0.87;
  }
  return shares.normalised();
}

}  // namespace

double likelihood(bool rs, std::uint8_t byte) {
  static const std::array<Shares, 2> shares{instructions(), data()};
  return shares[rs ? 1 : 0].of[byte];
}

double evidence(bool rs, std::uint8_t byte) {
  static const auto table = [] {
    std::array<double, 512> nats{};
    for (std::size_t i = 0; i < nats.size(); ++i)
      nats[i] = std::log(256 * likelihood(i >= 256, static_cast<std::uint8_t>(i)));
    return nats;
  }();
  return table[(rs ? 256U : 0U) + byte];
}

double evidence_of_high_half(bool rs, int nibble) {
  if (may_define_glyph(rs, nibble)) return 0.5;
  double share = 0;
  for (int low = 0; low < 16; ++low) share += likelihood(rs, static_cast<std::uint8_t>((nibble << 4) | low));
  return std::log(16 * share);
}

}  // namespace lcdrig

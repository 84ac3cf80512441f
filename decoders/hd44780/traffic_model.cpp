#include "decoders/hd44780/traffic_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "decoders/base/enums.hpp"
#include "decoders/hd44780/likelihood.hpp"

namespace lcdrig {
namespace {

enum CodeClass : std::uint8_t { custom, blank, space, digit, mark, capital, small, upper_half, block };

/// How many characters of each kind the model pretends to have seen at the start.
constexpr std::array<double, TrafficModel::kKinds> kPrior{0.15, 0.01, 1.0, 1.0, 0.5, 1.2, 2.5, 0.15, 0.015};
/// It learns no more after this many characters of a kind.
constexpr std::size_t kMostCounted = 511;
/// Rows of a custom character have five bits, and text seldom follows them.
constexpr double kGlyphRow = 2.0, kTextAfterRows = -3.0;

CodeClass kind_of(std::size_t code) {
  if (code < 0x20) return code < 0x08 ? custom : blank;
  if (code >= 0x80) return code == 0xFF ? block : upper_half;
  if (code == ' ') return space;
  if (code >= '0' && code <= '9') return digit;
  if (code >= 'A' && code <= 'Z') return capital;
  return code >= 'a' && code <= 'z' ? small : mark;
}

/// Among its kind.
double weight_of(std::size_t code, TrafficModel::Letters letters) {
  if (code >= 0x80 && code < 0xA0) return 0.2;
  if (letters == TrafficModel::Letters::random) return code == 0xDF ? 8 : 1;
  const CodeClass kind = kind_of(code);
  if (kind == small || kind == capital) {
    const auto place = std::string_view{"etaoinsrlhdcumpfgwybvkxjqz"}.find(static_cast<char>(code | 0x20));
    return std::pow(0.87, static_cast<double>(place)) + (kind == small ? 0.01 : 0.1);
  }
  if (code == 0xDF) return 60;
  return std::string_view{".,:!-=%/"}.find(static_cast<char>(code)) != std::string_view::npos ? 12 : 1;
}

}  // namespace

struct TrafficModel::Tables {
  /// Of each code, its CodeClass.
  std::array<std::uint8_t, 256> kinds{};
  std::array<double, 256> instructions{};
  /// Logs: of 256 times a code's share of its kind, of a kind's count with its prior, and of all counts.
  std::array<std::array<double, 256>, 2> within_kind{};
  std::array<std::array<double, kMostCounted + 1>, kKinds> of_kind{};
  std::array<double, kMostCounted + 1> of_all{};
};

const TrafficModel::Tables& TrafficModel::tables() {
  static const Tables made = [] {
    Tables all;
    for (std::size_t code = 0; code < 256; ++code) {
      all.kinds[code] = kind_of(code);
      all.instructions[code] = lcdrig::evidence(false, static_cast<std::uint8_t>(code));
    }
    for (const Letters letters : {Letters::words, Letters::random}) {
      std::array<double, kKinds> sums{};
      for (std::size_t code = 0; code < 256; ++code) sums[all.kinds[code]] += weight_of(code, letters);
      for (std::size_t code = 0; code < 256; ++code)
        all.within_kind[index_of(letters)][code] =
            std::log(256 * weight_of(code, letters) / sums[all.kinds[code]]);
    }
    for (std::size_t count = 0; count <= kMostCounted; ++count) {
      const auto seen = static_cast<double>(count);
      for (std::size_t kind = 0; kind < kKinds; ++kind)
        all.of_kind[kind][count] = std::log(seen + kPrior[kind]);
      all.of_all[count] = std::log(std::accumulate(kPrior.begin(), kPrior.end(), seen));
    }
    return all;
  }();
  return made;
}

TrafficModel::TrafficModel(Letters letters) : tables_(tables()), letters_(letters) {}

double TrafficModel::weigh(bool rs, std::uint8_t byte) const {
  // Some drivers set the address for every row of a custom character.
  if (!rs) return byte == next_row_ && byte >> 6 == 1 ? kGlyphRow : tables_.instructions[byte];
  if (target_ != Target::ddram && byte < 0x20) return kGlyphRow;
  const std::uint8_t kind = tables_.kinds[byte];
  return tables_.within_kind[index_of(letters_)][byte] + tables_.of_kind[kind][counts_[kind]] -
         tables_.of_all[characters_] + (target_ == Target::glyph_rows ? kTextAfterRows : 0);
}

void TrafficModel::take(bool rs, std::uint8_t byte, bool counts) {
  if (counts) evidence_ += weigh(rs, byte);
  if (!rs) {
    if (byte >> 6 == 1) next_row_ = byte;
    if (byte >= 0x40 || (byte >= 1 && byte <= 3))
      target_ = byte >> 6 == 1 ? Target::glyph_rows : Target::ddram;
    return;
  }
  if (target_ != Target::ddram) ++next_row_;
  if (target_ != Target::ddram) target_ = byte < 0x20 ? Target::glyph_rows : Target::text_in_cgram;
  if (counts && target_ != Target::glyph_rows && characters_ < kMostCounted) {
    ++counts_[tables_.kinds[byte]];
    ++characters_;
  }
}

}  // namespace lcdrig

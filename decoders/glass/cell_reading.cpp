#include "decoders/glass/cell_reading.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lcdrig {
namespace {

constexpr Glyph kEven{0x0A, 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A, 0x15};
constexpr Glyph kOdd{0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A};
constexpr std::uint8_t kWholeRow = 0x1F;
constexpr std::array<std::pair<char32_t, Glyph>, 9> kOtherDrawings{{
    {U'7', {0x1F, 0x11, 0x01, 0x02, 0x04, 0x04, 0x04}},
    {U'A', {0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11}},
    {U'A', {0x04, 0x0A, 0x11, 0x11, 0x1F, 0x11, 0x11}},
    {U'D', {0x1E, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1E}},
    {U'Y', {0x11, 0x11, 0x0A, 0x04, 0x04, 0x04, 0x04}},
    {U'[', {0x1C, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1C}},
    {U'g', {0x00, 0x00, 0x0F, 0x11, 0x0F, 0x01, 0x0E}},
    {U'i', {0x04, 0x00, 0x04, 0x0C, 0x04, 0x04, 0x0E}},
    {U'm', {0x00, 0x00, 0x1A, 0x15, 0x15, 0x15, 0x15}},
}};

float mean_of(const CellLevels& levels) {
  return std::accumulate(levels.begin(), levels.end(), 0.0F) / kDotsInACell;
}

CellLevels centred(CellLevels levels) {
  const float mean = mean_of(levels);
  for (float& level : levels) level -= mean;
  return levels;
}

float product(const CellLevels& a, const CellLevels& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0F);
}

bool shows(const Glyph& glyph, int x, int y) {
  return x >= 0 && y >= 0 && x < kDotsAcross && y < kDotsDown && (glyph[index_of(y)] & (0x10 >> x)) != 0;
}

}  // namespace

CellLevels cell_of(const DotMap<float>& levels, int row, int column) {
  CellLevels cell{};
  for (int dot = 0; dot < kDotsAcross * kDotsDown; ++dot)
    cell[index_of(dot)] =
        levels((column * kDotsAcross) + (dot % kDotsAcross), (row * kDotsDown) + (dot / kDotsAcross));
  return cell;
}

CellLevels levels_of(const Glyph& glyph) { return Spill{{0, 0, 0, 0, 1, 0, 0, 0, 0}}(glyph); }

std::optional<Glyph> drawing_of(char32_t wanted) {
  if (wanted == kEvenCheckerboard) return kEven;
  if (wanted == kOddCheckerboard) return kOdd;
  for (int code = 0x20; code <= 0xFF; ++code) {
    if (character(static_cast<std::uint8_t>(code)) == wanted) return glyph(static_cast<std::uint8_t>(code));
  }
  return std::nullopt;
}

std::vector<Glyph> other_drawings_of(char32_t character) {
  std::vector<Glyph> drawings;
  for (const auto& [drawn, drawing] : kOtherDrawings) {
    if (drawn == character) drawings.push_back(drawing);
  }
  return drawings;
}

CellLevels Spill::operator()(const Glyph& glyph) const {
  CellLevels cell{};
  for (int dot = 0; dot < kDotsAcross * kDotsDown; ++dot) {
    for (int near = 0; near < 9; ++near) {
      if (shows(glyph, (dot % kDotsAcross) + (near % 3) - 1, (dot / kDotsAcross) + (near / 3) - 1))
        cell[index_of(dot)] += shares[index_of(near)];
    }
  }
  return cell;
}

Likeness likeness(const CellLevels& seen, const CellLevels& drawn) {
  const CellLevels a = centred(seen), b = centred(drawn);
  const double both = product(a, b), of_seen = product(a, a), of_drawn = product(b, b);
  if (of_seen < 1e-3 || of_drawn < 1e-3) return {mean_of(seen), 0, 0};
  return {mean_of(seen) - (mean_of(drawn) * both / of_drawn), both / of_drawn,
          both / std::sqrt(of_seen * of_drawn)};
}

std::optional<char32_t> character_less_a_column(const CellLevels& seen, const Spill& spill) {
  constexpr double kLeastFit = 0.88, kLeastLead = 0.03;
  std::vector<std::pair<double, char32_t>> fits;
  for (std::uint8_t code = '!'; code < 0x7E; ++code) {
    double best = 0;
    for (int x = 0; x < kDotsAcross; ++x) {
      Glyph rest = glyph(code).value_or(Glyph{});
      for (std::uint8_t& row : rest) row &= static_cast<std::uint8_t>(~(1U << x));
      best = std::max(best, likeness(seen, spill(rest)).correlation);
    }
    fits.emplace_back(best, character(code));
  }
  std::ranges::sort(fits, std::greater{});
  if (fits[0].first < kLeastFit || fits[0].first < fits[1].first + kLeastLead) return std::nullopt;
  return fits[0].second;
}

Typeface::Typeface(const Spill& spill) : spill_(spill) {
  for (int number = 0x20; number < 0xFF; ++number) {
    const auto code = static_cast<std::uint8_t>(number);
    std::optional<Glyph> drawing = glyph(code);
    if (!drawing) continue;
    const double favour = code < 0x7E ? 1 : 0.95;
    if (code != ' ') add(character(code), *drawing, favour);
    drawing->back() = kWholeRow;
    add(character(code), *drawing, favour * 0.97);
  }
  for (const auto& [drawn, drawing] : kOtherDrawings) add(drawn, drawing, 0.97);
  add(kEvenCheckerboard, kEven, 1);
  add(kOddCheckerboard, kOdd, 1);
}

void Typeface::add(char32_t character, const Glyph& glyph, double favour) {
  CellLevels shape = centred(spill_(glyph));
  const auto scale = static_cast<float>(favour) / std::sqrt(product(shape, shape));
  for (float& level : shape) level *= scale;
  letters_.push_back({character, glyph, shape});
}

CellMatch Typeface::nearest(const CellLevels& seen) const {
  const CellLevels shape = centred(seen);
  const Letter* best = &letters_.front();
  float most = 0;
  for (const Letter& letter : letters_) {
    const float alike = product(shape, letter.shape);
    if (alike > most) best = &letter;
    most = std::max(most, alike);
  }
  return {best->character, best->glyph, likeness(seen, spill_(best->glyph))};
}

}  // namespace lcdrig

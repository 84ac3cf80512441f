#include "decoders/glass/photograph.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoders/glass/corner_fit.hpp"
#include "decoders/glass/dot_judge.hpp"
#include "decoders/glass/exposure.hpp"

namespace lcdrig {
namespace {

/// Correlations with a drawing: enough to learn from, and enough to name the character.
constexpr double kClear = 0.85, kLegible = 0.72;
/// In grey levels. Dots that are off often stand out by less.
constexpr double kLeastContrast = 8, kLeastBlock = 20;
/// Assumed, as shares of a good dot's contrast: the errors that make a dot doubtful, wrong, and wholly dead.
constexpr double kDoubtful = 0.5, kWrong = 0.6, kDead = 0.8;
constexpr Glyph kBlock{0x1F, 0x1F, 0x1F, 0x1F, 0x1F, 0x1F, 0x1F, 0x1F};

bool clear(const CellMatch& match) {
  return match.likeness.correlation > kClear && match.likeness.contrast > kLeastContrast;
}

double quantile_of(const CellLevels& levels, double share) {
  return quantile({levels.begin(), levels.end()}, share);
}

}  // namespace

Photograph::Photograph(const Picture& picture, DotGrid grid)
    : grid_(std::move(grid)), negative_(is_negative(picture, grid_)) {
  const DotMap<float> levels = signed_levels(picture, grid_, negative_);
  for (const float ground : grounds_of(picture, grid_)) {
    const int row = static_cast<int>(cells_.size()) / levels.shape.columns;
    const int column = static_cast<int>(cells_.size()) % levels.shape.columns;
    cells_.push_back({row, column, cell_of(levels, row, column), negative_ ? ground : -ground, {}});
  }
  for (int round = 0; round < 2; ++round) {
    read_cells();
    learn_spill();
  }
  read_cells();
  find_contrasts();
  for (Cell& cell : cells_) settle(cell);
}

void Photograph::read_cells() {
  const Typeface typeface(spill_);
  for (Cell& cell : cells_) cell.match = typeface.nearest(cell.levels);
}

/// Least squares over the clear cells, one share at a time.
void Photograph::learn_spill() {
  constexpr std::size_t kOwn = 4;
  // As if a few more dots had shown no error, for a picture with little text.
  constexpr double kInertia = 1e4;
  for (std::size_t turn = 0; turn < 4 * spill_.shares.size(); ++turn) {
    const std::size_t near = turn % spill_.shares.size();
    if (near == kOwn) continue;
    Spill only{{}};
    only.shares[near] = 1;
    double pull = 0, weight = kInertia;
    for (const Cell& cell : cells_) {
      if (!clear(cell.match)) continue;
      const CellLevels drawn = spill_(cell.match.glyph), moved = only(cell.match.glyph);
      const Likeness like = likeness(cell.levels, drawn);
      for (std::size_t dot = 0; dot < kDotsInACell; ++dot) {
        pull += (cell.levels[dot] - like.ground - (like.contrast * drawn[dot])) * like.contrast * moved[dot];
        weight += like.contrast * like.contrast * moved[dot];
      }
    }
    spill_.shares[near] = std::clamp(spill_.shares[near] + static_cast<float>(pull / weight), -0.2F, 0.7F);
  }
}

/// The light varies over the glass, so each cell goes by the clear characters nearest to it.
void Photograph::find_contrasts() {
  constexpr std::size_t kNeighbours = 5;
  double strongest = 0, highest = kLeastBlock;
  for (const Cell& cell : cells_) {
    if (clear(cell.match)) strongest = std::max(strongest, cell.match.likeness.contrast);
    highest = std::max(highest, quantile_of(cell.levels, 0.5) - cell.ground);
  }
  std::vector<const Cell*> clear_cells;
  for (const Cell& cell : cells_) {
    if (clear(cell.match) && cell.match.likeness.contrast > std::max(strongest, highest) / 4)
      clear_cells.push_back(&cell);
  }
  for (Cell& cell : cells_) {
    std::ranges::stable_sort(clear_cells, {}, [&](const Cell* other) {
      return std::hypot(other->column - cell.column, 1.6 * (other->row - cell.row));
    });
    std::vector<double> near;
    for (std::size_t i = 0; i < std::min(kNeighbours, clear_cells.size()); ++i)
      near.push_back(clear_cells[i]->match.likeness.contrast);
    cell.contrast = near.empty() ? highest : quantile(near, 0.5);
  }
}

/// Correlation finds a character in anything. This tells blanks, blocks and strangers from real ones.
void Photograph::settle(Cell& cell) const {
  const Likeness like = cell.match.likeness;
  const double low = quantile_of(cell.levels, 0.1), high = quantile_of(cell.levels, 0.9);
  const double height = quantile_of(cell.levels, 0.5) - cell.ground;
  const bool faint = like.contrast < (clear(cell.match) ? 0.25 : 0.4) * cell.contrast;
  if (height > 0.5 * cell.contrast && low - cell.ground > 0.4 * height && !clear(cell.match)) {
    cell.match = {U'█', kBlock, {}};
  } else if (faint && high - low < 0.6 * cell.contrast) {
    cell.match = {};
  } else if (faint || like.correlation < kLegible) {
    cell.match.character = character_less_a_column(cell.levels, spill_).value_or(kOtherCell);
  }
}

std::vector<std::u32string> Photograph::text() const {
  std::vector<std::u32string> rows(index_of(grid_.centres.shape.rows));
  for (const Cell& cell : cells_) rows[index_of(cell.row)] += cell.match.character;
  return rows;
}

bool Photograph::blank() const {
  return std::ranges::all_of(cells_, [](const Cell& cell) { return cell.match.character == U' '; });
}

bool Photograph::legible() const {
  int shown = 0, known = 0;
  for (const Cell& cell : cells_) {
    if (cell.match.character == U' ') continue;
    ++shown;
    if (cell.match.character == U'█' || clear(cell.match)) ++known;
  }
  return 3 * known >= shown;
}

/// By how much each dot is higher than it should be, as a share of a good dot's contrast.
CellLevels Photograph::errors_in(const Cell& cell, const Glyph& glyph) const {
  const CellLevels drawn = spill_(glyph);
  CellLevels errors{};
  if (glyph == kBlock) {
    const double usual =
        cell.match.glyph == kBlock ? quantile_of(cell.levels, 0.5) : cell.ground + cell.contrast;
    for (std::size_t dot = 0; dot < kDotsInACell; ++dot)
      errors[dot] = static_cast<float>((cell.levels[dot] - usual) / cell.contrast);
    return errors;
  }
  for (std::size_t dot = 0; dot < kDotsInACell; ++dot)
    errors[dot] = static_cast<float>(((cell.levels[dot] - cell.ground) / cell.contrast) - drawn[dot]);
  // Dots that are off differ a little from the glass beside them.
  const auto offset = static_cast<float>(cell.match.glyph == kBlock ? 0 : quantile_of(errors, 0.5));
  for (float& error : errors) error -= offset;
  return errors;
}

std::vector<WrongDot> Photograph::wrong_dots_in(const Cell& cell, Glyph glyph, bool cursor) const {
  if (cursor) glyph.back() = kBlock.back();
  const CellLevels errors = errors_in(cell, glyph), on = levels_of(glyph);
  std::vector<WrongDot> wrong;
  for (int dot = 0; dot < kDotsAcross * kDotsDown; ++dot) {
    const bool should_show = on[index_of(dot)] > 0;
    const double error = should_show ? -errors[index_of(dot)] : errors[index_of(dot)];
    if (error < kDoubtful) continue;
    DotFault kind = error < kDead ? DotFault::weak : DotFault::dead;
    if (!should_show) kind = DotFault::stuck;
    if (error < kWrong) kind = DotFault::borderline;
    wrong.push_back(wrong_dot(grid_, (cell.column * kDotsAcross) + (dot % kDotsAcross),
                              (cell.row * kDotsDown) + (dot / kDotsAcross), kind));
  }
  return wrong;
}

std::vector<WrongDot> Photograph::wrong_dots(const std::vector<std::u32string>& expected) const {
  std::vector<WrongDot> wrong;
  bool cursor_seen = false;
  const bool one_block =
      std::ranges::count_if(cells_, [](const Cell& cell) { return cell.match.glyph == kBlock; }) == 1;
  for (const Cell& cell : cells_) {
    const char32_t wanted = expected[index_of(cell.row)][index_of(cell.column)];
    const std::optional<Glyph> glyph = drawing_of(wanted);
    if (!glyph) continue;
    const bool underlined = cell.match.glyph != kBlock && cell.match.character != kOtherCell &&
                            cell.match.glyph.back() == kBlock.back();
    const bool cursor = underlined && !std::exchange(cursor_seen, true);
    const bool other_rom = std::ranges::any_of(other_drawings_of(wanted), [&](const Glyph& other) {
      return wrong_dots_in(cell, other, cursor).empty();
    });
    const bool blinking = one_block && cell.match.glyph == kBlock && *glyph != kBlock;
    for (WrongDot dot : wrong_dots_in(cell, *glyph, cursor)) {
      if (other_rom || blinking) dot.kind = DotFault::borderline;
      wrong.push_back(dot);
    }
  }
  return wrong;
}

}  // namespace lcdrig

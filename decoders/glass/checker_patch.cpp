#include "decoders/glass/checker_patch.hpp"

#include <numbers>

#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

constexpr int kDotsInCell = kDotsAcross * kDotsDown;
constexpr double kMiddleY = (kDotsDown - 1) / 2.0, kMiddleX = (kDotsAcross - 1) / 2.0;

int sign_of(int x, int y) { return (x + y) % 2 == 0 ? 1 : -1; }

/// The heights of a cell's dots, all positive where it shows the checkerboard that `sign` says.
DotMap<double> heights_in(const Relief& relief, const Projection& projection, int row, int column,
                          double sign) {
  DotMap<double> heights({1, 1});
  for (int y = 0; y < kDotsDown; ++y) {
    for (int x = 0; x < kDotsAcross; ++x) {
      const Pixel at = projection({row, column, 1.0 * y, 1.0 * x});
      if (at.x > 1 && at.y > 1 && at.x < relief.width - 1 && at.y < relief.height - 1)
        heights(x, y) = sign * sign_of(x, y) * value_at(relief, at);
    }
  }
  return heights;
}

}  // namespace

CheckerPatch::CheckerPatch(const Relief& relief, const Projection& start, GlassShape shape)
    : relief_(&relief), projection_(start), shape_(shape), cells_{{0, 0}} {
  const DotMap<double> heights = heights_in(relief, start, 0, 0, 1);
  for (const double height : heights.values) height_ += height / kDotsInCell;
  look_again();
  grow();
}

/// If the cell shows the checkerboard, notes where its dots are.
bool CheckerPatch::look_at(Cell cell) {
  const auto [row, column] = cell;
  const double sign = height_ < 0 ? -1 : 1;
  const DotMap<double> heights = heights_in(*relief_, projection_, row, column, sign);
  double sum = 0, size = 0, squares = 0;
  for (const double height : heights.values) {
    sum += height;
    size += std::abs(height);
    squares += height * height;
  }
  if (sum <= 0.75 * size || sum < 0.12 * kDotsInCell * std::abs(height_)) return false;
  const double least = 0.45 * squares / size;
  const auto alive = std::ranges::count_if(heights.values, [&](double height) { return height > least; });
  if (alive < kDotsDown) return false;
  score_ += sum;
  alive_ += static_cast<int>(alive);

  const Site middle{row, column, kMiddleY, kMiddleX};
  const Pixel across = projection_.across(middle), down = projection_.down(middle);
  const auto lives = [&](int x, int y) {
    return x >= 0 && y >= 0 && x < kDotsAcross && y < kDotsDown && heights(x, y) > least;
  };
  for (int dot = 0; dot < kDotsInCell; ++dot) {
    const int x = dot % kDotsAcross, y = dot / kDotsAcross;
    // Blur draws a dot towards a side where it has no neighbour, so such a dot is a last resort.
    const bool amid = lives(x - 1, y) && lives(x + 1, y) && lives(x, y - 1) && lives(x, y + 1);
    if (!lives(x, y) || (!amid && alive > kDotsInCell - kDotsAcross)) continue;
    const Site site{row, column, 1.0 * y, 1.0 * x};
    const Pixel at = projection_(site);
    // The relief is nearly a sine wave, whose phase is the dot's offset.
    const auto offset = [&](Pixel step) {
      const double slope = value_at(*relief_, at + (step * 0.5)) - value_at(*relief_, at - (step * 0.5));
      return step * (std::atan2(sign * sign_of(x, y) * slope / 2, heights(x, y)) / std::numbers::pi);
    };
    sightings_.push_back({site, at + offset(across) + offset(down), amid ? 1 : 0.02});
  }
  return true;
}

void CheckerPatch::look_again() {
  sightings_.clear();
  score_ = alive_ = 0;
  std::erase_if(cells_, [&](Cell cell) { return !look_at(cell); });
  projection_.fit(sightings_);
}

/// Looks only as far beyond the known cells as the projection can be trusted.
bool CheckerPatch::spread() {
  const Extent known = extent();
  const std::size_t before = cells_.size();
  const int reach = 1 + (known.columns() / 4);
  const auto near = [&](int column) {
    return std::ranges::any_of(cells_, [&](Cell cell) { return std::abs(cell.second - column) <= reach; });
  };
  std::vector<Cell> found;
  for (int column = known.right - shape_.columns; column <= known.left + shape_.columns; ++column) {
    if (!near(column)) continue;
    for (int row = known.top - 1; row <= known.bottom + 1; ++row) {
      if (!cells_.contains({row, column}) && look_at({row, column})) found.emplace_back(row, column);
    }
  }
  cells_.insert(found.begin(), found.end());
  if (!found.empty()) projection_.fit(sightings_);
  return cells_.size() > before;
}

void CheckerPatch::grow() {
  const int most_rounds = shape_.columns + shape_.rows;
  for (int round = 0; round < most_rounds && extent().rows() <= shape_.rows; ++round) {
    const bool grew = spread();
    if (!grew || cells_.size() < 16) look_again();
    if (!grew && !spread()) break;
  }
}

bool CheckerPatch::join(const CheckerPatch& other) {
  if (!other.sound() || (other.height_ < 0) != (height_ < 0)) return false;
  const Extent mine = extent(), theirs = other.extent();
  std::vector<std::pair<double, Cell>> shifts;
  for (int row = mine.bottom - theirs.top - shape_.rows + 1; row < mine.top - theirs.bottom + shape_.rows;
       ++row) {
    for (int column = mine.right - theirs.left - shape_.columns + 1;
         column < mine.left - theirs.right + shape_.columns; ++column)
      shifts.emplace_back(length(projection_({row, column}) - other.projection_({})), Cell{row, column});
  }
  std::ranges::sort(shifts);
  shifts.resize(std::min<std::size_t>(shifts.size(), 6));

  std::optional<CheckerPatch> best;
  double least = (2 * (projection_.misfit(sightings_) + other.projection_.misfit(other.sightings_))) + 0.5;
  for (const auto& [distance, shift] : shifts) {
    CheckerPatch both = *this;
    for (const auto& [row, column] : other.cells_)
      both.cells_.emplace(row + shift.first, column + shift.second);
    for (Sighting seen : other.sightings_) {
      seen.site.row += shift.first;
      seen.site.column += shift.second;
      both.sightings_.push_back(seen);
    }
    for (int round = 0; round < 4; ++round) both.projection_.fit(both.sightings_);
    const double misfit = both.projection_.misfit(both.sightings_);
    if (misfit < least) best = std::move(both);
    least = std::min(least, misfit);
  }
  if (!best) return false;
  *this = std::move(*best);
  grow();
  return true;
}

Projection CheckerPatch::followed_into(const Relief& relief) const {
  CheckerPatch moved = *this;
  moved.relief_ = &relief;
  moved.height_ /= 2;
  for (int round = 0; round < 2; ++round) moved.look_again();
  return moved.cells_.size() * 10 >= cells_.size() * 9 ? moved.projection_ : projection_;
}

CheckerPatch::Extent CheckerPatch::extent() const {
  if (cells_.empty()) return {};
  const auto [left, right] = std::ranges::minmax(cells_, {}, &Cell::second);
  return {cells_.begin()->first, cells_.rbegin()->first, left.second, right.second};
}

bool CheckerPatch::covers(Pixel at) const {
  const double radius = 5 * length(projection_.down({}));
  return std::ranges::any_of(cells_, [&](Cell cell) {
    return length(projection_({cell.first, cell.second, kMiddleY, kMiddleX}) - at) < radius;
  });
}

bool CheckerPatch::sound() const {
  double weight = 0;
  for (const Sighting& seen : sightings_) weight += seen.weight;
  const Extent known = extent();
  return std::ssize(cells_) >= std::min(2, shape_.rows * shape_.columns) && known.rows() <= shape_.rows &&
         known.columns() <= shape_.columns && projection_.misfit(sightings_) < 0.03 * weight;
}

double CheckerPatch::share_alive() const {
  return cells_.empty() ? 0 : alive_ / (kDotsInCell * static_cast<double>(cells_.size()));
}

}  // namespace lcdrig

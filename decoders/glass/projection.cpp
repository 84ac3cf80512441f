#include "decoders/glass/projection.hpp"

#include <limits>

#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

using Terms = Projection::Terms;
constexpr std::size_t kTerms = Projection::kTerms;

enum Term : std::uint8_t {
  origin_x,
  origin_y,
  across_x,
  across_y,
  down_x,
  down_y,
  recede_across,
  recede_down,
  gap_across,
  gap_down,
  barrel,
  barrel_squared,
  lens_x,
  lens_y,
};

/// How far each term is expected to stray from its likely value.
constexpr Terms kSpread{1e4, 1e4, 1e2, 1e2, 1e2, 1e2, 0.002, 0.002, 0.2, 0.2, 0.06, 0.01, 0.003, 0.003};
constexpr double kSightingError = 0.07;

double stiffness(std::size_t term) { return std::pow(kSightingError / kSpread[term], 2); }

/// Gaussian elimination. The matrix is positive definite, so it needs no pivoting.
Terms solve(std::array<Terms, kTerms> matrix, Terms right) {
  for (std::size_t i = 0; i < kTerms; ++i) {
    for (std::size_t below = i + 1; below < kTerms; ++below) {
      const double factor = matrix[i][below] / matrix[i][i];
      for (std::size_t j = below; j < kTerms; ++j) matrix[below][j] -= factor * matrix[i][j];
      right[below] -= factor * right[i];
    }
  }
  for (std::size_t i = kTerms; i-- > 0;) {
    for (std::size_t j = i + 1; j < kTerms; ++j) right[i] -= matrix[i][j] * right[j];
    right[i] /= matrix[i][i];
  }
  return right;
}

double least_pitch(const DotMap<Pixel>& centres) {
  double pitch = std::numeric_limits<double>::max();
  for (int y = 1; y < centres.shape.height(); ++y) {
    for (int x = 1; x < centres.shape.width(); ++x) {
      pitch = std::min(
          {pitch, length(centres(x, y) - centres(x - 1, y)), length(centres(x, y) - centres(x, y - 1))});
    }
  }
  return pitch;
}

}  // namespace

Projection::Projection(Pixel first_dot, Pixel across, Pixel down, Gaps gaps, Pixel middle)
    : terms_{first_dot.x, first_dot.y, across.x, across.y, down.x, down.y, 0, 0, gaps.across, gaps.down},
      likely_(terms_),
      middle_(middle),
      per_radius_(1 / length(middle)) {}

Projection::Projection(const Corners& corners, GlassShape shape, Gaps gaps, Pixel middle)
    : Projection({}, {}, {}, gaps, middle) {
  // Heckbert's mapping of a square to four corners, with the origin then moved to the middle of the first
  // dot.
  const auto& [a, b, c, d] = corners;
  const double width = shape.width() + (gaps.across * (shape.columns - 1));
  const double height = shape.height() + (gaps.down * (shape.rows - 1));
  const Pixel skew = a - b + c - d;
  const double g = cross(skew, d - c) / cross(b - c, d - c);
  const double h = cross(b - c, skew) / cross(b - c, d - c);
  const double depth = 1 + (g / width / 2) + (h / height / 2);
  const Pixel u = ((b * (1 + g)) - a) * (1 / width / depth);
  const Pixel v = ((d * (1 + h)) - a) * (1 / height / depth);
  const Pixel origin = (a * (1 / depth)) + ((u + v) * 0.5);
  const double recede_u = g / width / depth, recede_v = h / height / depth;
  const Pixel across = u - (origin * recede_u), down = v - (origin * recede_v);
  likely_ = terms_ = {origin.x, origin.y, across.x, across.y,    down.x,
                      down.y,   recede_u, recede_v, gaps.across, gaps.down};
}

Pixel Projection::operator()(const Site& site) const {
  const Terms& t = terms_;
  const double u = site.x + (site.column * (kDotsAcross + t[gap_across]));
  const double v = site.y + (site.row * (kDotsDown + t[gap_down]));
  const double nearness = 1 / std::max(1 + (u * t[recede_across]) + (v * t[recede_down]), 0.05);
  const Pixel ideal =
      Pixel{t[origin_x], t[origin_y]} +
      (((Pixel{t[across_x], t[across_y]} * u) + (Pixel{t[down_x], t[down_y]} * v)) * nearness);
  // The lens terms allow for an axis that misses the middle, as in a cropped picture.
  const Pixel out = ideal - middle_, lens{t[lens_x], t[lens_y]};
  const double square = inner(out, out) * per_radius_ * per_radius_;
  const double swell =
      (square * (t[barrel] + (square * t[barrel_squared]))) + (2 * inner(out, lens) * per_radius_);
  return ideal + (out * swell) + (lens * (inner(out, out) * per_radius_));
}

Pixel Projection::across(const Site& site) const {
  return (*this)({site.row, site.column, site.y, site.x + 0.5}) -
         (*this)({site.row, site.column, site.y, site.x - 0.5});
}

Pixel Projection::down(const Site& site) const {
  return (*this)({site.row, site.column, site.y + 0.5, site.x}) -
         (*this)({site.row, site.column, site.y - 0.5, site.x});
}

void Projection::fit(std::span<const Sighting> sightings) {
  constexpr double kNudge = 1e-7;
  std::vector<Projection> nudged(kTerms, *this);
  std::array<Terms, kTerms> normal{};
  Terms right{};
  for (std::size_t i = 0; i < kTerms; ++i) {
    nudged[i].terms_[i] += kNudge;
    normal[i][i] = stiffness(i);
    right[i] = stiffness(i) * (likely_[i] - terms_[i]);
  }
  const double per_dot = 1 / length(across({}));
  for (const Sighting& seen : sightings) {
    const Pixel at = (*this)(seen.site), error = (seen.at - at) * per_dot;
    std::array<Pixel, kTerms> slope;
    for (std::size_t i = 0; i < kTerms; ++i) slope[i] = (nudged[i](seen.site) - at) * (per_dot / kNudge);
    for (std::size_t i = 0; i < kTerms; ++i) {
      const Pixel weighted = slope[i] * seen.weight;
      right[i] += inner(weighted, error);
      for (std::size_t j = i; j < kTerms; ++j) normal[i][j] += inner(weighted, slope[j]);
    }
  }
  const Terms step = solve(normal, right);
  if (!std::ranges::all_of(step, [](double by) { return std::isfinite(by); })) return;
  for (std::size_t i = 0; i < kTerms; ++i) terms_[i] += step[i];
}

double Projection::misfit(std::span<const Sighting> sightings) const {
  const double pitch = length(across({}));
  double sum = 0;
  for (const Sighting& seen : sightings)
    sum += seen.weight * std::pow(length(seen.at - (*this)(seen.site)) / pitch, 2);
  for (std::size_t i = 0; i < kTerms; ++i) sum += stiffness(i) * std::pow(likely_[i] - terms_[i], 2);
  return sum;
}

DotGrid Projection::grid(GlassShape shape, Site first, bool turned, double scale) const {
  const auto place = [&](int row, int column, double y, double x) {
    return (*this)({first.row + row, first.column + column, y, x}) * scale;
  };
  const int bottom = shape.rows - 1, right = shape.columns - 1;
  constexpr double kNear = -0.5, kRight = kDotsAcross - 0.5, kBottom = kDotsDown - 0.5;
  DotGrid grid{DotMap<Pixel>(shape),
               {place(0, 0, kNear, kNear), place(0, right, kNear, kRight),
                place(bottom, right, kBottom, kRight), place(bottom, 0, kBottom, kNear)}};
  for (int y = 0; y < shape.height(); ++y) {
    for (int x = 0; x < shape.width(); ++x)
      grid.centres(x, y) = place(y / kDotsDown, x / kDotsAcross, y % kDotsDown, x % kDotsAcross);
  }
  grid.pitch = least_pitch(grid.centres);
  if (turned) {
    std::ranges::reverse(grid.centres.values);
    std::ranges::rotate(grid.corners, grid.corners.begin() + 2);
  }
  return grid;
}

}  // namespace lcdrig

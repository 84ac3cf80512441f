#include "decoders/glass/corner_fit.hpp"

#include <numeric>

#include "decoders/base/error.hpp"
#include "decoders/glass/plane.hpp"
#include "decoders/glass/projection.hpp"

namespace lcdrig {
namespace {

constexpr double kLeastPitch = 1.5;

/// Corrections, all in dots: x and y of each corner, the two gaps, and four ways in which a lens bends the
/// rows.
using Tweaks = std::array<double, 14>;
constexpr std::size_t kGapAcross = 8, kGapDown = 9, kSag = 10, kBulge = 11, kSlide = 12, kSqueeze = 13;
constexpr Gaps kUsualGaps{1, 0.7};

Pixel middle_of(const Picture& picture) { return {picture.width / 2.0, picture.height / 2.0}; }

/// How far perspective moves the middle of the glass from the mean of its corners.
Pixel foreshortening(const Corners& at) {
  const Pixel falling = at[2] - at[0], rising = at[3] - at[1];
  const Pixel middle = at[0] + (falling * (cross(at[1] - at[0], rising) / cross(falling, rising)));
  return middle - ((at[0] + at[1] + at[2] + at[3]) * 0.25);
}

/// The mean brightness just outside a cell: in the gaps, where it has neighbours.
double surround(const Picture& picture, const DotMap<Pixel>& at, int left, int top) {
  const auto beyond = [&](int x, int y, int dx, int dy) {
    const bool neighbour =
        x + dx >= 0 && y + dy >= 0 && x + dx < at.shape.width() && y + dy < at.shape.height();
    return value_at(picture, neighbour ? (at(x, y) + at(x + dx, y + dy)) * 0.5
                                       : at(x, y) + ((at(x, y) - at(x - dx, y - dy)) * 0.9));
  };
  double sum = 0;
  for (const int y : {top + 1, top + 3, top + 4, top + 6})
    sum += beyond(left, y, -1, 0) + beyond(left + kDotsAcross - 1, y, 1, 0);
  for (const int x : {left + 1, left + 3})
    sum += beyond(x, top, 0, -1) + beyond(x, top + kDotsDown - 1, 0, 1);
  return sum / 12;
}

/// The directions to search in: each tweak alone, each edge, and the whole.
std::vector<Tweaks> all_moves() {
  std::vector<Tweaks> moves{{1, 0, 1, 0, 1, 0, 1, 0}, {0, 1, 0, 1, 0, 1, 0, 1}, {1, 0, 0, 0, 0, 0, 1, 0},
                            {0, 0, 1, 0, 1, 0, 0, 0}, {0, 1, 0, 1, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 1, 0, 1},
                            {0, 1, 0, 0, 0, 0, 0, 1}, {0, 0, 0, 1, 0, 1, 0, 0}};
  for (std::size_t i = Tweaks{}.size(); i-- > 0;) moves.emplace_back()[i] = 1;
  return moves;
}

/// Moves of an end, of a half or of the middle, that leave the rest nearly where it is.
std::vector<Tweaks> all_jumps() {
  std::vector<Tweaks> jumps;
  for (const std::size_t axis : {0U, 1U}) {
    for (const std::size_t corner : {0U, 1U}) {
      for (const double middle : {-0.5, 0.0, 0.5}) {
        Tweaks& jump = jumps.emplace_back();
        jump[(2 * corner) + axis] = jump[(2 * (3 - corner)) + axis] = 1;
        jump[axis == 0 ? kSlide : kSag] = middle;
      }
    }
  }
  for (const std::size_t bend : {kSag, kSlide, kSqueeze}) jumps.emplace_back()[bend] = 1;
  return jumps;
}

Tweaks moved(Tweaks from, const Tweaks& move, double by) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += move[i] * by;
  return from;
}

struct Trial {
  Tweaks tweaks{};
  bool negative = false;
  double merit = 0;
};

class CornerFit {
 public:
  CornerFit(const Picture& picture, const Corners& corners, GlassShape shape)
      : picture_(picture),
        corners_(corners),
        shape_(shape),
        pitch_(Projection(corners, shape, kUsualGaps, middle_of(picture)).grid(shape).pitch),
        play_(std::max(0.4, 1 / pitch_)),
        slide_play_(std::max(0.6, 0.5 * shape.width() / (shape.height() * pitch_))) {}

  /// A corner may be half a dot off, where the search could settle one dot away. So it starts several times.
  CornersFitted run() {
    constexpr std::size_t kStarts = 3;
    std::vector<Trial> trials = starts();
    std::ranges::stable_sort(trials, std::greater{}, &Trial::merit);
    trials.resize(kStarts);
    for (Trial& trial : trials) {
      for (const double step : {0.35, 0.25, 0.15}) descend(trial, step);
    }
    Trial best = std::ranges::max(trials, {}, &Trial::merit);
    descend(best, 0.15);
    for (int round = 0; round < 3 && jump(best); ++round) descend(best, 0.15);
    for (const double step : {0.15, 0.1, 0.1, 0.05, 0.05}) descend(best, step);
    return {grid(best.tweaks), best.merit + strain(best.tweaks, kGapAcross)};
  }

 private:
  [[nodiscard]] DotGrid grid(const Tweaks& by) const {
    Corners shifted = corners_;
    for (std::size_t i = 0; i < shifted.size(); ++i)
      shifted[i] = shifted[i] + (Pixel{by[2 * i], by[(2 * i) + 1]} * pitch_);
    const Projection flat(shifted, shape_,
                          {kUsualGaps.across + by[kGapAcross], kUsualGaps.down + by[kGapDown]},
                          middle_of(picture_));
    DotGrid bent = flat.grid(shape_);
    const Site middle{shape_.rows / 2, shape_.columns / 2};
    const Pixel across = flat.across(middle), down = flat.down(middle);
    // A corner that moves up by a pixel slides the middle by several. Undoing that keeps the tweaks
    // independent.
    const double slide = by[kSlide] - (inner(foreshortening(shifted) - foreshortening(corners_), across) /
                                       inner(across, across));
    for (int y = 0; y < shape_.height(); ++y) {
      for (int x = 0; x < shape_.width(); ++x) {
        const double s = (2.0 * x / (shape_.width() - 1)) - 1, t = (2.0 * y / (shape_.height() - 1)) - 1;
        const Pixel bend =
            (down * (by[kSag] + (by[kBulge] * t))) + (across * (slide + (by[kSqueeze] * 2.6 * s)));
        bent.centres(x, y) = bent.centres(x, y) + (bend * (1 - (s * s)));
      }
    }
    return bent;
  }

  /// How much the cells look like characters or full blocks. With `rematch`, it first takes the nearest
  /// characters.
  double merit(const Tweaks& by, bool negative, bool rematch) {
    const DotGrid tried = grid(by);
    const double sign = negative ? 1 : -1;
    DotMap<float> levels(shape_);
    std::ranges::transform(tried.centres.values, levels.values.begin(), [&](Pixel at) {
      const Pixel aside{0.15 * pitch_, 0.15 * pitch_};
      return static_cast<float>(sign * (value_at(picture_, at - aside) + value_at(picture_, at + aside)) / 2);
    });
    drawn_.resize(index_of(shape_.rows * shape_.columns));
    double sum = 1;
    for (int cell = 0; cell < std::ssize(drawn_); ++cell) {
      const int row = cell / shape_.columns, column = cell % shape_.columns;
      const CellLevels seen = cell_of(levels, row, column);
      if (rematch) drawn_[index_of(cell)] = Spill{}(typeface_.nearest(seen).glyph);
      const Likeness like = likeness(seen, drawn_[index_of(cell)]);
      const double mean = std::accumulate(seen.begin(), seen.end(), 0.0) / kDotsInACell;
      const double square = std::inner_product(seen.begin(), seen.end(), seen.begin(), 0.0) / kDotsInACell;
      const double as_block =
          mean - std::sqrt(std::max(square - (mean * mean), 0.0)) -
          (sign * surround(picture_, tried.centres, column * kDotsAcross, row * kDotsDown));
      sum += std::pow(std::max({like.contrast * like.correlation * like.correlation, as_block, 0.0}), 2);
    }
    return std::log(sum) - strain(by, by.size());
  }

  /// The price of the first so many tweaks. Where the cells are blank nothing else holds the grid in place.
  [[nodiscard]] double strain(const Tweaks& by, std::size_t count) const {
    double squares = 0;
    for (std::size_t i = 0; i < count; ++i) squares += std::pow(by[i] / play_of(i), 2);
    return 0.01 * squares;
  }

  [[nodiscard]] double play_of(std::size_t tweak) const {
    if (tweak == kSlide) return slide_play_;
    return tweak < kGapAcross ? play_ : 0.6;
  }

  /// Tries one tweak at each of `values`, and keeps the best.
  void scan(Trial& trial, std::size_t tweak, const std::vector<double>& values) {
    for (const double value : values) {
      Tweaks tried = trial.tweaks;
      tried[tweak] = value;
      const double found = merit(tried, trial.negative, true);
      if (found > trial.merit) trial = {tried, trial.negative, found};
    }
  }

  /// For each polarity and each shift of the whole, the best perspective and gaps.
  std::vector<Trial> starts() {
    std::vector<double> slides{0};
    for (int step = 1; step <= std::min(4 * slide_play_, 12.0); ++step)
      slides.insert(slides.end(), {step * 0.5, step * -0.5});
    std::vector<Trial> trials;
    for (int start = 0; start < 18; ++start) {
      const int right = (start % 3) - 1, down = ((start / 3) % 3) - 1;
      Trial trial{moved(moved({}, moves_[0], right * 0.8 * play_), moves_[1], down * 0.8 * play_), start >= 9,
                  -1e9};
      scan(trial, kSlide, slides);
      for (const std::size_t gap : {kGapDown, kGapAcross}) scan(trial, gap, {-0.4, 0.4, 0.8});
      trials.push_back(trial);
    }
    return trials;
  }

  /// Frees a part of the grid that has settled on the wrong dots. False if no jump leads to a better fit.
  bool jump(Trial& best) {
    constexpr std::size_t kFollowed = 4;
    std::vector<Trial> jumps;
    for (const Tweaks& move : all_jumps()) {
      for (const double by : {-1.0, -0.6, 0.6, 1.0}) {
        const Tweaks tried = moved(best.tweaks, move, by);
        jumps.push_back({tried, best.negative, merit(tried, best.negative, true)});
      }
    }
    std::ranges::stable_sort(jumps, std::greater{}, &Trial::merit);
    jumps.resize(kFollowed);
    for (Trial& trial : jumps) {
      for (const double step : {0.3, 0.2, 0.15}) descend(trial, step);
    }
    const double before = best.merit;
    jumps.push_back(best);
    best = std::ranges::max(jumps, {}, &Trial::merit);
    return best.merit > before + 0.02;
  }

  void descend(Trial& trial, double step) {
    trial.merit = merit(trial.tweaks, trial.negative, true);
    for (const Tweaks& move : moves_) {
      for (const double by : {step, -step}) {
        const Tweaks tried = moved(trial.tweaks, move, by);
        const double found = merit(tried, trial.negative, false);
        if (found <= trial.merit) continue;
        trial = {tried, trial.negative, found};
        break;
      }
    }
  }

  const Picture& picture_;
  Corners corners_;
  GlassShape shape_;
  double pitch_;
  /// How far a corner is likely to be off, in dots.
  double play_;
  /// The same for the middle of a row, which the corners fix the less the longer and lower the glass is.
  double slide_play_;
  Typeface typeface_{Spill{}};
  std::vector<Tweaks> moves_ = all_moves();
  std::vector<CellLevels> drawn_;
};

}  // namespace

void check_corners(const Picture& picture, const Corners& corners, GlassShape shape) {
  constexpr double kMargin = 2;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Pixel at = corners[i], next = corners[(i + 1) % 4], after = corners[(i + 2) % 4];
    if (at.x < -kMargin || at.y < -kMargin || at.x > picture.width + kMargin ||
        at.y > picture.height + kMargin) {
      throw InputError("corner " + std::to_string(i + 1) + " is outside the picture, which is " +
                       std::to_string(picture.width) + " by " + std::to_string(picture.height) + " pixels");
    }
    if (cross(next - at, after - next) <= 0)
      throw InputError("the corners must go clockwise from the top left");
  }
  if (Projection(corners, shape, kUsualGaps, middle_of(picture)).grid(shape).pitch < kLeastPitch)
    throw InputError("the corners leave less than 1.5 pixels for a dot");
}

CornersFitted fit_corners(const Picture& picture, const Corners& corners, GlassShape shape) {
  return CornerFit(picture, corners, shape).run();
}

std::vector<float> grounds_of(const Picture& picture, const DotGrid& grid) {
  const DotMap<Pixel>& at = grid.centres;
  std::vector<float> grounds;
  for (int top = 0; top < at.shape.height(); top += kDotsDown) {
    for (int left = 0; left < at.shape.width(); left += kDotsAcross) {
      const int right = left + kDotsAcross - 1;
      std::vector<float> beside;
      for (int y = top; y < top + kDotsDown; ++y) {
        const Pixel step = at(left + 1, y) - at(left, y);
        beside.push_back(
            value_at(picture, left > 0 ? (at(left, y) + at(left - 1, y)) * 0.5 : at(left, y) - step));
        beside.push_back(value_at(picture, right + 1 < at.shape.width()
                                               ? (at(right, y) + at(right + 1, y)) * 0.5
                                               : at(right, y) + step));
      }
      std::ranges::sort(beside);
      grounds.push_back(beside[beside.size() / 2]);
    }
  }
  return grounds;
}

bool is_negative(const Picture& picture, const DotGrid& grid) {
  const DotMap<float> levels = sample_dots(picture, grid);
  const std::vector<float> grounds = grounds_of(picture, grid);
  double skew = 0;
  for (int cell = 0; cell < std::ssize(grounds); ++cell) {
    for (const float level : cell_of(levels, cell / levels.shape.columns, cell % levels.shape.columns))
      skew += std::pow(level - grounds[index_of(cell)], 3);
  }
  return skew > 0;
}

DotMap<float> signed_levels(const Picture& picture, const DotGrid& grid, bool negative) {
  DotMap<float> levels = sample_dots(picture, grid);
  for (float& level : levels.values) level = negative ? level : -level;
  return levels;
}

}  // namespace lcdrig

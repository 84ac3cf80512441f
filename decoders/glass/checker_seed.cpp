#include "decoders/glass/checker_seed.hpp"

#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

constexpr int kReach = 8;
/// In grey levels. Less is lost in the rounding of a JPEG.
constexpr float kFaintest = 1;
constexpr std::size_t kMostPeaks = 8000;

struct Peak {
  int x = 0, y = 0;
  float height = 0;
};

/// Peaks and pits alike, the highest only.
std::vector<Peak> peaks_of(const Relief& relief) {
  std::vector<Peak> peaks;
  for (int y = 1; y + 1 < relief.height; ++y) {
    for (int x = 1; x + 1 < relief.width; ++x) {
      const float here = relief.at(x, y);
      if (std::abs(here) < kFaintest) continue;
      const auto rise = [&](int dx, int dy) { return (here - relief.at(x + dx, y + dy)) * here; };
      if (rise(-1, 0) > 0 && rise(1, 0) >= 0 && rise(0, -1) > 0 && rise(0, 1) >= 0 && rise(-1, -1) > 0 &&
          rise(1, 1) >= 0 && rise(1, -1) > 0 && rise(-1, 1) >= 0)
        peaks.push_back({x, y, here});
    }
  }
  if (peaks.size() > kMostPeaks) {
    std::ranges::nth_element(peaks, peaks.begin() + kMostPeaks, std::greater{},
                             [](const Peak& peak) { return std::abs(peak.height); });
    peaks.resize(kMostPeaks);
  }
  return peaks;
}

/// The top of the parabolas through a peak and its neighbours.
Pixel summit(const Relief& relief, int x, int y) {
  const auto offset = [&](int dx, int dy) {
    const double before = relief.at(x - dx, y - dy), after = relief.at(x + dx, y + dy);
    return (before - after) / (2 * (before + after - (2 * relief.at(x, y))));
  };
  return {x + 0.5 + offset(1, 0), y + 0.5 + offset(0, 1)};
}

/// `tops` is 0 but at the peaks.
std::optional<Seed> seed_at(const Relief& relief, const Relief& tops, const Peak& peak) {
  const Pixel at = summit(relief, peak.x, peak.y);
  std::vector<Pixel> opposite;
  for (int y = std::max(peak.y - kReach, 0); y <= std::min(peak.y + kReach, tops.height - 1); ++y) {
    for (int x = std::max(peak.x - kReach, 0); x <= std::min(peak.x + kReach, tops.width - 1); ++x) {
      if (tops.at(x, y) * peak.height < -0.4F * peak.height * peak.height)
        opposite.push_back(summit(relief, x, y) - at);
    }
  }
  if (opposite.size() < 4) return {};
  std::ranges::sort(opposite, {}, [](Pixel to) { return inner(to, to); });
  // The four nearest must be two pairs that face each other.
  std::sort(opposite.begin() + 1, opposite.begin() + 4,
            [&](Pixel a, Pixel b) { return length(a + opposite[0]) < length(b + opposite[0]); });
  Seed seed{at + ((opposite[0] + opposite[1] + opposite[2] + opposite[3]) * 0.2),
            (opposite[0] - opposite[1]) * 0.5, (opposite[2] - opposite[3]) * 0.5, std::abs(peak.height)};
  if (cross(seed.first, seed.second) < 0) std::swap(seed.first, seed.second);
  const double first = length(seed.first), second = length(seed.second), shorter = std::min(first, second);
  const double lopsided = std::max(length(opposite[0] + opposite[1]), length(opposite[2] + opposite[3]));
  if (shorter < 2.5 || lopsided > 0.25 * shorter || cross(seed.first, seed.second) < 0.8 * first * second)
    return {};
  for (int i = -1; i <= 1; ++i) {
    for (int j = -1; j <= 1; ++j) {
      const float value = value_at(relief, seed.at + (seed.first * i) + (seed.second * j));
      seed.strength = std::min(seed.strength, ((i + j) % 2 == 0) == (peak.height > 0) ? value : -value);
    }
  }
  if (seed.strength < 0.4F * std::abs(peak.height)) return {};
  return seed;
}

/// The relief along a line of dots through a seed, with the seed's own height at 1.
class Profile {
 public:
  static constexpr int kDots = 13, kSteps = 16;

  Profile(const Relief& relief, Pixel at, Pixel along, Pixel aside) {
    const auto read = [&](Pixel direction, double dots) {
      const Pixel on = at + (direction * dots);
      if (on.x < 0 || on.y < 0 || on.x > relief.width || on.y > relief.height) return 0.0F;
      return value_at(relief, on) - ((value_at(relief, on + aside) + value_at(relief, on - aside)) / 2);
    };
    // The line that runs through the middles of the dots swings most.
    float most = -1;
    for (int turn = -8; turn <= 8; ++turn) {
      const Pixel direction = along + (aside * (turn * 0.012));
      float swing = 0;
      for (int i = -3 * kDots; i <= 3 * kDots; ++i) swing += std::abs(read(direction, i / 3.0));
      if (swing > most) step = direction;
      most = std::max(most, swing);
    }
    const float own = read(step, 0);
    for (int i = -kDots * kSteps; i <= kDots * kSteps; ++i)
      values_.push_back(read(step, static_cast<double>(i) / kSteps) / own);
  }

  [[nodiscard]] float at(double dots) const {
    // In half steps, as this is the search's inner loop and std::lround is slow.
    return values_[(static_cast<std::size_t>((dots + kDots) * 2 * kSteps) + 1) / 2];
  }

  Pixel step;

 private:
  std::vector<float> values_;
};

/// Cells along a profile: the seed is dot `index` of one, and lies `offset` from where it was seen.
struct Rhythm {
  int index = 0;
  double pitch = 1, gap = 1, offset = 0, score = 0;
};

double score_of(const Profile& profile, const Rhythm& rhythm, int dots) {
  // A cell counts only if it is mostly there, which marks where the glass ends.
  constexpr double kPriceOfADot = 0.3;
  double score = 0;
  for (int cell = -2; cell <= 2; ++cell) {
    double sum = 0;
    for (int dot = 0; dot < dots; ++dot) {
      const double place =
          rhythm.offset + (rhythm.pitch * (dot - rhythm.index + (cell * (dots + rhythm.gap))));
      if (std::abs(place) >= Profile::kDots) continue;
      // Fading towards the ends keeps a rhythm from gaining by one more dot in reach.
      const double weight = std::min((Profile::kDots - std::abs(place)) / 3, 1.0);
      sum +=
          weight * (((dot + rhythm.index) % 2 == 0 ? profile.at(place) : -profile.at(place)) - kPriceOfADot);
    }
    score += std::max(sum, 0.0);
  }
  return score;
}

Rhythm rhythm_of(const Profile& profile, int dots) {
  Rhythm best;
  for (int index = 0; index < dots; ++index) {
    for (int pitch = -5; pitch <= 5; ++pitch) {
      for (int gap = 0; gap <= 15; ++gap) {
        for (const double offset : {0.0, -0.1, 0.1}) {
          Rhythm tried{index, 1 + (pitch * 0.02), 0.15 + (gap * 0.11), offset};
          tried.score = score_of(profile, tried, dots);
          if (tried.score > best.score) best = tried;
        }
      }
    }
  }
  return best;
}

}  // namespace

std::vector<Seed> find_seeds(const Relief& relief) {
  const std::vector<Peak> peaks = peaks_of(relief);
  Relief tops(relief.width, relief.height);
  for (const Peak& peak : peaks) tops.values[tops.index(peak.x, peak.y)] = peak.height;
  std::vector<Seed> seeds;
  for (const Peak& peak : peaks) {
    if (const std::optional<Seed> seed = seed_at(relief, tops, peak)) seeds.push_back(*seed);
  }
  std::ranges::stable_sort(seeds, std::greater{}, &Seed::strength);
  return seeds;
}

Projection cell_round(const Relief& relief, const Seed& seed, Pixel along) {
  const Profile first(relief, seed.at, seed.first, seed.second),
      second(relief, seed.at, seed.second, seed.first);
  Rhythm x = rhythm_of(first, kDotsAcross), y = rhythm_of(second, kDotsDown);
  Pixel across = first.step, down = second.step;
  const Rhythm other_x = rhythm_of(second, kDotsAcross), other_y = rhythm_of(first, kDotsDown);
  if (other_x.score + other_y.score > x.score + y.score) {
    x = other_x;
    y = other_y;
    std::swap(across, down);
  }
  const Pixel at = seed.at + (across * x.offset) + (down * y.offset);
  if (inner(across, along) < 0) {
    x.pitch = -x.pitch;
    x.index = kDotsAcross - 1 - x.index;
  }
  across = across * x.pitch;
  if (cross(across, down) < 0) {
    y.pitch = -y.pitch;
    y.index = kDotsDown - 1 - y.index;
  }
  down = down * y.pitch;
  return {at - (across * x.index) - (down * y.index),
          across,
          down,
          {x.gap, y.gap},
          {relief.width / 2.0, relief.height / 2.0}};
}

}  // namespace lcdrig

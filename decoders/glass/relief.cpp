#include "decoders/glass/relief.hpp"

#include "decoders/glass/plane.hpp"

namespace lcdrig {
namespace {

template <class Image>
Relief shrunk(const Image& image, int factor) {
  Relief small(std::max(image.width / factor, 1), std::max(image.height / factor, 1));
  if (image.width < factor || image.height < factor) return small;
  const float share = 1.0F / static_cast<float>(factor * factor);
  for (int y = 0; y < small.height * factor; ++y) {
    float* row = &small.values[small.index(0, y / factor)];
    for (int part = 0; part < factor; ++part) {
      for (int x = 0; x < small.width; ++x)
        row[x] += share * static_cast<float>(image.at((x * factor) + part, y));
    }
  }
  return small;
}

float binomial(float a, float b, float c, float d, float e) { return (a + e + (4 * (b + d)) + (6 * c)) / 16; }

}  // namespace

Relief relief_of(const Picture& picture, int shrink) { return shrunk(picture, shrink); }

Relief halved(const Relief& relief) { return shrunk(relief, 2); }

Relief difference(const Relief& first, const Relief& second) {
  Relief result(std::min(first.width, second.width), std::min(first.height, second.height));
  double first_sum = 1, second_sum = 1;
  for (int y = 0; y < result.height; y += 3) {
    for (int x = 0; x < result.width; ++x) {
      first_sum += first.at(x, y);
      second_sum += second.at(x, y);
    }
  }
  const auto gain = static_cast<float>(first_sum / second_sum);
  for (int y = 0; y < result.height; ++y) {
    for (int x = 0; x < result.width; ++x)
      result.values[result.index(x, y)] = first.at(x, y) - (gain * second.at(x, y));
  }
  return result;
}

Relief smoothed(const Relief& relief) {
  Relief result(relief.width, relief.height);
  const auto width = static_cast<std::size_t>(relief.width);
  std::vector<float> line(width + 4);
  for (int y = 0; y < relief.height; ++y) {
    const auto row = [&](int by) {
      return &relief.values[relief.index(0, std::clamp(y + by, 0, relief.height - 1))];
    };
    const float *a = row(-2), *b = row(-1), *c = row(0), *d = row(1), *e = row(2);
    for (std::size_t x = 0; x < width; ++x) line[x + 2] = binomial(a[x], b[x], c[x], d[x], e[x]);
    line[0] = line[1] = line[2];
    line[width + 3] = line[width + 2] = line[width + 1];
    float* out = &result.values[result.index(0, y)];
    for (std::size_t x = 0; x < width; ++x)
      out[x] = binomial(line[x], line[x + 1], line[x + 2], line[x + 3], line[x + 4]);
  }
  return result;
}

Relief band_passed(const Relief& relief) {
  Relief result = smoothed(relief);
  const Relief light = smoothed(shrunk(relief, 4));
  // The light changes so slowly that one value serves four pixels.
  for (int y = 0; y + 1 < result.height; y += 2) {
    for (int x = 0; x + 1 < result.width; x += 2) {
      const float level = value_at(light, {(x + 1) / 4.0, (y + 1) / 4.0});
      for (const std::size_t at : {result.index(x, y), result.index(x, y + 1)}) {
        result.values[at] -= level;
        result.values[at + 1] -= level;
      }
    }
  }
  return result;
}

}  // namespace lcdrig

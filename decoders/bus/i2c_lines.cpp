#include "decoders/bus/i2c_lines.hpp"

#include <algorithm>

#include "decoders/i2c/backpack.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kMostI2cEdges = 200'000;

/// How many transfers go to an expander, less a penalty for each irregularity.
std::int64_t score_as_i2c(std::span<const Edge> edges, std::size_t sda, std::size_t scl) {
  std::int64_t transfers = 0;
  I2cDecoder decoder{
      {}, [&](const I2cByte& byte) { transfers += byte.position == 0 && is_expander(byte.address) ? 1 : 0; }};
  std::vector<Edge> pair;
  for (const Edge& edge : edges) {
    const std::uint32_t high = edge.levels | edge.undefined;
    const std::uint32_t levels = ((high >> sda) & 1U) | (((high >> scl) & 1U) << 1);
    if (pair.empty() || pair.back().levels != levels) pair.push_back({edge.time, levels, 0});
  }
  decoder.add(pair);
  return transfers - (4 * static_cast<std::int64_t>(decoder.irregularities()));
}

}  // namespace

std::optional<I2cChannels> find_i2c_lines(Capture& capture, I2cChannels known) {
  if (known.sda && known.scl) return known;
  Selection selection;
  for (std::size_t i = 0; i < std::min<std::size_t>(capture.info().channels.size(), 32); ++i)
    selection.emplace_back(i);
  std::vector<Edge> edges;
  std::uint32_t active = 0;
  capture.read(selection, [&](std::span<const Edge> block) {
    edges.insert(edges.end(), block.begin(), block.end());
    for (const Edge& edge : block) active |= edge.levels ^ edges.front().levels;
    return edges.size() < kMostI2cEdges;
  });
  std::optional<I2cChannels> found;
  std::int64_t best = 0;
  for (std::size_t sda = 0; sda < selection.size(); ++sda) {
    for (std::size_t scl = 0; scl < selection.size(); ++scl) {
      if (sda == scl || ((active >> sda) & (active >> scl) & 1U) == 0 || known.sda.value_or(sda) != sda ||
          known.scl.value_or(scl) != scl)
        continue;
      if (const std::int64_t score = score_as_i2c(edges, sda, scl); score > best) {
        best = score;
        found = I2cChannels{sda, scl, known.address};
      }
    }
  }
  return found;
}

}  // namespace lcdrig

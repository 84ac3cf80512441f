#include "decoders/capture/sample_scanner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "decoders/base/error.hpp"

namespace lcdrig {
namespace {

constexpr int kFractionBits = 40;
static_assert(std::endian::native == std::endian::little, "samples are loaded as little-endian words");

std::uint64_t load(const std::uint8_t* bytes, std::size_t size) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, size);
  return word;
}

#ifdef __x86_64__
/// The selected bits in which 32 bytes differ from those one sample earlier.
[[gnu::target("avx2")]] __m256i changes(const std::uint8_t* at, std::size_t unit, __m256i mask) {
  const __m256i now = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  const __m256i before = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at - unit));
  return (now ^ before) & mask;
}

/// One bit a byte, set where the byte is not zero.
[[gnu::target("avx2")]] std::uint64_t nonzero_bytes(__m256i bytes) {
  return ~static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())));
}
#endif

}  // namespace

SampleClock::SampleClock(Hertz rate)
    : period_(static_cast<Wide>(std::ldexp(1e12L / rate.value, kFractionBits))),
      most_samples_(static_cast<std::uint64_t>(Seconds{kLongestCapture}.count() * rate.value)) {}

Picos SampleClock::time(std::uint64_t sample) const {
  if (sample > most_samples_)
    throw InputError("the capture is longer than 50 days: is its sample rate right?");
  return Picos{
      static_cast<std::int64_t>(((sample * period_) + (Wide{1} << (kFractionBits - 1))) >> kFractionBits)};
}

std::uint64_t SampleClock::sample_at(Picos time) const {
  if (time <= 0s) return 0;
  // Half a picosecond is taken off because `time` rounds.
  const Wide scaled = (static_cast<Wide>(time.count()) << kFractionBits) - (Wide{1} << (kFractionBits - 1));
  return static_cast<std::uint64_t>((scaled + period_ - 1) / period_);
}

SampleScanner::SampleScanner(std::size_t unit, Hertz rate, const Selection& selection, Routine routine)
    : unit_(unit), clock_(rate), levels_of_byte_(unit) {
  for (std::size_t out = 0; out < selection.size(); ++out) {
    const std::size_t channel = selection[out].value_or(8 * unit);
    if (channel >= 8 * unit) continue;
    for (std::size_t shift = 0; shift + (8 * unit) <= 64; shift += 8 * unit)
      mask_ |= 1ULL << (shift + channel);
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      levels_of_byte_[channel / 8][byte] |= ((byte >> (channel % 8)) & 1U) << out;
    }
  }
#ifdef __x86_64__
  use_vectors_ = routine == Routine::fastest && std::has_single_bit(unit) &&
                 static_cast<bool>(__builtin_cpu_supports("avx2"));
#else
  static_cast<void>(routine);
#endif
}

void SampleScanner::scan(std::span<const std::uint8_t> bytes, EdgeBuffer& edges) {
  if (!partial_.empty()) {
    const auto rest = bytes.first(std::min(unit_ - partial_.size(), bytes.size()));
    partial_.insert(partial_.end(), rest.begin(), rest.end());
    bytes = bytes.subspan(rest.size());
    if (partial_.size() < unit_) return;
    scan_whole(partial_, edges);
  }
  const auto tail = bytes.last(bytes.size() % unit_);
  scan_whole(bytes.first(bytes.size() - tail.size()), edges);
  partial_.assign(tail.begin(), tail.end());
}

void SampleScanner::scan_whole(std::span<const std::uint8_t> bytes, EdgeBuffer& edges) {
  if (bytes.empty()) return;
  emit(bytes, 0, edges);  // The buffer drops it if it equals the last sample of the piece before.
  samples_ += scan_plain(bytes, use_vectors_ ? scan_vector(bytes, 1, edges) : 1, edges);
}

[[gnu::always_inline]] inline void SampleScanner::emit(std::span<const std::uint8_t> bytes,
                                                       std::size_t sample, EdgeBuffer& edges) const {
  std::uint32_t levels = 0;
  for (std::size_t i = 0; i < unit_; ++i) levels |= levels_of_byte_[i][bytes[(sample * unit_) + i]];
  edges.add({clock_.time(samples_ + sample), levels, 0});
}

std::size_t SampleScanner::scan_plain(std::span<const std::uint8_t> bytes, std::size_t first,
                                      EdgeBuffer& edges) const {
  const std::size_t count = bytes.size() / unit_;
  const std::size_t samples_a_word = 8 / unit_;
  for (std::size_t sample = first; sample < count;) {
    const std::uint8_t* at = &bytes[sample * unit_];
    if ((sample * unit_) + 8 <= bytes.size() && ((load(at, 8) ^ load(at - unit_, 8)) & mask_) == 0) {
      sample += samples_a_word;
      continue;
    }
    if (((load(at, unit_) ^ load(at - unit_, unit_)) & mask_) != 0) emit(bytes, sample, edges);
    ++sample;
  }
  return count;
}

#ifdef __x86_64__
[[gnu::target("avx2")]] std::size_t SampleScanner::scan_vector(std::span<const std::uint8_t> bytes,
                                                               std::size_t first, EdgeBuffer& edges) const {
  const __m256i mask = _mm256_set1_epi64x(static_cast<std::int64_t>(mask_));
  const int unit_bits = std::countr_zero(unit_);
  std::size_t offset = first * unit_;
  for (; offset + 64 <= bytes.size(); offset += 64) {
    const __m256i low = changes(&bytes[offset], unit_, mask);
    const __m256i high = changes(&bytes[offset + 32], unit_, mask);
    if (_mm256_testz_si256(low | high, mask) != 0) continue;
    std::uint64_t changed = nonzero_bytes(low) | (nonzero_bytes(high) << 32);
    // A sample of two bytes is looked at once, though both have changed.
    if (unit_ == 2) changed = (changed | (changed >> 1)) & 0x5555555555555555;
    for (; changed != 0; changed &= changed - 1) {
      emit(bytes, (offset + static_cast<std::size_t>(std::countr_zero(changed))) >> unit_bits, edges);
    }
  }
  return offset >> unit_bits;
}
#else
std::size_t SampleScanner::scan_vector(std::span<const std::uint8_t>, std::size_t first, EdgeBuffer&) const {
  return first;
}
#endif

}  // namespace lcdrig

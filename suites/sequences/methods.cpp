#include "suites/sequences/methods.hpp"

#include "suites/sequences/starts.hpp"
#include "suites/sequences/successions.hpp"
#include "suites/sequences/tour.hpp"

namespace lcdrig::sequences {
namespace {

constexpr std::size_t kShortWalk = 400;
constexpr std::size_t kLongWalk = 2400;
constexpr unsigned kAllBits = (1U << Mode::kBits) - 1;

std::vector<Chapter> tours(const std::vector<Tour>& list, Width width, const Dialect& dialect) {
  std::vector<Chapter> chapters;
  for (const Tour& tour : list) {
    if (tour.front().mode.function.width == width) chapters.push_back(chapter_of(dialect, tour));
  }
  return chapters;
}

}  // namespace

std::vector<Chapter> chapters_of(Method method, Width width, const Dialect& dialect) {
  const unsigned width_bit = width == Width::four_bit ? 1 : 0;
  // The two widths get opposite values of every other bit too.
  const Mode opposite = Mode::of(width_bit * kAllBits);
  std::vector<Chapter> chapters;
  switch (method) {
    case Method::every_code_and_byte: return tours(every_pair_of_bits(), width, dialect);
    case Method::every_four_mode_bits: return tours(every_four_bits(), width, dialect);
    case Method::every_code_after_every_kind: return code_after_kind(dialect, opposite);
    case Method::every_start: return starts(dialect, width);
    case Method::random_walk:
      chapters.push_back(random_walk(dialect, opposite, width_bit, kShortWalk));
      break;
    case Method::every_address_step:
      // All values of N, I/D and S. The bits that have nothing to do with addresses vary along with them.
      for (unsigned bits = 0; bits < 8; ++bits)
        chapters.push_back(address_steps(dialect, Mode::of(width_bit | (bits << 1) | ((37 * bits) << 4))));
      break;
    case Method::long_walk:
      for (unsigned walk = 0; walk < 4; ++walk) {
        // All values of N and F, which only an initialisation may change.
        const Mode mode = Mode::of(width_bit | ((walk & 1U) << 1) | ((walk & 2U) << 4));
        chapters.push_back(kind_after_kind(dialect, Mode::of(width_bit | ((0x13B * (walk + 1)) << 1))));
        chapters.push_back(random_walk(dialect, mode, 2 + (2 * walk) + width_bit, kLongWalk));
      }
      break;
  }
  return chapters;
}

}  // namespace lcdrig::sequences

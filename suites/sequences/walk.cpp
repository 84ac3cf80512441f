#include "suites/sequences/walk.hpp"

#include <random>

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {
namespace {

class Walker {
 public:
  Walker(Composer& out, std::uint32_t seed) : out_(out), random_(seed) {}

  void step() {
    const int draw = below(400);
    if (draw < 90) {
      // Where the address is in doubt, a write would put every cell in doubt.
      if (!out_.state().placed()) point();
      out_.add(Act::write(below(256)));
    } else if (draw < 210) {
      out_.add(Act::read());
    } else if (draw < 230) {
      out_.add(Act::status());
    } else if (draw < 290 || !out_.state().address.known()) {
      point();
    } else if (draw < 385) {
      out_.send(instruction(entry_mode(Direction::decrement).code + below(0x1C)));
    } else if (draw < 396) {
      set_function();
    } else if (draw < 399) {
      out_.send(instruction(return_home().code + below(2)));
    } else {
      out_.identify_cells(Memory::ddram);
      point();
      out_.send(clear_display());
    }
  }

 private:
  /// The standard's distributions differ between libraries, and a walk must be the same everywhere.
  int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

  void point() {
    const Memory memory = below(2) == 0 ? Memory::ddram : Memory::cgram;
    const auto runs = out_.runs(memory);
    const Run run = runs[index_of(below(static_cast<int>(runs.size())))];
    out_.point_at({memory, run.first + below(run.last - run.first + 1)});
  }

  void set_function() {
    Function function = out_.chapter().function;
    if (function.width == Width::four_bit && below(3) == 0) function.width = Width::eight_bit;
    out_.send(function.instruction());
  }

  Composer& out_;
  std::mt19937 random_;
};

}  // namespace

Chapter random_walk(const Dialect& dialect, const Mode& mode, std::uint32_t seed, std::size_t length) {
  constexpr std::size_t kBetweenFullChecks = 700;
  Composer out{dialect, mode};
  out.fill(mode);
  Walker walker{out, seed};
  for (const std::size_t end = out.size() + length; out.size() < end; out.identify_all()) {
    for (const std::size_t next = std::min(end, out.size() + kBetweenFullChecks); out.size() < next;)
      walker.step();
    out.identify_pointer();
  }
  return out.chapter();
}

}  // namespace lcdrig::sequences

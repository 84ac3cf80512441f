#include "suites/sequences/tour.hpp"

#include <utility>

namespace lcdrig::sequences {
namespace {

constexpr int kFirstFunctionSet = 0x20, kEightBit = 0x10, kTwoLines = 0x08;
/// Bytes that are written in one pass through the window.
constexpr int kSlots = 6;

constexpr std::array kQuickStresses{Stress::short_pulse_and_setups, Stress::short_holds, Stress::rw_setup,
                                    Stress::cycle_after_status};

enum class Lines : std::uint8_t { kept, changed };

/// Appends the parts of a tour, in one mode. Each leaves the pointer identified.
class Tour {
 public:
  Tour(Composer& out, const Mode& mode) : out_(out), mode_(mode) {}

  Tour& enter() {
    if (out_.state().function != mode_.function) {
      out_.identify_lines();
      out_.send(mode_.function.instruction());
    }
    out_.enter(mode_);
    return *this;
  }

  /// Writes the cells at even or at odd addresses. It steps over the cell after each, so that a write which
  /// spills into that cell is not covered up.
  void write_every_other_cell(int parity) {
    for (const Memory memory : all<Memory>()) {
      // In CGRAM a cursor shift is only agreed on.
      const Act step = memory == Memory::ddram ? Act::send(shift_cursor(ahead())) : Act::read();
      for (const Run run : out_.runs(memory)) {
        out_.along(memory, run, [&](int at) { out_.add(at % 2 == parity ? restoring(memory, at) : step); });
        out_.identify_pointer();
      }
    }
  }

  /// In a few cells, so that the rest of both RAMs keeps whatever a byte does to it. Each write leaves the
  /// cursor on a cell with the mark, which is never written meanwhile.
  void every_byte() {
    const int first = slot(0) - step();
    const auto read_back = [&] {
      out_.point_at(mode_.memory, first);
      out_.add(Acts(2 * kSlots + 1, Act::read()));
    };
    out_.point_at(mode_.memory, first);
    out_.add(Acts(2 * kSlots, Act::write(mark())));
    for (int done = 0; done < 0x100; done += kSlots) {
      out_.point_at(mode_.memory, first);
      for (int i = 0; i < kSlots; ++i) {
        // A byte meets the same address whichever way the counter goes, and its inverse in a mirrored mode.
        const int count = done + ((mode_.mirrored == (step() > 0)) ? kSlots - 1 - i : i);
        // An odd factor gives every byte once, in an order that moves every line.
        out_.add(Act::write(count < 0x100 ? 0x67 * count : mark()));
        if (mode_.memory == Memory::ddram) out_.add(Acts{Act::send(shift_cursor(behind())), Act::read()});
        out_.add(Act::read());
      }
      if (mode_.memory == Memory::cgram) {
        out_.add(Act::read());
        read_back();
      }
    }
    out_.identify_pointer();
    read_back();
    out_.point_at(mode_.memory, first);
    for (int i = 0; i < 2 * kSlots; ++i) out_.add(restoring(mode_.memory, first + (i * step())));
    out_.identify_pointer();
  }

  /// The poll gives the address, and two reads the RAM and I/D. Each comes with its own RAM selected in one
  /// of the modes' RAMs, and with the other in the other.
  void every_address_set() {
    const auto try_address = [&](Memory memory, int address) {
      out_.point_at(memory, address);
      if (out_.state().placed()) out_.identify_pointer();
    };
    if (mode_.memory == Memory::ddram) {
      for (const Memory memory : all<Memory>()) {
        point_in(memory);
        for (int address = 0; address < (memory == Memory::ddram ? 0x80 : 0x40); ++address)
          try_address(memory, address);
      }
    } else {
      point_in(Memory::ddram);
      for (int address = 0; address < 0x80; ++address) {
        address < 0x40 ? try_address(Memory::cgram, address) : point_in(Memory::cgram);
        try_address(Memory::ddram, address);
      }
    }
    point();
    out_.identify_pointer();
  }

  /// From Entry Mode Set to the shifts. No code sets the address or the RAM, so the shifts share one look.
  void every_short_code() {
    mark_the_point();
    for (int code = entry_mode(Direction::decrement).code; code < shift_cursor(Side::left).code; ++code) {
      point();
      out_.send(instruction(code));
      out_.identify_pointer();
      out_.enter(mode_);
    }
    for (int code = shift_cursor(Side::left).code; code < kFirstFunctionSet; ++code) {
      const bool of_cursor = code < shift_display(Side::left).code;
      if (of_cursor) {
        out_.point_at(mode_.memory, usual_address() + ((code & 4) != 0 ? -1 : 1));
      } else if (code == shift_display(Side::left).code) {
        point();
      }
      out_.send(instruction(code));
      if (of_cursor) out_.identify_pointer();
    }
    out_.identify_pointer();
  }

  void try_code(int code) { try_act(Act::send(instruction(code))); }

  void try_act(Act act) {
    point();
    out_.add(act);
    out_.identify_pointer();
  }

  void every_cursor_step(Memory memory, Side side) {
    for (const Run run : out_.runs(memory)) {
      out_.point_at(memory, side == Side::right ? run.first : run.last);
      for (int left = run.last - run.first; left > 0; --left) {
        // At the end of CGRAM there is no room for the two reads that show which RAM is selected.
        if (memory == Memory::cgram && left == 2) {
          const int reached = out_.state().address.value;
          out_.identify_pointer();
          out_.point_at(memory, reached);
        }
        out_.send(shift_cursor(side));
      }
      out_.identify_pointer();
      // The step off the end leaves less that can be identified.
      out_.point_at(memory, side == Side::right ? run.last : run.first);
      out_.send(shift_cursor(side));
      out_.identify_pointer();
    }
    point();
    out_.identify_pointer();
  }

  void every_display_shift(Side side) {
    point();
    // One more than a whole turn, as a fault that inverts a bit at every shift needs an odd number.
    for (int place = 0; place <= out_.state().shift_period(); ++place) out_.send(shift_display(side));
    out_.identify_pointer();
  }

  /// Those that choose this bus width. A change of N leaves DDRAM and N undefined, so those come last in a
  /// chapter.
  void function_sets(Width to, Lines lines) {
    for (int rest = 0; rest < 8; ++rest) {
      enter_function();
      try_act(function_set_of(to, lines, rest));
      out_.identify_lines();
    }
    enter_function();
  }

  /// On a 4-bit bus: those that leave it, each followed by one that comes back from the mode of `away`.
  void width_changes(Lines lines, Tour& away) {
    for (int rest = 0; rest < 8; ++rest) {
      for (const auto& [from, to] : {std::pair{this, Width::eight_bit}, {&away, Width::four_bit}}) {
        Function function = from->mode_.function;
        if (out_.state().lines_known) function.lines = mode_.function.lines;
        if (out_.state().function != function) out_.send(function.instruction());
        out_.enter(from->mode_);
        Act act = function_set_of(to, lines, rest);
        // Only these can show a strobe that keeps the width from changing.
        if (out_.state().lines_known && lines == Lines::kept && rest < std::ssize(kQuickStresses))
          act.stress = kQuickStresses.at(index_of(rest));
        from->try_act(act);
        out_.identify_lines();
      }
    }
    enter_function();
    out_.enter(mode_);
  }

  /// Each kind of strobe under each stress, with the cursor left on the mark.
  void every_strobe(std::span<const Stress> stresses) {
    const int before = usual_address() - step();
    const std::uint8_t byte = mode_.mirrored ? 0x69 : 0x96;
    const Memory target = mode_.mirrored ? other_than(mode_.memory) : mode_.memory;
    for (const Stress stress : stresses) {
      // Only a write has an R/W set-up of its own, and only a read needs DB0-3 low apart from the rest.
      if (stress != Stress::unused_low) {
        point();
        out_.add(Act::send(set_address(target, address_in(target))).under(stress));
        out_.identify_pointer();
        out_.point_at(mode_.memory, before);
        out_.add(Act::write(byte).under(stress));
        out_.identify_pointer();
      }
      if (stress == Stress::rw_setup) {
        out_.point_at(mode_.memory, before);
        out_.add(Act::read());
        continue;
      }
      out_.point_at(mode_.memory, before);
      out_.add(Act::read().under(stress));
      out_.identify_address();
      out_.add(Act::status().under(stress));
      out_.identify_pointer();
    }
    out_.point_at(mode_.memory, before);
    out_.add(restoring(mode_.memory, before));
    out_.identify_pointer();
  }

  [[nodiscard]] Side ahead() const { return step() > 0 ? Side::right : Side::left; }
  [[nodiscard]] Side behind() const { return step() > 0 ? Side::left : Side::right; }

 private:
  [[nodiscard]] int step() const { return mode_.direction == Direction::increment ? 1 : -1; }
  /// What a cell holds while it is under the cursor, so that each of its bits has both levels among the
  /// modes.
  [[nodiscard]] int mark() const { return mode_.mirrored ? 0xAA : 0x55; }
  /// The marked cells of the window, in the order in which the counter meets them.
  [[nodiscard]] int slot(int turn) const {
    const int lowest = mode_.window + (mode_.mirrored ? 2 : 3);
    return lowest + (2 * (step() > 0 ? turn : kSlots - 1 - turn));
  }
  [[nodiscard]] int usual_address() const { return mode_.window + (mode_.mirrored ? 0x0B : 0x04); }
  [[nodiscard]] int address_in(Memory memory) const {
    return memory == mode_.memory ? usual_address() : usual_address() % 0x20;
  }
  void point_in(Memory memory) { out_.point_at(memory, address_in(memory)); }
  void point() { point_in(mode_.memory); }

  void mark_the_point() {
    point();
    out_.add(Act::write(mark()));
  }

  [[nodiscard]] Act restoring(Memory memory, int address) const {
    return Act::write(telling_byte(memory, address, mode_.inverted));
  }

  void enter_function() {
    if (out_.state().function != mode_.function) out_.send(mode_.function.instruction());
  }

  /// `rest` is F and the two bits that do not matter.
  [[nodiscard]] Act function_set_of(Width to, Lines lines, int rest) const {
    const bool two_lines = (mode_.function.lines == LineMode::two_lines) == (lines == Lines::kept);
    return Act::send(instruction(kFirstFunctionSet | (to == Width::eight_bit ? kEightBit : 0) |
                                 (two_lines ? kTwoLines : 0) | rest));
  }

  Composer& out_;
  Mode mode_;
};

}  // namespace

// A fault that flips a bit twice would leave it right, so the two modes' work lies between different checks.
Chapter tour(const Dialect& dialect, const TourModes& modes, Mode wide) {
  Composer out{dialect, modes.main.function};
  Tour main{out, modes.main};
  Tour second{out, modes.second};
  wide.window = 0x10;  // Every map has it.
  Tour away{out, wide};
  const Width width = modes.main.function.width;
  const int parity = modes.main.inverted ? 1 : 0;
  const auto quick_parts = [&](Tour& tour) {
    tour.every_short_code();
    tour.every_display_shift(tour.ahead());
    tour.every_strobe(kQuickStresses);
    if (width == Width::four_bit) tour.every_strobe(std::array{Stress::unused_low});
    tour.every_cursor_step(Memory::cgram, tour.ahead());
    out.identify_lines();
    tour.function_sets(width, Lines::kept);
  };

  second.enter();
  out.fill(modes.second.inverted);
  main.enter().write_every_other_cell(parity);
  quick_parts(second.enter());
  second.every_cursor_step(Memory::ddram, second.ahead());
  second.try_code(return_home().code + parity);
  out.identify_all();

  main.enter().write_every_other_cell(1 - parity);
  main.every_byte();
  main.every_address_set();
  quick_parts(main);
  main.every_strobe(std::array{Stress::slow_low_and_high});
  if (width == Width::four_bit) main.width_changes(Lines::kept, away);
  for (const int unused : {0, 1}) main.try_code(return_home().code + unused);
  out.identify_all();

  main.try_code(clear_display().code);
  out.identify_lines();
  out.identify_cells(Memory::ddram);
  main.enter().function_sets(width, Lines::changed);
  if (width == Width::four_bit) main.width_changes(Lines::changed, away);
  // Only now may N be that of the other tour.
  if (width == Width::four_bit && wide.function.lines != modes.main.function.lines)
    main.width_changes(Lines::kept, away);
  out.identify_cells(Memory::cgram);
  return out.chapter();
}

Chapter address_steps(const Dialect& dialect, const Mode& mode) {
  Composer out{dialect, mode.function};
  Tour tour{out, mode};
  tour.enter();
  out.fill(mode.inverted);
  for (const Side side : {Side::left, Side::right}) {
    tour.write_every_other_cell(side == Side::left ? 0 : 1);
    for (const Memory memory : all<Memory>()) tour.every_cursor_step(memory, side);
    out.identify_lines();
    tour.every_display_shift(side);
    out.identify_all();
  }
  return out.chapter();
}

}  // namespace lcdrig::sequences

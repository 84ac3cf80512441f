#pragma once

#include <functional>

#include "suites/sequences/modes.hpp"
#include "suites/sequences/specification.hpp"

namespace lcdrig::sequences {

/// Writes a chapter, and knows the state that it has reached so far.
///
/// Its `identify` functions are the W-method's distinguishing sequences. A wrong piece of state stays wrong
/// until something sets it, so a piece need not be identified after every act, only before it is next set.
class Composer {
 public:
  /// Begins with a clear display that is on, incrementing from address 0.
  Composer(const Dialect& dialect, Function function);

  /// Leaves out a code that the dialect keeps for itself.
  void add(Act act);
  void add(std::span<const Act> acts);
  void send(Instruction instruction) { add(Act::send(instruction)); }
  void point_at(Memory memory, int address) { send(set_address(memory, address)); }
  /// Sends whichever of Entry Mode Set and Display Control it takes to be in that mode.
  void enter(Direction direction, Shift shift, Visible visible);
  void enter(const Mode& mode) { enter(mode.direction, mode.shift, mode.visible); }

  /// Writes a byte that tells a cell from its neighbours and from the same address of the other RAM, within
  /// the bits that both must keep. With their inverses, these bytes are nearly all that there are.
  [[nodiscard]] Act telling(Memory memory, int address, bool inverted) const;
  /// Writes the telling byte to every cell of both RAMs.
  void fill(bool inverted);

  /// By the poll of an instruction that changes nothing. The fixture takes twice as long over a status read
  /// of its own, which has to wait for a counter that lags.
  void identify_address();
  /// The address, which RAM is selected, and I/D. Bus width and nibble phase show in any read.
  void identify_pointer();
  /// N, by where the cursor goes after digit 40.
  void identify_lines();
  /// Every cell whose content is known.
  void identify_cells(Memory memory);
  void identify_all();

  [[nodiscard]] const State& state() const { return specification_.state(); }
  [[nodiscard]] std::span<const Run> runs(Memory memory) const {
    return runs_of(memory, state().function.lines);
  }
  /// Those of both RAMs, in the order of a pass that goes this way.
  [[nodiscard]] std::vector<std::pair<Memory, Run>> runs_in_turn(Side side) const;
  [[nodiscard]] const Chapter& chapter() const { return chapter_; }
  [[nodiscard]] std::size_t size() const { return chapter_.acts.size(); }

 private:
  [[nodiscard]] Side ahead() const;
  /// Does `step` at each address of the run, going the way of I/D.
  void along(Memory memory, Run run, const std::function<void(int address)>& step);
  void identify_run(Memory memory, Run run);

  const Dialect& dialect_;
  Specification specification_;
  Chapter chapter_;
};

/// Where the cursor is left by work that could be done anywhere. With inverted data, every bit of this
/// address is inverted too, and so is every bit of the telling byte there.
int home_cell(Memory memory, LineMode lines, bool inverted);

}  // namespace lcdrig::sequences

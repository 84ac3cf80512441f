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
  /// Begins in that mode, with whatever the RAMs hold.
  Composer(const Dialect& dialect, const Mode& mode);

  /// Leaves out a code that the dialect keeps for itself.
  void add(Act act);
  void add(std::span<const Act> acts);
  void send(Instruction instruction) { add(Act::send(instruction)); }
  void point_at(Place place) { send(set_address(place.memory, place.address)); }
  /// Sends whichever of Entry Mode Set and Display Control it takes to be in that mode.
  void enter(Direction direction, Shift shift, Visible visible);
  /// The same, and Function Set.
  void enter(const Mode& mode);

  /// Gives every cell of both RAMs its filling: the way of I/D, or against it with an address set for each.
  void fill(const Mode& mode);
  void fill_backwards(const Mode& mode);
  /// Only the cells within `reach` of that address.
  void fill(const Mode& mode, Memory memory, int address, int reach);

  /// By the poll of an instruction that changes nothing. The fixture takes twice as long over a status read
  /// of its own, which has to wait for a counter that lags.
  void identify_address();
  /// The address, which RAM is selected, and I/D. Bus width and nibble phase show in any read.
  void identify_pointer();
  /// N, by where the cursor goes after digit 40.
  void identify_lines();
  void read_back(Place cell);
  /// Every cell whose content is known.
  void identify_cells(Memory memory);
  void identify_all();

  [[nodiscard]] const State& state() const { return specification_.state(); }
  [[nodiscard]] std::span<const Run> runs(Memory memory) const {
    return runs_of(memory, state().function.lines);
  }
  [[nodiscard]] const Chapter& chapter() const { return chapter_; }
  [[nodiscard]] std::size_t size() const { return chapter_.acts.size(); }

 private:
  [[nodiscard]] Side ahead() const;
  /// Those of both RAMs, in the order of a pass that goes this way.
  [[nodiscard]] std::vector<std::pair<Memory, Run>> runs_in_turn(Side side) const;
  /// Does `step` at each address of the run, going the way of I/D.
  void along(Memory memory, Run run, const std::function<void(int address)>& step);
  void identify_run(Memory memory, Run run);

  const Dialect& dialect_;
  Specification specification_;
  Chapter chapter_;
};

}  // namespace lcdrig::sequences

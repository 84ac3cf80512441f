#pragma once

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {

/// Whether a Function Set changes N.
enum class LineCount : std::uint8_t { kept, changed };

/// Appends the parts of a tour, in one mode. Each leaves the telling byte in every cell. Work that could be
/// done anywhere leaves the cursor on the mode's `home_cell`.
class Stage {
 public:
  Stage(Composer& out, const Mode& mode) : out_(out), mode_(mode) {}

  Stage& enter();

  /// Fills the RAMs against the way of I/D, with an address set for each cell. So no write covers up what the
  /// one before did to the cell under the cursor.
  void fill_backwards();

  void every_byte_singly();
  void every_byte_in_runs();

  /// Each while its own RAM is selected.
  void every_address_set();
  /// In DDRAM.
  void address_sets(Run run);
  /// Each address set while the other RAM is selected. After those of `identified`, reads show which it left.
  void every_change_of_ram(Run identified);
  /// From Entry Mode Set to the shifts.
  void every_short_code();
  void try_act(Act act);
  /// Those that choose this bus width.
  void function_sets(Width to, LineCount lines);
  /// On a 4-bit bus: those that leave it, each followed by one that comes back from the opposite mode.
  void width_changes();

  void every_cursor_step(Memory memory, Side side);
  void cursor_steps(Memory memory, Run run, Side side);
  void every_display_shift(Side side);

  /// Instructions and data under each of the first stresses; data and status reads under each of the second.
  void every_strobe(std::span<const Stress> on_writes, std::span<const Stress> on_reads);
  /// Under each stress, the instructions that change I/D and the RAM selected. Only they can show a strobe
  /// that keeps those from changing.
  void every_change_of_mode(std::span<const Stress> stresses);
  void change_of_direction(Stress stress);

  [[nodiscard]] Side ahead() const { return step() > 0 ? Side::right : Side::left; }

 private:
  [[nodiscard]] Side behind() const { return step() > 0 ? Side::left : Side::right; }
  [[nodiscard]] int step() const { return mode_.direction == Direction::increment ? 1 : -1; }
  [[nodiscard]] int home_in(Memory memory) const;
  [[nodiscard]] int home() const { return home_in(mode_.memory); }
  void point_in(Memory memory) { out_.point_at(memory, home_in(memory)); }
  void point() { point_in(mode_.memory); }
  /// From this cell on.
  void restore(int first, int count);
  void enter_function();
  [[nodiscard]] Act function_set_of(Width to, LineCount lines, int rest) const;

  Composer& out_;
  Mode mode_;
};

}  // namespace lcdrig::sequences

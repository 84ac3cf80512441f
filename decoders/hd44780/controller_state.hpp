#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "decoders/hd44780/transfer.hpp"

namespace lcdrig {

/// How far a piece of state can be held against a module.
enum class Certainty : std::uint8_t {
  guessed,  ///< Good enough to draw the screen. A read that disagrees means nothing.
  usual,    ///< What parts usually do, though no datasheet says so. A read that disagrees is a warning.
  stated,
};

struct Known {
  std::optional<std::uint8_t> value;
  Certainty certainty = Certainty::guessed;
};

/// What the traffic so far says is inside the controller. Whatever it has not shown stays unknown.
class ControllerState {
 public:
  /// `lines` is taken for granted until a function set says otherwise.
  ControllerState(const Controller& controller, LineMode lines);

  void apply(const Transfer& transfer);
  /// A transfer may have been lost or garbled, so later reads cannot be held against the module.
  void doubt();
  /// A status read gave this address.
  void observe_address(std::uint8_t address);
  /// The cell was found to hold this.
  void observe_cell(Memory memory, std::size_t address, std::uint8_t value) {
    at(memory, address).value = value;
  }

  [[nodiscard]] Known address() const { return address_; }
  [[nodiscard]] std::optional<Memory> memory() const { return memory_; }
  /// What a data read must give now.
  [[nodiscard]] Known next_read() const;
  /// Whether a data read now would give the stale contents of the read register.
  [[nodiscard]] bool read_would_be_stale() const { return register_ == ReadRegister::stale; }
  [[nodiscard]] Known cell(Memory memory, std::size_t address) const;
  [[nodiscard]] bool on_map(int ddram_address) const;
  [[nodiscard]] LineMode lines() const { return lines_; }
  /// Whether a function set has given the number of lines.
  [[nodiscard]] bool lines_seen() const { return lines_seen_; }
  [[nodiscard]] Direction direction() const { return direction_; }
  /// How many places the display has moved to the left, from 0 to 79.
  [[nodiscard]] int shift() const { return shift_; }
  [[nodiscard]] std::optional<Visible> visible() const { return visible_; }
  /// Rises whenever the glass may have changed.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  enum class ReadRegister : std::uint8_t { unknown, loaded, stale };

  void execute(Operation operation, std::uint8_t code);
  void clear();
  void set_function(const Transfer& transfer);
  void set_address(Memory memory, int address);
  void access(const Transfer& transfer);
  void move(Direction direction, bool by_cursor_shift);
  void shift_display(Side side);
  void forget_cells(Memory memory, bool values_too);
  Known& at(Memory memory, std::size_t address) { return cells_[index_of(memory)][address]; }

  bool clear_resets_address_;
  std::array<std::array<Known, 128>, 2> cells_{};
  Known address_;
  std::optional<Memory> memory_;
  ReadRegister register_ = ReadRegister::unknown;
  LineMode lines_;
  Direction direction_ = Direction::increment;
  bool lines_seen_ = false, direction_seen_ = false, shift_on_write_ = false;
  int shift_ = 0;
  std::optional<Visible> visible_;
  std::uint64_t revision_ = 0;
};

}  // namespace lcdrig

#include "decoders/hd44780/controller_state.hpp"

#include <algorithm>

namespace lcdrig {

ControllerState::ControllerState(const Controller& controller, LineMode lines)
    : clear_resets_address_(controller.response(Quirk::clear_address) == Response::reset), lines_(lines) {}

bool ControllerState::on_map(int ddram_address) const {
  return lines_ == LineMode::one_line ? ddram_address < 0x50 : (ddram_address & 0x3F) < 0x28;
}

Known ControllerState::cell(Memory memory, std::size_t address) const {
  return cells_[index_of(memory)][address];
}

Known ControllerState::next_read() const {
  if (register_ != ReadRegister::loaded || !memory_ || !address_.value) return {};
  const Known content = cell(*memory_, *address_.value);
  return {content.value, std::min(content.certainty, address_.certainty)};
}

void ControllerState::doubt() {
  address_.certainty = Certainty::guessed;
  register_ = ReadRegister::unknown;
  direction_seen_ = false;
  for (const Memory memory : all<Memory>()) forget_cells(memory, false);
}

void ControllerState::observe_address(std::uint8_t address) {
  if (address_.value == address) return;
  if (address >= 0x40) memory_ = memory_.value_or(Memory::ddram);
  // An address that the traffic gave stays, so that one bad read does not move the text on the screen.
  if (!address_.value && memory_) address_.value = address;
  address_.certainty = Certainty::guessed;
}

void ControllerState::apply(const Transfer& transfer) {
  const Operation operation = transfer.operation();
  if (operation == Operation::read_status || transfer.own_code) return;
  if (transfer.rs) {
    access(transfer);
  } else if (transfer.recognised() && operation == Operation::function_set) {
    set_function(transfer);
  } else if (transfer.known == 0xFF) {
    execute(operation, transfer.value);
  } else {
    doubt();
    address_ = {};
    if (!transfer.recognised()) forget_cells(Memory::ddram, true);
  }
}

void ControllerState::execute(Operation operation, std::uint8_t code) {
  const auto set = [&](int mask) { return (code & mask) != 0; };
  if (operation != Operation::zero && register_ == ReadRegister::loaded) register_ = ReadRegister::unknown;
  switch (operation) {
    case Operation::clear_display: clear(); break;
    case Operation::return_home:
      set_address(Memory::ddram, 0);
      register_ = ReadRegister::stale;
      shift_ = 0;
      ++revision_;
      break;
    case Operation::entry_mode:
      direction_ = set(2) ? Direction::increment : Direction::decrement;
      shift_on_write_ = set(1);
      direction_seen_ = true;
      break;
    case Operation::display_control:
      visible_ = Visible{set(4), set(2), set(1)};
      ++revision_;
      break;
    case Operation::shift:
      if (set(8)) {
        shift_display(set(4) ? Side::right : Side::left);
      } else {
        move(set(4) ? Direction::increment : Direction::decrement, true);
        if (memory_ == Memory::ddram) register_ = ReadRegister::loaded;
      }
      break;
    case Operation::cgram_address: set_address(Memory::cgram, code & 0x3F); break;
    case Operation::ddram_address: set_address(Memory::ddram, code & kAddressBits); break;
    default: break;
  }
}

void ControllerState::clear() {
  cells_[index_of(Memory::ddram)].fill({' ', Certainty::stated});
  if (clear_resets_address_) set_address(Memory::ddram, 0);
  register_ = ReadRegister::stale;
  direction_ = Direction::increment;
  direction_seen_ = true;
  shift_ = 0;
  ++revision_;
}

void ControllerState::set_function(const Transfer& transfer) {
  // From a state in which the first pulse completes half a byte, anything may have been executed.
  if (transfer.starts_init) doubt();
  if (register_ == ReadRegister::loaded) register_ = ReadRegister::unknown;
  constexpr std::uint8_t kTwoLines = 0x08;
  if ((transfer.known & kTwoLines) == 0) return;
  const LineMode lines = (transfer.value & kTwoLines) != 0 ? LineMode::two_lines : LineMode::one_line;
  if (lines != lines_) {
    doubt();  // No datasheet says how the cells of one map appear in the other.
    ++revision_;
  }
  lines_ = lines;
  lines_seen_ = true;
}

void ControllerState::set_address(Memory memory, int address) {
  address_.certainty = Certainty::stated;
  if (memory == Memory::ddram && !on_map(address)) {
    // As MAME has it, which fits a recording of a real module: 0x28 + k is 0x40 + k.
    const int end = lines_ == LineMode::one_line ? 0x50 : 0x68;
    address = address >= end ? address - end : address + 0x18;
    address_.certainty = Certainty::guessed;
  }
  address_.value = static_cast<std::uint8_t>(address);
  memory_ = memory;
  register_ = ReadRegister::loaded;
}

void ControllerState::access(const Transfer& transfer) {
  Known content{transfer.value, transfer.read ? Certainty::guessed : address_.certainty};
  if (transfer.known != 0xFF) content.value.reset();
  const Memory memory = memory_.value_or(Memory::ddram);
  if (transfer.read) {
    if (register_ == ReadRegister::loaded && address_.value && !at(memory, *address_.value).value) {
      at(memory, *address_.value) = content;
      ++revision_;
    }
    // The first read with no address set is stale, and the reads after it are right.
    register_ = ReadRegister::loaded;
  } else {
    if (address_.certainty == Certainty::guessed) forget_cells(memory, !address_.value);
    if (address_.value) at(memory, *address_.value) = content;
    if (shift_on_write_ && memory == Memory::ddram) {
      shift_display(direction_ == Direction::increment ? Side::left : Side::right);
    }
    register_ = ReadRegister::stale;
    ++revision_;
  }
  if (!direction_seen_) address_.certainty = std::min(address_.certainty, Certainty::usual);
  move(direction_, false);
}

void ControllerState::move(Direction direction, bool by_cursor_shift) {
  if (!address_.value) return;
  const int from = *address_.value;
  const int step = direction == Direction::increment ? 1 : -1;
  int to = from + step;
  Certainty at_the_end = Certainty::usual;
  if (memory_ == Memory::cgram) {
    to &= 0x3F;
    at_the_end = Certainty::guessed;
  } else if (lines_ == LineMode::one_line) {
    to = (to + 0x50) % 0x50;
  } else if (to < 0 || !on_map(to)) {
    to = ((from & 0x40) ^ 0x40) + (step > 0 ? 0 : 0x27);
    if (by_cursor_shift && from == 0x27 && lines_seen_) at_the_end = Certainty::stated;
  }
  if (to != from + step) address_.certainty = std::min(address_.certainty, at_the_end);
  address_.value = static_cast<std::uint8_t>(to);
}

void ControllerState::shift_display(Side side) {
  shift_ = (shift_ + (side == Side::left ? 1 : 79)) % 80;
  ++revision_;
}

void ControllerState::forget_cells(Memory memory, bool values_too) {
  for (Known& content : cells_[index_of(memory)]) {
    content.certainty = Certainty::guessed;
    if (values_too) content.value.reset();
  }
  if (values_too) ++revision_;
}

}  // namespace lcdrig

// What generated sequences are made of.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/hd44780/instruction.hpp"
#include "fixtures/link/stress.hpp"

namespace lcdrig::sequences {

/// What is awkward, though legal, about the strobes of a transfer. See StressedTransfer.
struct Awkward {
  /// Small, as a run holds a great many acts.
  using Time = std::chrono::duration<std::int32_t, std::nano>;

  Stress stress = Stress::ordinary;
  Nibbles nibbles = Nibbles::both;
  /// Of the interval that is stressed, but never under the datasheet's limit.
  Time length{};
  Time idle{};

  bool operator==(const Awkward&) const = default;
};

/// One transfer. Each but a status read is followed by polling until BF is low.
struct Act {
  enum class Kind : std::uint8_t { instruction, write, read, status };

  Kind kind = Kind::status;
  std::uint8_t value = 0;
  /// Its first status reads are awkward. Only Clear and Home keep a part busy for long enough.
  bool polled_awkwardly = false;
  /// It changes nothing that is due.
  std::optional<Awkward> awkward{};

  static constexpr Act send(Instruction instruction) { return {Kind::instruction, instruction.code}; }
  static constexpr Act write(int byte) { return {Kind::write, static_cast<std::uint8_t>(byte)}; }
  static constexpr Act read() { return {Kind::read}; }
  static constexpr Act status() { return {Kind::status}; }

  [[nodiscard]] constexpr Act under(Awkward strobes) const {
    return {kind, value, polled_awkwardly, strobes};
  }
  [[nodiscard]] constexpr Act under(Stress stress) const { return under(Awkward{stress}); }
  [[nodiscard]] constexpr StrobeKind strobe_kind() const {
    return std::array{StrobeKind::instruction_write, StrobeKind::data_write, StrobeKind::data_read,
                      StrobeKind::status_read}
        .at(index_of(kind));
  }
  [[nodiscard]] constexpr Operation operation() const {
    return operation_of(kind == Kind::write || kind == Kind::read, kind >= Kind::read, value);
  }
  bool operator==(const Act&) const = default;
};
using Acts = std::vector<Act>;

/// A cell, or an address that the counter may have.
struct Place {
  Memory memory = Memory::ddram;
  int address = 0;

  bool operator==(const Place&) const = default;
};

/// What a Function Set chooses.
struct Function {
  Width width = Width::eight_bit;
  LineMode lines = LineMode::two_lines;
  Font font = Font::dots_5x8;

  static constexpr Function of(std::uint8_t code) {
    return {(code & 0x10) != 0 ? Width::eight_bit : Width::four_bit, static_cast<LineMode>((code >> 3) & 1),
            static_cast<Font>((code >> 2) & 1)};
  }
  [[nodiscard]] constexpr Instruction instruction() const { return function_set(width, lines, font); }
  bool operator==(const Function&) const = default;
};

/// Acts that follow an initialisation by instruction, so that they rely on nothing which came before.
struct Chapter {
  Function function;
  Acts acts;
  /// It goes on with the initialisation, and is too short to be shrunk.
  bool brief = false;
};

/// In the datasheets' words: "Set CGRAM Address 0x12, Clear, 3 × Shift display left".
std::string in_words(std::span<const Act> acts);

}  // namespace lcdrig::sequences

// The one statement of what the datasheets require of a controller's logic. Every generated sequence gets its
// expected reads from here. It shares nothing with the virtual module or the decoder.
#pragma once

#include <array>
#include <optional>

#include "decoders/profiles/quirk.hpp"
#include "suites/sequences/act.hpp"

namespace lcdrig::sequences {

/// How far something can be held against a part.
enum class Standing : std::uint8_t {
  undefined,  ///< Recorded, and never judged.
  agreed,     ///< Parts agree on it, though no datasheet says so: a warning.
  required,
};

template <class T>
struct Fact {
  T value{};
  Standing standing = Standing::undefined;

  [[nodiscard]] bool known() const { return standing != Standing::undefined; }
};

/// The addresses of a RAM, as runs from first to last through which the counter goes without a jump.
struct Run {
  int first = 0, last = 0;
};
std::span<const Run> runs_of(Memory memory, LineMode lines);
bool on_map(Memory memory, LineMode lines, int address);
constexpr Memory other_than(Memory memory) { return memory == Memory::ddram ? Memory::cgram : Memory::ddram; }

struct State {
  /// The last that was sent. The datasheets forbid a change of N, so only `lines_known` says if it holds.
  Function function;
  bool lines_known = true;
  /// Nothing but function sets has been sent, so the initialisation is not over and N may still change.
  bool starting = true;
  Fact<Memory> memory;
  Fact<int> address;
  Fact<Direction> direction;
  /// Whether the next read gives the cell at the address. The first read after anything but an address set, a
  /// cursor shift in DDRAM or another read need not.
  bool loaded = false;
  Each<Memory, std::array<Fact<std::uint8_t>, 128>> cells{};

  /// The bus cannot see these, but a fault may depend on them.
  Shift shift_on_write = Shift::none;
  Visible visible;
  /// Places to the left since the last Clear or Return Home.
  int display_shift = 0;

  [[nodiscard]] const Fact<std::uint8_t>& cell(Memory in, int at) const { return cells[in][index_of(at)]; }
  [[nodiscard]] Place place() const { return {memory.value, address.value}; }
  /// Whether the counter points at a cell that the datasheets name.
  [[nodiscard]] bool placed() const { return address.standing == Standing::required; }
  /// Display shifts that bring the display back to where it was.
  [[nodiscard]] int shift_period() const { return function.lines == LineMode::two_lines ? 40 : 80; }
};

/// A byte that the part must give, in the bits that count.
struct Due : Fact<std::uint8_t> {
  std::uint8_t bits = 0xFF;

  [[nodiscard]] bool contradicted_by(std::uint8_t found) const {
    return known() && ((found ^ value) & bits) != 0;
  }
};

struct Expected {
  /// The byte of a data read.
  Due data;
  /// The address counter: in a status read, or as BF falls after an instruction. It may lag after data.
  Due address;
  /// The open question that this act asks of the part, if any.
  std::optional<Quirk> asks;
};

/// Where the datasheets of compatible controllers differ.
struct Dialect {
  bool clear_sets_address = true;
  /// Codes to which this controller gives a meaning of its own. They are never sent.
  std::vector<std::uint8_t> own_codes;
};

class Specification {
 public:
  /// Just after an initialisation's function sets, when nothing else is known.
  Specification(const Dialect& dialect, Function function)
      : clear_sets_address_(dialect.clear_sets_address), state_{.function = function} {}

  Expected apply(Act act);
  [[nodiscard]] const State& state() const { return state_; }

 private:
  void execute(Operation operation, std::uint8_t code);
  void clear();
  void set_function(Function function);
  void set_address(Memory memory, int address);
  void shift_cursor(Side side);
  void write(std::uint8_t value);
  Due read();
  void count(Fact<Direction> direction, Standing at_digit_40);
  void forget(Memory memory);

  bool clear_sets_address_;
  State state_;
  std::optional<Quirk> asked_;
};

}  // namespace lcdrig::sequences

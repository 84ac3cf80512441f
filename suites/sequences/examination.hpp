// Plays a short sequence, identifies the state that it leaves, and says what is wrong with it.
#pragma once

#include "suites/sequences/judge.hpp"

namespace lcdrig::sequences {

/// A sequence that starts from an initialisation, a clear display and the usual entry mode.
struct Experiment {
  Function function;
  /// Puts data in the RAMs, and is too long to be spelt out.
  Acts loading;
  Acts acts;
  /// Two reads after the acts show which RAM is selected. They may also be what sets a fault off.
  bool then_reads = true;
};

/// What an experiment showed to be wrong.
struct Symptom {
  enum class About : std::uint8_t {
    time,
    step,
    out_of_step,
    address,
    direction,
    lines,
    cells,
    next_read,
    other_ram
  };

  About about = About::step;
  /// As in "the address counter is 0x13, not 0x00".
  std::string text;
  /// How many of the experiment's acts had been played when it showed, if that was before their end.
  std::optional<std::size_t> after;
  /// Of the first deviation.
  Deviation::Kind kind = Deviation::Kind::data;

  /// Times differ a little from try to try.
  [[nodiscard]] bool is_like(const Symptom& other) const {
    return kind == other.kind && after == other.after && (about == About::time || text == other.text);
  }
};

class Examiner {
 public:
  /// Only deviations of that standing or higher count. Of the cells, only `watched` is read back.
  Examiner(Player& player, const Rules& rules, Standing least, std::optional<Place> watched)
      : player_(player), rules_(rules), least_(least), watched_(watched) {}

  /// Nothing if the part does as it should.
  std::optional<Symptom> examine(const Experiment& experiment);
  /// Whether a write after the experiment goes to the RAM that should not be selected.
  std::optional<Memory> stray_write(const Experiment& experiment);

  [[nodiscard]] std::optional<Place> watched() const { return watched_; }
  /// Transfers so far.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  std::vector<Answer> play(const Chapter& chapter);

  Player& player_;
  const Rules& rules_;
  Standing least_;
  std::optional<Place> watched_;
  std::size_t effort_ = 0;
};

/// A deviation as it was seen, to follow the acts up to it: "the read gives 0x41, not 0x40".
std::string in_words(const Deviation& deviation);

}  // namespace lcdrig::sequences

// How much a stretch of written bytes looks like what hosts send.
#pragma once

#include <array>
#include <cstdint>

namespace lcdrig {

/// Adds up, in nats, how much likelier than chance the bytes are. It learns the style of the text as it goes,
/// so that a screen of digits, capitals or katakana is as welcome as a sentence.
class TrafficModel {
 public:
  /// Letters come as often as in European languages, or all equally often.
  enum class Letters : std::uint8_t { words, random };

  explicit TrafficModel(Letters letters = Letters::words);

  /// What that byte would add, if it came next.
  [[nodiscard]] double weigh(bool rs, std::uint8_t byte) const;
  /// A byte that does not count only moves the model on.
  void take(bool rs, std::uint8_t byte, bool counts = true);
  [[nodiscard]] double evidence() const { return evidence_; }

  static constexpr std::size_t kKinds = 9;

 private:
  enum class Target : std::uint8_t { ddram, glyph_rows, text_in_cgram };
  struct Tables;
  static const Tables& tables();

  const Tables& tables_;
  Letters letters_;
  Target target_ = Target::ddram;
  /// The Set CGRAM Address that would leave the counter where it is.
  std::uint8_t next_row_ = 0;
  std::array<std::size_t, kKinds> counts_{};
  std::size_t characters_ = 0;
  double evidence_ = 0;
};

}  // namespace lcdrig

// Holds a part's answers against the specification.
#pragma once

#include <map>
#include <set>

#include "decoders/profiles/controller.hpp"
#include "suites/sequences/player.hpp"
#include "suites/sequences/specification.hpp"

namespace lcdrig::sequences {

/// All that a part is held to.
struct Rules {
  explicit Rules(const Controller& controller);

  Dialect dialect;
  Each<Duty, Picos> longest{}, shortest{};
};

struct Deviation {
  enum class Kind : std::uint8_t { hang, slow, not_busy, flag_misread, address, data };

  /// The act at which it showed.
  std::size_t at = 0;
  Kind kind = Kind::hang;
  Standing standing = Standing::required;
  /// For an address or data, in the bits that count.
  std::uint8_t found = 0, due = 0;
  /// For a time.
  Picos time{}, limit{};
};

/// In the order of the acts, and only those of that standing or higher.
std::vector<Deviation> deviations(const Rules& rules, const Chapter& chapter, std::span<const Answer> answers,
                                  Standing least);

/// The state before act `at`.
State state_before(const Dialect& dialect, const Chapter& chapter, std::size_t at);

/// What a part did where the datasheets leave it free.
class Undefined {
 public:
  void add(const Dialect& dialect, const Chapter& chapter, std::span<const Answer> answers);
  /// "CGRAM bits 7-5: kept; ...". Empty if nothing was seen.
  [[nodiscard]] std::string text() const;

 private:
  std::map<Quirk, std::set<Response>> seen_;
};

}  // namespace lcdrig::sequences

// Failed checks in words, for readers who do not know the suite.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lcdrig {

/// What a failure of that check means: "A pin is open" for `Pins.NoneIsOpen`. A lab's own check has its name
/// spelt out.
std::string cause_in_words(std::string_view check);
/// A unit's reason, with the words in place of the id if it starts with one of `checks`.
std::string reason_in_words(const std::string& reason, const std::vector<std::string>& checks);

struct LotUnit;
struct UnitEvent;
/// An event of a unit's history, as one clause.
std::string in_words(const LotUnit& unit, const UnitEvent& event);
/// All that makes the unit defective, the worst first.
std::string defects_in_words(const LotUnit& unit);

}  // namespace lcdrig

#pragma once

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {

/// Tries, in each visit: every instruction code, every step of the address counter, every place of the
/// display shift and every tight strobe. An 8-bit tour stays on the 8-bit bus, which is all that some
/// datasheets promise. So a 4-bit tour also sends the function sets that leave an 8-bit bus.
Chapter chapter_of(const Dialect& dialect, const Tour& tour);

/// Every step of the address counter in both RAMs: by a write, a read and a cursor shift each way.
Chapter address_steps(const Dialect& dialect, const Mode& mode);

}  // namespace lcdrig::sequences

#pragma once

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {

/// Tries, in its main mode: every instruction code, every data byte written and read, every step of the
/// address counter, every place of the display shift and every awkward strobe. Its second mode gets those
/// that are quick to try. An 8-bit tour stays on the 8-bit bus, which is all that some datasheets promise. So
/// a 4-bit tour also sends the function sets that leave an 8-bit bus, in the mode `wide` of such a tour.
Chapter tour(const Dialect& dialect, const TourModes& modes, Mode wide);

/// Every step of the address counter in both RAMs: by a write, a read and a cursor shift each way.
Chapter address_steps(const Dialect& dialect, const Mode& mode);

}  // namespace lcdrig::sequences

#pragma once

#include "suites/sequences/exercises.hpp"

namespace lcdrig::sequences {

/// Fills both RAMs, and makes the exercises with a look at every cell now and then. The fills and the looks
/// make every step of the address counter by a write and by a read. `seed` decides the order.
Chapter tour(const Dialect& dialect, const Mode& mode, Exercises exercises, std::uint32_t seed);

/// Only the exercises. It is far shorter, and blind to what they do to other cells.
Chapter errand(const Dialect& dialect, const Mode& mode, const Exercises& exercises);

}  // namespace lcdrig::sequences

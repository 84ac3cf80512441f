#pragma once

#include "suites/sequences/modes.hpp"

namespace lcdrig::sequences {

/// About `length` transfers at random, for the faults that no trial was written for.
Chapter random_walk(const Dialect& dialect, const Mode& mode, std::uint32_t seed, std::size_t length);

}  // namespace lcdrig::sequences

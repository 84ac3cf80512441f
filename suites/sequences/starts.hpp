#pragma once

#include "suites/sequences/specification.hpp"

namespace lcdrig::sequences {

/// Only an initialisation may change N, so each of these brief chapters has one. It ends with a Function Set
/// that does: each code of this bus width, and on a 4-bit bus each awkward strobe, changing DL as well.
std::vector<Chapter> starts(const Dialect& dialect, Width width);

}  // namespace lcdrig::sequences

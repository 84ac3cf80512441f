#pragma once

#include "decoders/hd44780/findings.hpp"
#include "decoders/hd44780/strobe.hpp"

namespace lcdrig {

/// Explains a pulse of E that belongs to no transfer, and comes before an initialisation. `amid_traffic` says
/// that the host had been sending transfers before it.
void report_stray(const Strobe& strobe, bool amid_traffic, Findings& findings);

}  // namespace lcdrig

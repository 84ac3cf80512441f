#pragma once

#include "decoders/profiles/model.hpp"
#include "fixtures/bench/setup.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {

/// For each of the model's backlights: the resistor R26, its power rating, and the current that is cut off.
void print_ballasts(const Console& console, const Model& model, const BenchSetup& setup);

}  // namespace lcdrig

#pragma once

#include "reports/lots/lot_folder.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {

void print_sampling(const Console& console, const Sampling& sampling);
void print_lot(const Console& console, const LotRecord& lot);
/// "23 of 80", and the outcome once it is certain.
void print_standing(const Console& console, const LotRecord& lot);

/// Writes decision.json, decision.html and units.csv into the lot's folder, and says where. One that cannot
/// be written is reported, and does not stop the others.
void publish(const Console& console, const LotFolder& folder, const LotRecord& lot);

constexpr int exit_code(Decision decision) { return decision == Decision::accept ? kExitPass : kExitFail; }

}  // namespace lcdrig

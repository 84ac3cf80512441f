// A lot's record, cut down to what the page shows.
#pragma once

#include "reports/lots/lot_folder.hpp"
#include "rig/station/state.hpp"

namespace lcdrig {

/// What is known without reading a report.
StationState::Lot lot_heading(const Delivery& delivery);
/// With how far it has come.
StationState::Lot lot_row(const LotRecord& lot);
/// With its counts and its latest units. Its size does not grow with the number of good units.
StationState::Lot lot_facts(const std::filesystem::path& root, const LotFolder& folder, const LotRecord& lot);

}  // namespace lcdrig

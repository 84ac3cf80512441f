#pragma once

#include "decoders/capture/channel_map.hpp"

namespace lcdrig {

/// Fills in whichever of SDA and SCL `known` lacks, from the first 32 channels. Nothing if no two carry I²C
/// to an expander.
std::optional<I2cChannels> find_i2c_lines(Capture& capture, I2cChannels known);

}  // namespace lcdrig

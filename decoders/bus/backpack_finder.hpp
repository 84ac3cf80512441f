#pragma once

#include "decoders/i2c/backpack.hpp"

namespace lcdrig {

/// Works out from the traffic on SDA and SCL which chip drives a display, and how its pins are wired. Throws
/// an InputError that says what is on the bus instead.
Backpack find_backpack(Capture& capture, const I2cChannels& bus);

}  // namespace lcdrig

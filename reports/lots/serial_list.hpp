#pragma once

#include <vector>

#include "reports/lots/label.hpp"

namespace lcdrig {

/// A serial or a label on each line, or a CSV whose heading names a column of serials. Throws InputError.
std::vector<Label> read_serial_list(std::string text);

}  // namespace lcdrig

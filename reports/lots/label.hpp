// What a scanner or a person gives for a unit.
#pragma once

#include <string>
#include <string_view>

namespace lcdrig {

struct Label {
  std::string serial, date_code, batch;
};

/// Takes a GS1 label or a distributor's apart; any other text is the serial, less what cannot be seen. The
/// serial is empty for a blank line. Throws InputError.
Label read_label(std::string_view scanned);
/// What all spellings of one serial have in common.
std::string serial_key(std::string_view serial);
/// Whether two serials name one unit.
bool same_serial(std::string_view one, std::string_view other);

}  // namespace lcdrig

// One cause is one finding. What may follow from an earlier one is not judged, least of all against the
// module.
#pragma once

#include "decoders/hd44780/check.hpp"
#include "decoders/hd44780/check_id.hpp"

namespace lcdrig {

using CheckTable = Each<CheckId, Check>;

/// Makes a check `skipped`, for that reason.
void set_aside(Check& check, std::string reason);

/// `guessed` says that the bytes were decoded with a guess for a stuck line. Returns whether a failure was
/// set aside for a cause that is no failure itself, so that the capture can neither pass nor fail.
bool keep_first_causes(CheckTable& checks, bool guessed);

}  // namespace lcdrig

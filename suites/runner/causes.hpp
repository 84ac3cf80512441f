// From the checks that failed to the faults behind them. One fault trips many checks, and is one cause.
#pragma once

#include "suites/runner/session.hpp"

namespace lcdrig {

/// Whether a failure of the case that has just ended could be named as the cause, and must first be seen to
/// repeat. The generated sequences see to that themselves.
bool needs_confirming(const Session& session);

/// Fills in the record's diagnosis, and what each of its failed checks counts as.
void name_causes(const Session& session, Lines loose_contacts, UnitRecord& record);

}  // namespace lcdrig

#pragma once

#include "rig/cli/command_line.hpp"

namespace lcdrig {

/// The value of --by, or else the login. Never empty. Throws InputError for a name that is blank or no text.
std::string person_named(const Text& by);

}  // namespace lcdrig

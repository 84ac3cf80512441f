#pragma once

#include <string>
#include <vector>

#include "decoders/profiles/model.hpp"

namespace lcdrig {

/// A warning for each of the model's defect rules that can never give a check its class. It is no error,
/// since the rule may be for a case that only a lab's own program has.
std::vector<std::string> defect_rule_warnings(const Model& model);

}  // namespace lcdrig

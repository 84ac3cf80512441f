#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "reports/summary/figure.hpp"

namespace lcdrig {

class Json;

/// In the figure's own unit.
struct Bounds {
  std::optional<double> min, max;
};
using FigureLimits = std::map<Figure, Bounds>;

/// The limits in the profiles of a model and its controller. Those that a unit's stored `report` was held to
/// come first, as a lab may have tested with profiles of its own. Gives what is known, which may be nothing.
FigureLimits limits_of(const std::string& model, const std::optional<std::filesystem::path>& report);

void describe(Json& json, Bounds& bounds);

}  // namespace lcdrig

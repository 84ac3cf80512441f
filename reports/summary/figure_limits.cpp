#include "reports/summary/figure_limits.hpp"

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/profiles/catalog.hpp"
#include "reports/records/unit_record.hpp"

namespace lcdrig {
namespace {

void add_profiles(const std::string& model_name, const UnitRecord& record, FigureLimits& limits) {
  const Catalog catalog;
  const Model& model = catalog.model(model_name);
  if (model.idd.min) limits[Figure::idd].min = model.idd.min->value.value;
  if (model.idd.max) limits[Figure::idd].max = model.idd.max->value.value;
  const std::string& used = record.controller_profile.name;
  const Controller& controller = catalog.controller(used.empty() ? model.controller : used);
  if (const auto& oscillator = controller.oscillator)
    limits[Figure::oscillator] = {oscillator->slowest.value.value, oscillator->fastest.value.value};
  for (const auto& [figure, duty] : {std::pair{Figure::clear, Duty::clear},
                                     {Figure::instruction, Duty::other},
                                     {Figure::data, Duty::data}})
    limits[figure].max = Micros{controller.slowest(duty)}.count();
}

void add_applied(const UnitRecord& record, FigureLimits& limits) {
  constexpr auto kJudgedBy = std::to_array<std::pair<Figure, std::string_view>>(
      {{Figure::idd, "Supply.Current"},
       {Figure::clear, "ExecutionTime.IsWithinTheLimit/clear_display"},
       {Figure::instruction, "ExecutionTime.IsWithinTheLimit/ddram_address"},
       {Figure::data, "ExecutionTime.IsWithinTheLimit/write_data"}});
  for (const Check& check : record.checks) {
    const auto& found = check.measurement;
    for (const auto& [figure, id] : kJudgedBy) {
      if (!found || !check.id.starts_with(id)) continue;
      if (found->unit != (figure == Figure::idd ? Unit::milliamps : Unit::us)) continue;
      (found->bound == Bound::min ? limits[figure].min : limits[figure].max) = found->limit;
    }
  }
}

UnitRecord report_or_blank(const std::optional<std::filesystem::path>& report) {
  try {
    return report ? load_json<UnitRecord>(*report) : UnitRecord{};
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

FigureLimits limits_of(const std::string& model, const std::optional<std::filesystem::path>& report) {
  const UnitRecord record = report_or_blank(report);
  FigureLimits limits;
  try {
    add_profiles(model, record, limits);
  } catch (const InputError&) {
    // The profiles that were used are not installed here.
    limits.clear();
  }
  add_applied(record, limits);
  return limits;
}

void describe(Json& json, Bounds& bounds) {
  json.field("min", bounds.min);
  json.field("max", bounds.max);
}

}  // namespace lcdrig

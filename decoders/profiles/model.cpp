#include "decoders/profiles/model.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"
#include "decoders/profiles/pin_names.hpp"

namespace lcdrig {
namespace {

/// What a pin carries, in lcdrig's words, if datasheets print it as `pin`.
std::string usual_pin_name(std::string_view pin) {
  const std::string key = spelling_key(pin);
  for (const Signal signal : all<Signal>()) {
    if (key == name(signal)) return std::string{label(signal)};
  }
  const auto among = [&](auto... keys) { return ((key == keys) || ...); };
  if (among("en", "enable")) return "E";
  if (among("rnw", "rw#")) return "R/W";
  if (among("vss", "gnd")) return "VSS";
  if (among("vdd", "vcc")) return "VDD";
  if (among("v0", "vo")) return "V0";
  if (among("bl+", "led+", "bla", "leda", "a")) return "BL+";
  if (among("blk", "ledk", "k") || (among("bl", "led") && trim_typed(pin).ends_with('-'))) return "BL-";
  return std::string{pin};
}

/// A name that two pins would get is given to neither, since it would be a guess.
void use_usual_pin_names(std::vector<std::string>& pins) {
  std::vector<std::string> usual(pins.size());
  std::ranges::transform(pins, usual.begin(), usual_pin_name);
  for (std::size_t i = 0; i < pins.size(); ++i) {
    if (std::ranges::count(usual, usual[i]) == 1) pins[i] = usual[i];
  }
}

Limit<Milliamps> assumed_maximum(const Range<Milliamps>& current) {
  // The widest ratio among the datasheets that state both: the MI1602K's array, 220 mA for 110 mA.
  constexpr double kMostOverTypical = 2;
  const Milliamps typical = current.typical.value_or(Limit<Milliamps>{}).value;
  return {{"twice the typical current", Basis::assumed}, typical * kMostOverTypical};
}

}  // namespace

Geometry Geometry::parse(std::string_view text) {
  constexpr std::string_view kSplit = "-split";
  std::string size = lower(trim_typed(text));
  constexpr std::string_view kTimes = "×";
  if (const auto at = size.find(kTimes); at != std::string::npos) size.erase(at, kTimes.size() - 1)[at] = 'x';
  std::ranges::replace(size, '*', 'x');
  const bool halved = size.ends_with(kSplit);
  if (halved) size.erase(size.size() - kSplit.size());
  const auto parts = split(size, 'x');
  const auto columns = parse_integer(trim(parts.front())).value_or(0);
  const auto rows = parts.size() == 2 ? parse_integer(trim(parts.back())).value_or(0) : 0;
  if ((rows != 1 && rows != 2 && rows != 4) || columns < 1 || columns > 40 ||
      (halved && (rows != 1 || columns % 2 != 0))) {
    throw InputError(
        fmt::format("{} is no geometry: give columns x rows up to 40x1, 40x2 or 40x4, or 16x1-split for a "
                    "row whose right "
                    "half is at 0x40",
                    quote(text)));
  }
  const auto width = static_cast<std::uint8_t>(columns);
  if (halved) return {.columns = width, .row_addresses = {0x00}, .right_half = 0x40};
  if (columns * rows > 80)
    return {.columns = width, .row_addresses = {0x00, 0x40, 0x00, 0x40}, .controllers = 2};
  Geometry geometry{width, {0x00, 0x40, width, static_cast<std::uint8_t>(0x40 + width)}};
  geometry.row_addresses.resize(static_cast<std::size_t>(rows));
  return geometry;
}

std::string Geometry::text() const {
  return fmt::format("{}x{}{}", columns, row_addresses.size(), right_half ? "-split" : "");
}

std::vector<Geometry::Stretch> Geometry::stretches() const {
  const std::size_t half = columns / 2U;
  if (right_half) return {{0, 0, half, row_addresses.front()}, {0, half, half, *right_half}};
  std::vector<Stretch> all;
  all.reserve(row_addresses.size());
  for (const int first : row_addresses) all.push_back({all.size(), 0, columns, first});
  return all;
}

DefectClass Quality::class_of(const std::string& check) const {
  for (const DefectRule& rule : defects) {
    if (::fnmatch(rule.checks.c_str(), check.c_str(), 0) == 0) return rule.defect_class;
  }
  return DefectClass::major;
}

std::string folder_name_of(const std::string& model) {
  // No other model has such a name in capitals, as names match in any letter case.
  const bool plain = model.starts_with(kGenericPrefix) && file_name_for(upper(model)) == upper(model);
  return plain ? lower(model) : file_name_for(model);
}

int Model::pin(std::string_view carried) const {
  const auto found = std::ranges::find(pins, carried);
  return found == pins.end() ? 0 : static_cast<int>(found - pins.begin()) + 1;
}

std::string Model::where(Signal signal) const {
  return fmt::format("{} (pin {})", label(signal), pin(signal));
}

void describe(Json& json, Geometry& geometry) {
  json.field("columns", geometry.columns);
  json.field("row_addresses", geometry.row_addresses, "the DDRAM address of each row's first cell");
  json.field("right_half_address", geometry.right_half,
             "for a single row whose right half is on the controller's second line: usually 64");
  json.require(geometry.columns >= 1 && geometry.columns <= 40, "columns", "must be 1 to 40");
  const auto& rows = geometry.row_addresses;
  json.require(!geometry.right_half || (rows.size() == 1 && geometry.columns % 2 == 0), "right_half_address",
               "needs one row and an even number of columns");
  const auto fits = [](const Geometry::Stretch& cells) {
    return cells.address < 0x80 && index_of(cells.address & 0x3F) + cells.length <= 40;
  };
  json.require(!rows.empty() && rows.size() <= 4 && std::ranges::all_of(geometry.stretches(), fits),
               "row_addresses", "must give 1 to 4 rows, each within addresses 0-39 or 64-103");
}

template <class T>
static void describe(Json& json, Range<T>& range) {
  json.field("min", range.min);
  json.field("typical", range.typical);
  json.field("max", range.max);
  json.field("absolute_max", range.absolute_max, "above this the part may be damaged");
  json.require(!range.min || !range.max || range.min->value <= range.max->value, "min", "is above max");
}

static void describe(Json& json, Backlight& backlight) {
  json.field("variant", backlight.variant);
  json.field("current", backlight.current, "without a max, twice the typical current is assumed");
  json.defaulted("voltage", backlight.voltage, "from BL+ to BL-; the typical one gives the ballast");
  Range<Milliamps>& current = backlight.current;
  if (json.reading() && current.typical && !current.max) current.max = assumed_maximum(current);
}

static void describe(Json& json, DefectRule& rule) {
  json.field("checks", rule.checks, "a glob over check ids");
  json.field("class", rule.defect_class);
}

void describe(Json& json, Cosmetic& cosmetic) {
  json.field("name", cosmetic.name);
  json.field("class", cosmetic.defect_class);
  json.defaulted("lit", cosmetic.lit, "it shows only on a lit glass, and is asked about then");
}

void describe(Json& json, Quality& quality) {
  describe(json, static_cast<Provenance&>(quality));
  json.defaulted("aql", quality.aql, "in per cent, for each defect class that the datasheet has");
  json.defaulted("defects", quality.defects, "the first rule that matches a failed check gives its class");
  json.defaulted("cosmetics", quality.cosmetics, "what an inspector can record by eye");
}

void describe(Json& json, Model& model) {
  json.field("name", model.name);
  json.require(!model.name.empty(), "name", "is empty");
  json.field("revision", model.revision, "raise it with every change; reports cite it");
  json.defaulted("description", model.description);
  json.field("controller", model.controller, "the name of a controller profile");
  json.defaulted("timing_basis", model.timing_basis, "whether the module's datasheet gives the bus timing");
  json.defaulted("promises_four_bit", model.promises_four_bit, "if not, a 4-bit failure is a warning");
  json.field("geometry", model.geometry);
  if (json.has_group("rom", model.rom != Rom::a00))
    json.defaulted("rom", model.rom, "the character ROM; A00 is assumed if left out");
  json.field("pins", model.pins, "what each connector pin carries, from pin 1");
  if (json.reading()) use_usual_pin_names(model.pins);
  json.require(std::ranges::count(model.pins, label(Signal::e)) == 1 ||
                   std::ranges::count_if(model.pins, names_an_enable) < 2,
               "pins", "names two E lines, and the bench drives only one");
  for (const Signal signal : all<Signal>()) {
    json.require(std::ranges::count(model.pins, label(signal)) == 1, "pins",
                 fmt::format("must name {} once, as it must each of {}", label(signal), labels(kAllLines)));
  }
  json.field("vdd", model.vdd);
  json.field("idd", model.idd);
  json.defaulted("backlights", model.backlights);
  json.field("quality", model.quality);
  json.defaulted("notes", model.notes);
}

}  // namespace lcdrig

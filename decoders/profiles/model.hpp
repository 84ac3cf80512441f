#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/json.hpp"
#include "decoders/hd44780/charset.hpp"
#include "decoders/profiles/limit.hpp"
#include "decoders/profiles/signal.hpp"

namespace lcdrig {

struct Geometry {
  std::uint8_t columns = 40;
  /// The DDRAM address of each row's first cell.
  std::vector<std::uint8_t> row_addresses{0x00, 0x40};
  /// For one row that is two lines to the controller: the address of the first cell of its right half.
  std::optional<std::uint8_t> right_half{};
  /// A 40x4 has two, each with an E line and two rows of its own.
  int controllers = 1;

  /// Cells that lie side by side both on the glass and in DDRAM.
  struct Stretch {
    std::size_t row = 0, column = 0, length = 0;
    int address = 0;
  };

  /// The usual map for "20x4", "16x1-split" and the like. Throws InputError.
  static Geometry parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  /// From the top left.
  [[nodiscard]] std::vector<Stretch> stretches() const;
  [[nodiscard]] bool needs_two_lines() const { return row_addresses.size() > 1 || right_half; }
  /// What one controller drives.
  [[nodiscard]] Geometry of_one_controller() const { return controllers > 1 ? Geometry{columns} : *this; }
};

template <class T>
struct Range {
  std::optional<Limit<T>> min, typical, max;
  /// Above this the part may be damaged. Some datasheets put it below their own `max`.
  std::optional<Limit<T>> absolute_max{};
};

struct Backlight {
  std::string variant;
  /// A profile that gives a typical current and no maximum gets an assumed one when it is read.
  Range<Milliamps> current;
  /// From BL+ to BL-, at the typical current.
  Range<Volts> voltage{};
};

enum class DefectClass : std::uint8_t { critical, major, minor };
constexpr auto names(DefectClass) { return spelled("critical", "major", "minor"); }

/// Failures of the checks whose id matches `checks` (a glob) are defects of this class.
struct DefectRule {
  std::string checks;
  DefectClass defect_class = DefectClass::major;
};

struct Cosmetic {
  std::string name;
  DefectClass defect_class = DefectClass::minor;
  /// It shows only while the glass is lit.
  bool lit = false;
};

struct Quality : Provenance {
  /// In per cent. Empty where the datasheet has no sampling plan.
  std::map<DefectClass, double> aql;
  /// The first rule that matches counts.
  std::vector<DefectRule> defects;
  std::vector<Cosmetic> cosmetics;

  /// A check that no rule names is a major defect.
  [[nodiscard]] DefectClass class_of(const std::string& check) const;
};

inline constexpr std::string_view kGenericPrefix = "generic-";
/// A model's name as a part of a path.
std::string folder_name_of(const std::string& model);

struct Model {
  static constexpr Format kFormat{"model", 1, true};

  std::string name;
  int revision = 1;
  std::string description;
  std::string controller;
  /// Whether the datasheet itself gives the controller's bus timing.
  Basis timing_basis = Basis::stated;
  bool promises_four_bit = true;
  Geometry geometry;
  Rom rom = Rom::a00;
  /// What each connector pin carries, from pin 1.
  std::vector<std::string> pins;
  Range<Volts> vdd;
  Range<Milliamps> idd;
  std::vector<Backlight> backlights;
  Quality quality;
  std::vector<std::string> notes;

  /// The connector pin with that name, counted from 1, or 0.
  [[nodiscard]] int pin(std::string_view carried) const;
  [[nodiscard]] int pin(Signal signal) const { return pin(label(signal)); }
  /// "DB3 (pin 12)".
  [[nodiscard]] std::string where(Signal signal) const;
};

void describe(Json& json, Geometry& geometry);
void describe(Json& json, Cosmetic& cosmetic);
void describe(Json& json, Quality& quality);
void describe(Json& json, Model& model);

}  // namespace lcdrig

// Single sampling plans of MIL-STD-105E.
#pragma once

#include <map>
#include <vector>

#include "decoders/profiles/model.hpp"

namespace lcdrig {

enum class Severity : std::uint8_t { normal, tightened, reduced };
constexpr auto names(Severity) { return spelled("normal", "tightened", "reduced"); }

enum class Level : std::uint8_t { s1, s2, s3, s4, one, two, three };
constexpr auto names(Level) { return spelled("S-1", "S-2", "S-3", "S-4", "I", "II", "III"); }

struct Plan {
  double aql = 0;
  /// The sample size, and the acceptance and rejection numbers.
  std::uint64_t n = 0, ac = 0, re = 0;

  bool operator==(const Plan&) const = default;
};

struct Sampling {
  static constexpr Format kFormat{"plan", 1};

  std::string model;
  std::uint64_t size = 0;
  Severity severity = Severity::normal;
  std::map<DefectClass, Plan> plans;
  std::vector<std::string> notes;
  Level level = Level::two;

  /// How many units must be inspected: the largest of the classes' samples.
  [[nodiscard]] std::uint64_t sample() const;
};

/// Throws InputError for an AQL that has no column.
Plan plan_for(std::uint64_t lot_size, double aql, Severity severity, Level level = Level::two);
/// `given` is "major=0.65,minor=1.5", and overrules the model's AQLs class by class. Throws InputError.
Sampling sampling_for(const Model& model, std::uint64_t lot_size, Severity severity, std::string_view given,
                      Level level = Level::two);

/// What the switching rules need to know of an earlier lot.
struct PastLot {
  Severity severity = Severity::normal;
  bool accepted = false;
  /// Accepted under reduced inspection with a count between Ac and Re.
  bool marginal = false;
};

struct Recommendation {
  Severity severity = Severity::normal;
  std::string reason;
  /// Someone must choose: the rules say to stop buying, or the history cannot be read.
  bool needs_a_choice = false;
  /// A lot that is given reduced inspection now begins a spell of it.
  bool may_reduce = false;
};

/// `history` is one supplier's lots of one model, oldest first.
Recommendation recommend(const std::vector<PastLot>& history);

void describe(Json& json, Plan& plan);
void describe(Json& json, Sampling& sampling);

}  // namespace lcdrig

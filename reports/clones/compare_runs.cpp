// The part of a comparison that rests on the conformance cases.
#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "reports/clones/comparison.hpp"

namespace lcdrig {
namespace {

using Units = std::vector<Fingerprint>;

const Check* made(const Fingerprint& part, std::string_view id) {
  return part.conformance ? part.conformance->made(id) : nullptr;
}

bool objects(const Check* check) { return check != nullptr && check->outcome >= Outcome::warn; }

/// The worst result of that check on any unit, or null if it was made on none.
const Check* worst(const Units& units, std::string_view id) {
  const Check* found = nullptr;
  for (const Fingerprint& part : units) {
    const Check* check = made(part, id);
    if (check != nullptr && (found == nullptr || check->outcome > found->outcome)) found = check;
  }
  return found;
}

std::string result_text(const Check* check) {
  if (check == nullptr) return "no such test";
  if (!objects(check)) return "no failure";
  return fmt::format("{} ({})", check->outcome == Outcome::fail ? "a failure" : "a warning", check->message);
}

/// A generated case has shrunk its failure to a few instructions. Any other is a short sequence as it stands.
std::string sequence_of(const Check& check) {
  if (check.id.starts_with("Sequences.")) return check.message;
  if (check.id.starts_with("Pins.") || check.id.starts_with("Supply.")) return {};
  return fmt::format("that of lcdrig run --thorough --filter '{}'",
                     check.occurrences.empty() ? check.id : check.occurrences.front().test_case);
}

class RunComparer {
 public:
  explicit RunComparer(Comparison& result) : result_(result) {}

  void new_failures(const Conformance& run) {
    for (const Check& check : run.checks) {
      if (!objects(&check)) continue;
      const Check* before = worst(result_.reference, check.id);
      const auto shares_it = [&](const Fingerprint& part) {
        const Check* own = made(part, check.id);
        return objects(own) && no_worse(check, *own);
      };
      if (std::ranges::any_of(result_.reference, shares_it)) {
        add_once(shared_, check.id);
      } else if (before == nullptr && reference_may_share(check, run)) {
        add_once(untried_, check.id);
      } else {
        add({.id = "check." + check.id,
             .reference = result_text(before),
             .candidate = result_text(&check),
             .can_break = true,
             .effect = effect_of(check),
             .sequence = sequence_of(check)});
      }
    }
  }

  void mended_failures(const Conformance& run) {
    for (const Check& check : run.checks) {
      const Check* now = worst(result_.candidate, check.id);
      if (check.outcome != Outcome::skipped && now == nullptr) add_once(untried_, check.id);
      if (!objects(&check) || now == nullptr || objects(now)) continue;
      add({.id = "check." + check.id,
           .reference = result_text(&check),
           .candidate = result_text(now),
           .effect = "the candidate keeps to the datasheet",
           .sequence = sequence_of(check)});
    }
  }

  /// Says what was left untried on a unit of either side.
  void scope(const Fingerprint& part) {
    if (!part.unprobed.empty()) limit(fmt::format("{} was not measured, as {}.", part.name, part.unprobed));
    if (!part.conformance) {
      limit(fmt::format(
          "{} is a fingerprint from an earlier release. Not compared: generated sequences, warnings, the "
          "supply, the reset and the datasheet's timing limits. Characterise the part again.",
          part.name));
    } else if (!part.conformance->thorough || part.conformance->stopped_early ||
               !part.conformance->filter.empty()) {
      limit(fmt::format("{} had only {}.", part.name, part.conformance->text()));
    }
  }

  /// Whether the candidate was spared something that could have told it from the reference.
  [[nodiscard]] bool spared(const Fingerprint& part) const {
    if (!part.unprobed.empty()) return true;
    if (!part.conformance) return false;
    const std::string& filter = part.conformance->filter;
    const auto same_cases = [&](const Fingerprint& other) {
      return other.conformance && other.conformance->filter == filter;
    };
    return part.conformance->stopped_early ||
           (!filter.empty() && !std::ranges::all_of(result_.reference, same_cases));
  }

  void finish() {
    if (!shared_.empty())
      result_.notes.push_back(fmt::format("Both sides fail or warn alike in {}.", some_of(shared_)));
    if (!untried_.empty())
      limit(fmt::format("Not compared, as only one side was tested for it: {}.", some_of(untried_)));
  }

 private:
  /// A reference that lacks a check counts as passing it, unless what it does hold suggests otherwise.
  [[nodiscard]] bool reference_may_share(const Check& check, const Conformance& run) const {
    return std::ranges::any_of(result_.reference, [&](const Fingerprint& part) {
      if (std::ranges::count(part.failed_cases, check.id) > 0) return true;
      return judges_time(check.id) && (part.slower_than(run.limits) || part.needs_slower_bus());
    });
  }

  static std::string effect_of(const Check& check) {
    if (check.id.starts_with("Supply.")) return "a board that is built to the datasheet's supply figures";
    if (check.id.starts_with("Glass.")) return "the glass does not show what a host writes";
    if (judges_time(check.id)) return "a driver that runs at the datasheet's limit loses what it sends";
    return check.outcome == Outcome::fail ? "a driver that relies on the datasheet here goes wrong"
                                          : "a driver that relies on what other parts do here goes wrong";
  }

  static std::string some_of(std::vector<std::string> ids) {
    constexpr std::size_t kMostNamed = 5;
    if (ids.size() <= kMostNamed) return join(ids);
    const std::size_t more = ids.size() - kMostNamed;
    ids.resize(kMostNamed);
    return fmt::format("{} and {} more", join(ids), more);
  }

  static void add_once(std::vector<std::string>& ids, const std::string& id) {
    if (std::ranges::count(ids, id) == 0) ids.push_back(id);
  }

  void add(Difference difference) {
    if (std::ranges::count(result_.differences, difference.id, &Difference::id) == 0)
      result_.differences.push_back(std::move(difference));
  }

  void limit(const std::string& note) {
    result_.partial = true;
    add_once(result_.notes, note);
  }

  Comparison& result_;
  std::vector<std::string> shared_, untried_;
};

}  // namespace

void compare_runs(Comparison& result) {
  RunComparer comparer{result};
  const bool both_ran = std::ranges::any_of(
      result.candidate, [](const Fingerprint& part) { return part.conformance.has_value(); });
  for (const Fingerprint& part : result.candidate) {
    if (part.conformance) comparer.new_failures(*part.conformance);
    if (comparer.spared(part)) result.verdict = Verdict::inconclusive;
    comparer.scope(part);
  }
  for (const Fingerprint& part : result.reference) {
    if (part.conformance && both_ran) comparer.mended_failures(*part.conformance);
    if (!part.unprobed.empty()) result.verdict = Verdict::inconclusive;
    comparer.scope(part);
  }
  comparer.finish();
}

}  // namespace lcdrig

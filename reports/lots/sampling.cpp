#include "reports/lots/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"

namespace lcdrig {
namespace {

// The standard's tables are constant along their diagonals: one step down in code letter is one step up in
// AQL.
constexpr std::array kAqls{0.10, 0.15, 0.25, 0.40, 0.65, 1.0, 1.5, 2.5, 4.0};
constexpr std::array kCheckedAqls{0.25, 0.65, 1.5};
/// The largest lot of each row of Table I. The last row takes the rest.
constexpr std::array<std::uint64_t, 14> kLotSizes{8,   15,   25,   50,    90,    150,    280,
                                                  500, 1200, 3200, 10000, 35000, 150000, 500000};
/// That table's code letters, a row for each level.
constexpr auto kLetters = spelled("AAAABBBBCCCCDDD", "AAABBBCCCDDDEEE", "AABBCCDDEEFFGGH", "AABCCDEEFGGHJJK",
                                  "AABCCDEFGHJKLMN", "ABCDEFGHJKLMNPQ", "BCDEFGHJKLMNPQR");
constexpr std::string_view kAlphabet = "ABCDEFGHJKLMNPQR";
constexpr std::array<std::uint64_t, 16> kSamples{2,  3,   5,   8,   13,  20,  32,   50,
                                                 80, 125, 200, 315, 500, 800, 1250, 2000};
constexpr std::array<std::uint64_t, 16> kReducedSamples{2,  2,  2,  3,   5,   8,   13,  20,
                                                        32, 50, 80, 125, 200, 315, 500, 800};
/// Under normal inspection, AQL 0.10 has its plan with Ac 0 at letter K.
constexpr int kFirstZeroLetter = 9;

using Numbers = std::pair<std::uint64_t, std::uint64_t>;
/// Ac and Re, from three letters after the plan with Ac 0. The two letters between are arrows.
constexpr std::array<Numbers, 8> kNormal{
    {{1, 2}, {2, 3}, {3, 4}, {5, 6}, {7, 8}, {10, 11}, {14, 15}, {21, 22}}};
constexpr std::array<Numbers, 7> kTightened{{{1, 2}, {2, 3}, {3, 4}, {5, 6}, {8, 9}, {12, 13}, {18, 19}}};
constexpr std::array<Numbers, 8> kReduced{
    {{0, 2}, {1, 3}, {1, 4}, {2, 5}, {3, 6}, {5, 8}, {7, 10}, {10, 13}}};

/// A comma stands between classes, so it cannot be a decimal comma as well.
void refuse_decimal_comma(std::string_view given) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  for (std::size_t i = 1; i + 1 < given.size(); ++i) {
    if (given[i] != ',' || !is_digit(given[i - 1]) || !is_digit(given[i + 1])) continue;
    throw InputError(fmt::format(
        "--aql: {} is ambiguous, as a comma separates the classes: write a decimal point and no decimal "
        "comma, as in major=0.65,minor=1.5",
        quote(given)));
  }
}

/// The CLASS=AQL pairs, between commas, semicolons or spaces.
std::vector<std::string> aql_pairs(std::string_view given) {
  std::string text{trim_typed(given)};
  std::ranges::replace(text, ';', ',');
  std::vector<std::string> pairs;
  for (const auto part : split(text, ',')) {
    const std::size_t first = pairs.size();
    for (const auto word : split(trim_typed(part), ' ')) {
      if (word.empty()) continue;
      if (pairs.size() == first || !(pairs.back().ends_with('=') || word.starts_with('=') || word == "%"))
        pairs.emplace_back();
      pairs.back() += word;
    }
  }
  return pairs;
}

std::map<DefectClass, double> parse_aqls(std::string_view given) {
  refuse_decimal_comma(given);
  std::map<DefectClass, double> aqls;
  for (const std::string& pair : aql_pairs(given)) {
    const auto halves = split(pair, '=');
    const auto aql = typed_quantity(halves.back(), {{"", 1}, {"%", 1}});
    if (halves.size() != 2 || !aql)
      throw InputError(fmt::format("--aql: {} is not CLASS=AQL, such as major=0.65", quote(pair)));
    const auto defect_class = parse_enum<DefectClass>(halves.front(), "defect class in --aql");
    if (aqls.try_emplace(defect_class, *aql).first->second != *aql)
      throw InputError(fmt::format("--aql: {} is given twice, with different AQLs", name(defect_class)));
  }
  return aqls;
}

/// `run` is the lots since `in_force` came into force, oldest first.
Recommendation after(Severity in_force, std::span<const PastLot> run) {
  const auto last = [&](std::size_t count) { return run.last(std::min(count, run.size())); };
  const auto rejected = [](std::span<const PastLot> lots) {
    return std::ranges::count(lots, false, &PastLot::accepted);
  };
  const auto accepted_in_a_row = [&](std::size_t count) {
    return run.size() >= count && std::ranges::all_of(last(count), [&](const PastLot& lot) {
             return lot.accepted && lot.severity == in_force;
           });
  };

  if (in_force == Severity::reduced) {
    if (!run.back().accepted) return {Severity::normal, "the last lot was rejected under reduced inspection"};
    if (run.back().marginal) return {Severity::normal, "the last lot's count lay between Ac and Re"};
    return {in_force, "the last lot was accepted under reduced inspection"};
  }
  if (in_force == Severity::tightened) {
    if (accepted_in_a_row(5))
      return {Severity::normal, "5 lots in a row were accepted under tightened inspection"};
    if (rejected(run) >= 5)
      return {in_force, "5 lots were rejected under tightened inspection: stop accepting from this supplier",
              true};
    return {in_force, "fewer than 5 lots in a row have been accepted under tightened inspection"};
  }
  if (rejected(last(5)) >= 2) return {Severity::tightened, "2 of the last 5 lots were rejected"};
  if (accepted_in_a_row(10))
    return {in_force, "the last 10 lots were accepted, so with approval --severity reduced may be used",
            false, true};
  return {in_force, "fewer than 2 of the last 5 lots were rejected"};
}

}  // namespace

Plan plan_for(std::uint64_t lot_size, double aql, Severity severity, Level level) {
  const auto* const column = std::ranges::find(kAqls, aql);
  if (column == kAqls.end()) {
    throw InputError(fmt::format(
        "there is no plan for AQL {:g}; the choices are 0.10, 0.15, 0.25, 0.40, 0.65, 1.0, 1.5, 2.5, 4.0",
        aql));
  }
  const bool tightened = severity == Severity::tightened;
  const std::span<const Numbers> numbers =
      tightened ? std::span<const Numbers>{kTightened} : (severity == Severity::reduced ? kReduced : kNormal);
  const std::ptrdiff_t zero_letter = kFirstZeroLetter - (column - kAqls.begin()) + (tightened ? 1 : 0);
  const char letter = kLetters.at(index_of(level))
                          .at(index_of(std::ranges::lower_bound(kLotSizes, lot_size) - kLotSizes.begin()));
  std::ptrdiff_t steps = static_cast<std::ptrdiff_t>(kAlphabet.find(letter)) - zero_letter;
  // Of the two arrows, the first points up and the second down. Under tightened inspection both point down.
  steps = steps <= (tightened ? 0 : 1) ? 0 : std::clamp<std::ptrdiff_t>(steps, 3, 2 + std::ssize(numbers));
  const auto [ac, re] = steps == 0 ? Numbers{0, 1} : numbers[static_cast<std::size_t>(steps - 3)];
  const auto& samples = severity == Severity::reduced ? kReducedSamples : kSamples;
  return {aql, std::min(lot_size, samples.at(static_cast<std::size_t>(zero_letter + steps))), ac, re};
}

Sampling sampling_for(const Model& model, std::uint64_t lot_size, Severity severity, std::string_view given,
                      Level level) {
  auto aqls = parse_aqls(given);
  aqls.insert(model.quality.aql.begin(), model.quality.aql.end());
  if (!aqls.contains(DefectClass::major)) {
    throw InputError(fmt::format(
        "the {}'s datasheet has no AQLs: give them, as in --aql major=0.65,minor=1.5", model.name));
  }
  Sampling sampling{model.name, lot_size, severity, {}, {}, level};
  for (const auto& [defect_class, aql] : aqls) {
    sampling.plans[defect_class] = plan_for(lot_size, aql, severity, level);
    if (std::ranges::count(kCheckedAqls, aql) == 0) {
      sampling.notes.push_back(
          fmt::format("The plan for AQL {:g} follows the pattern of the tables, but was not checked against "
                      "a published one.",
                      aql));
    }
  }
  if (sampling.sample() == lot_size) sampling.notes.emplace_back("The sample is the whole lot.");
  return sampling;
}

std::uint64_t Sampling::sample() const {
  std::uint64_t largest = 0;
  for (const auto& [defect_class, plan] : plans) largest = std::max(largest, plan.n);
  return largest;
}

Recommendation recommend(const std::vector<PastLot>& history) {
  Recommendation advice{Severity::normal, "no earlier lot of this model from this supplier has been decided"};
  std::vector<PastLot> run;
  for (const PastLot& lot : history) {
    // A choice of a stricter severity holds for later lots. A milder one must have been earned.
    const bool unearned =
        advice.severity == Severity::tightened ||
        (lot.severity == Severity::reduced && advice.severity != Severity::reduced && !advice.may_reduce);
    const Severity in_force = unearned ? advice.severity : lot.severity;
    if (in_force != advice.severity) run.clear();
    run.push_back(lot);
    advice = after(in_force, run);
    if (advice.severity != in_force) run.clear();
  }
  return advice;
}

void describe(Json& json, Plan& plan) {
  json.field("aql", plan.aql, "in per cent");
  json.field("n", plan.n, "the sample size, at most the lot size");
  json.field("ac", plan.ac, "accept with up to this many defective units");
  json.field("re", plan.re, "reject with this many");
  json.require(plan.n > 0 && plan.ac < plan.re, "re", "must be above ac, and n above 0");
}

void describe(Json& json, Sampling& sampling) {
  json.field("model", sampling.model);
  json.field("size", sampling.size);
  json.field("severity", sampling.severity);
  json.defaulted("level", sampling.level);
  json.field("plans", sampling.plans, "only the classes that the model has");
  json.require(sampling.plans.contains(DefectClass::major), "plans", "must have one for major defects");
  json.unless_empty("notes", sampling.notes);
}

}  // namespace lcdrig

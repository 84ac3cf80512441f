#include "suites/sequences/conformance.hpp"

#include <algorithm>

namespace lcdrig::sequences {
namespace {

/// Bits 1-0 of Function Set are "don't care" on an LCD, but choose the font on OLEDs and the brightness on
/// VFDs. Hosts send zeros, so a part on which they matter is only warned of.
std::optional<Chapter> without_odd_function_sets(Chapter chapter, std::size_t up_to) {
  bool changed = false;
  for (std::size_t at = 0; at < chapter.acts.size(); ++at) {
    Act& act = chapter.acts[at];
    if (act.operation() != Operation::function_set || (act.value & 0x03) == 0) continue;
    act = Act::status();
    changed = changed || at <= up_to;
  }
  return changed ? std::optional{chapter} : std::nullopt;
}

void add_if_new(std::vector<Counterexample>& list, Counterexample found) {
  const auto culprit = [](const Counterexample& each) {
    return each.acts.empty() ? Operation::zero : each.acts.back().operation();
  };
  if (std::ranges::count(list, culprit(found), culprit) == 0) list.push_back(std::move(found));
}

/// Plays brief chapters as one, with initialisations that poll in place of the datasheet's long waits. No
/// part is held to those: if anything differs, the chapters are played in earnest.
bool pass_in_one_go(Player& player, const Rules& rules, const std::vector<Chapter>& chapters) {
  if (chapters.empty() || !std::ranges::all_of(chapters, &Chapter::brief)) return false;
  Chapter whole{chapters.front().function, {}};
  std::vector<std::size_t> starts;
  for (const Chapter& chapter : chapters) {
    whole.acts.insert(whole.acts.end(), 3, Act::send(function_set(Width::eight_bit, LineMode::one_line)));
    whole.acts.push_back(Act::send(chapter.function.instruction()));
    starts.push_back(whole.acts.size());
    whole.acts.insert(whole.acts.end(), chapter.acts.begin(), chapter.acts.end());
  }
  const std::vector<Answer> answers = player.play(whole);
  if (answers.size() < whole.acts.size()) return false;
  auto start = starts.begin();
  return std::ranges::all_of(chapters, [&](const Chapter& chapter) {
    return deviations(rules, chapter, std::span{answers}.subspan(*start++, chapter.acts.size()),
                      Standing::agreed)
        .empty();
  });
}

}  // namespace

Conformance conform(Player& player, const Rules& rules, const std::vector<Chapter>& chapters,
                    int most_failures) {
  Conformance result;
  if (pass_in_one_go(player, rules, chapters)) {
    for (const Chapter& chapter : chapters) result.transfers += chapter.acts.size();
    return result;
  }
  const auto warn = [&](const Chapter& chapter, const Deviation& deviation) {
    if (result.warnings.empty()) result.warnings.push_back(shrink(player, rules, chapter, deviation));
  };
  for (const Chapter& chapter : chapters) {
    const std::vector<Answer> answers = player.play(chapter);
    result.transfers += answers.size();
    const auto found = deviations(rules, chapter, answers, Standing::agreed);
    const auto required = std::ranges::find(found, Standing::required, &Deviation::standing);
    if (required == found.end()) {
      result.undefined.add(rules.dialect, chapter, answers);
      if (!found.empty()) warn(chapter, found.front());
      continue;
    }
    if (const auto plain = without_odd_function_sets(chapter, required->at)) {
      const auto still = deviations(rules, *plain, player.play(*plain), Standing::required);
      if (!still.empty()) {
        add_if_new(result.failures, shrink(player, rules, *plain, still.front()));
      } else if (Counterexample odd = shrink(player, rules, chapter, *required);
                 odd.proof != Counterexample::Proof::intermittent) {
        add_if_new(result.warnings, std::move(odd));
        continue;
      } else {
        // It was not those bits: the part has failed once and not again.
        add_if_new(result.failures, std::move(odd));
      }
    } else {
      add_if_new(result.failures, shrink(player, rules, chapter, *required));
    }
    if (--most_failures == 0) break;
  }
  return result;
}

}  // namespace lcdrig::sequences

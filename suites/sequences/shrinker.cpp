// A chapter has thousands of acts, and its deviation may show long after its cause. The specification knows
// the state before each act, so any stretch of it can be tried alone, after a few acts that bring that state
// about.
#include "suites/sequences/shrinker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "suites/sequences/composer.hpp"
#include "suites/strobes/strobe_table.hpp"

namespace lcdrig::sequences {
namespace {

/// Some seconds of bench time. The search then ends with the shortest sequence so far.
constexpr std::size_t kMostEffort = 60'000;
constexpr std::size_t kMostNamed = 10;
/// So often a failure must come again, to be more than chance.
constexpr int kRepeats = 3;

using Proof = Counterexample::Proof;

/// What a composer was given after its own opening, or after `from`.
Acts acts_of(const Composer& out, std::size_t from) {
  return {out.chapter().acts.begin() + static_cast<std::ptrdiff_t>(from), out.chapter().acts.end()};
}

void load(Composer& out, const State& state, Place place) {
  const auto& [memory, address] = place;
  const auto& cell = state.cell(memory, address);
  const auto& now = out.state().cell(memory, address);
  if (!cell.known() || (now.known() && now.value == cell.value)) return;
  if (!out.state().placed() || out.state().place() != place) out.point_at(place);
  out.add(Act::write(cell.value));
}

/// An experiment that ends in `state`. It loads those cells, or without a list all of them.
Experiment reaching(const Dialect& dialect, const State& state,
                    const std::optional<std::vector<Place>>& cells) {
  Composer out{dialect, state.function};
  Experiment experiment{state.function};
  std::size_t from = out.size();
  for (const Place& place : cells.value_or(std::vector<Place>{})) load(out, state, place);
  if (!cells) {
    for (const Memory memory : all<Memory>()) {
      for (const Run run : out.runs(memory)) {
        for (int address = run.first; address <= run.last; ++address) load(out, state, {memory, address});
      }
    }
    experiment.loading = acts_of(out, std::exchange(from, out.size()));
  }
  const int shift = state.display_shift % state.shift_period();
  for (int i = 0; i < std::abs(shift); ++i) out.send(shift_display(shift > 0 ? Side::left : Side::right));
  out.enter(state.direction.value, state.shift_on_write, state.visible);
  out.point_at(state.place());
  experiment.acts = acts_of(out, from);
  return experiment;
}

std::string setting_in_words(const Experiment& experiment) {
  std::vector<std::string> parts;
  if (experiment.function.width == Width::four_bit) parts.emplace_back("on a 4-bit bus");
  if (experiment.function.lines == LineMode::one_line) parts.emplace_back("in 1-line mode");
  if (experiment.function.font == Font::dots_5x11) parts.emplace_back("with the 5x11 font");
  if (!experiment.loading.empty()) parts.emplace_back("with data in both RAMs");
  return parts.empty() ? "" : join(parts, " ") + ", ";
}

Counterexample in_words(const Experiment& experiment, const std::string& symptom) {
  std::span<const Act> named = experiment.acts;
  std::size_t kinds = 0;
  for (std::size_t i = named.size(); i > 0; --i) {
    if ((i == named.size() || named[i - 1] != named[i]) && ++kinds > kMostNamed) {
      named = named.subspan(i);
      break;
    }
  }
  const std::size_t unnamed = experiment.acts.size() - named.size();
  return {fmt::format("{}after {}{}, {}", setting_in_words(experiment),
                      unnamed > 0 ? plural(unnamed, "transfer") + " and then " : "",
                      named.empty() ? "an initialisation" : in_words(named), symptom),
          {named.begin(), named.end()}};
}

void name_strobes(const Player& player, Width width, Counterexample& found) {
  for (const Act act : found.acts) {
    if (const auto strobes = player.strobes_of(act, width))
      found.text += fmt::format(". In {}, {}", sequences::in_words({&act, 1}), *strobes);
  }
}

class Shrinker {
 public:
  Shrinker(Player& player, const Rules& rules, Standing least, std::optional<Place> watched)
      : player_(player), examiner_(player, rules, least, watched), dialect_(rules.dialect) {}

  /// Ever longer stretches that end at the deviation, until one shows it.
  bool find_stretch(const Chapter& chapter, std::size_t end) {
    for (std::size_t length = 2;; length *= 6) {
      const std::size_t start = end - std::min(length, end);
      if (auto experiment = stretch(chapter, start, end, std::nullopt);
          experiment && shows(flattened(*experiment)))
        return true;
      if (start == 0) return false;
    }
  }

  /// Cuts off what follows the cause.
  void find_cause() {
    const Experiment whole = best_;
    const auto shows_within = [&](std::size_t length) {
      return shows({whole.function,
                    {},
                    {whole.acts.begin(), whole.acts.begin() + static_cast<std::ptrdiff_t>(length)}});
    };
    std::size_t least = 0;
    // The cause is most often the last act, or just before it.
    for (std::size_t back = 1; least < best_.acts.size(); back *= 4) {
      const std::size_t left = best_.acts.size() - least;
      const std::size_t length = best_.acts.size() - std::min(back, (left + 1) / 2);
      if (!shows_within(length)) least = length + 1;
      back = std::min(back, left);
    }
  }

  /// Replaces what precedes the cause with the shortest way to the same state.
  void find_way() {
    Composer whole{dialect_, best_.function};
    whole.add(best_.acts);
    const std::size_t end = whole.size();
    const std::size_t length_so_far = best_.acts.size();
    for (std::size_t length = 1; length < length_so_far; length *= 2) {
      const State state = state_before(dialect_, whole.chapter(), end - length);
      std::vector<Place> few{state.place()};
      if (const auto watched = examiner_.watched()) few.insert(few.begin(), *watched);
      for (const auto& cells : {std::optional{few}, std::optional<std::vector<Place>>{}}) {
        if (auto experiment = stretch(whole.chapter(), end - length, end, cells);
            experiment && shows(*experiment))
          return;
      }
    }
  }

  /// True if reads go wrong because the other RAM is selected.
  bool name_stray_write() {
    if (symptom_.about != Symptom::About::next_read && symptom_.about != Symptom::About::step) return false;
    // A write can go astray only where the other RAM has a cell.
    Experiment lower = best_;
    for (Act& act : lower.acts) {
      if (act.operation() == Operation::cgram_address) act.value &= 0x5F;
    }
    if (lower.acts != best_.acts) shows(lower);
    Experiment experiment = best_;
    while (!experiment.acts.empty() && experiment.acts.back() == Act::read()) experiment.acts.pop_back();
    const auto memory = examiner_.stray_write(experiment);
    if (!memory) return false;
    best_ = std::move(experiment);
    symptom_.about = Symptom::About::other_ram;
    symptom_.text = fmt::format("the next write goes to {}", name(*memory));
    return true;
  }

  /// If the reads that identify the state are part of the cause, they belong in the sequence.
  void name_reads() {
    Experiment experiment = best_;
    experiment.then_reads = false;
    for (int reads = 0; reads <= 2 && !shows(experiment); ++reads) experiment.acts.push_back(Act::read());
  }

  /// Leaves out each act, run of like acts and setting that is not needed.
  void prune() {
    if (!best_.loading.empty()) shows({best_.function, {}, best_.acts, best_.then_reads});
    for (std::size_t end = best_.acts.size(); end > 0 && best_.acts.size() < 200;) {
      end = std::min(end, best_.acts.size());
      std::size_t start = end == 0 ? 0 : end - 1;
      while (start > 0 && best_.acts[start - 1] == best_.acts[start]) --start;
      Experiment shorter = best_;
      shorter.acts.erase(shorter.acts.begin() + static_cast<std::ptrdiff_t>(start),
                         shorter.acts.begin() + static_cast<std::ptrdiff_t>(end));
      shows(shorter);
      end = start;
    }
    const auto try_usual = [&](auto setting) {
      Experiment plainer = best_;
      plainer.function.*setting = Function{}.*setting;
      if (plainer.function != best_.function) shows(plainer);
    };
    try_usual(&Function::font);
    try_usual(&Function::lines);
    try_usual(&Function::width);
  }

  /// Leaves each stress out if it is not needed, and narrows it to one thing if that will do.
  void prune_stresses() {
    for (std::size_t at = 0; at < best_.acts.size(); ++at) {
      const auto shows_under = [&](std::optional<Awkward> awkward) {
        Experiment plainer = best_;
        plainer.acts[at].awkward = awkward;
        return (!awkward || player_.strobes_of(plainer.acts[at], best_.function.width)) && shows(plainer);
      };
      if (Experiment plainer = best_; std::exchange(plainer.acts[at].polled_awkwardly, false)) shows(plainer);
      if (at >= best_.acts.size() || !best_.acts[at].awkward || shows_under(std::nullopt)) continue;
      const Awkward whole = best_.acts[at].awkward.value();
      const Awkward::Time idle =
          whole.idle > 0s && shows_under({{whole.stress}}) ? Awkward::Time{} : whole.idle;
      if (whole.stress == Stress::paced) {
        if (!shows_under({{.stress = Stress::ordinary, .nibbles = whole.nibbles, .idle = whole.length}}))
          shows_under({{.stress = Stress::slow_high, .nibbles = whole.nibbles, .length = whole.length}});
        continue;
      }
      if (idle > 0s && shows_under({{.idle = idle}})) continue;
      if (whole.stress < Stress::short_pulse_and_setups) continue;
      // A short pulse makes the data early too, so what is about the data alone is tried first.
      std::vector<StressRow> rows{stress_table().begin(), stress_table().end()};
      std::ranges::stable_partition(rows, [](const StressRow& row) {
        return row.both_levels || (row.four_bit_only && !row.between_pulses);
      });
      for (const StressRow& row : rows) {
        if (!row.takes_long && shows_under({{.stress = row.stress, .idle = idle}})) break;
      }
    }
  }

  bool repeats() {
    for (int i = 0; i < kRepeats; ++i) {
      const auto again = examiner_.examine(best_);
      if (!again || !again->is_like(symptom_)) return false;
    }
    return true;
  }

  Counterexample result() {
    Counterexample found = in_words(best_, symptom_.text);
    name_strobes(player_, best_.function.width, found);
    if (found.acts.size() < best_.acts.size()) found.proof = Proof::repeats;
    found.kind = symptom_.kind;
    found.about = symptom_.about;
    return found;
  }

 private:
  static Experiment flattened(Experiment experiment) {
    experiment.acts.insert(experiment.acts.begin(), experiment.loading.begin(), experiment.loading.end());
    experiment.loading.clear();
    return experiment;
  }

  /// Nothing if the state at `start` is one that no sequence is sure to reach.
  [[nodiscard]] std::optional<Experiment> stretch(const Chapter& chapter, std::size_t start, std::size_t end,
                                                  const std::optional<std::vector<Place>>& cells) const {
    Experiment experiment{chapter.function};
    if (start > 0) {
      const State state = state_before(dialect_, chapter, start);
      if (!state.direction.known() || !state.memory.known()) return std::nullopt;
      experiment = reaching(dialect_, state, cells);
    }
    const auto acts = std::span{chapter.acts}.subspan(start, end - start);
    experiment.acts.insert(experiment.acts.end(), acts.begin(), acts.end());
    return experiment;
  }

  /// Keeps the experiment as the best if the part fails it.
  bool shows(Experiment experiment) {
    if (examiner_.effort() > kMostEffort) return false;
    auto symptom = examiner_.examine(experiment);
    if (!symptom) return false;
    // A fault in the loading would be blamed on acts that have nothing to do with it.
    if (symptom->after == 0 && !experiment.loading.empty()) return false;
    if (symptom->after) experiment.acts.resize(std::min(*symptom->after, experiment.acts.size()));
    best_ = std::move(experiment);
    symptom_ = std::move(*symptom);
    return true;
  }

  Player& player_;
  Examiner examiner_;
  const Dialect& dialect_;
  Experiment best_;
  Symptom symptom_;
};

/// Whether the chapter fails at one act twice. What the cells held at first may move a failure once.
bool fails_again(Player& player, const Rules& rules, const Chapter& chapter, const Deviation& deviation) {
  std::vector<std::size_t> places{deviation.at};
  for (int i = 0; i < kRepeats; ++i) {
    const auto found = deviations(rules, chapter, player.play(chapter), deviation.standing);
    if (found.empty()) return false;
    places.push_back(found.front().at);
  }
  return std::ranges::count(places, places.back()) >= kRepeats;
}

Counterexample as_it_was_seen(Player& player, const Rules& rules, const Chapter& chapter,
                              const Deviation& deviation) {
  const Acts played{chapter.acts.begin(),
                    chapter.acts.begin() + static_cast<std::ptrdiff_t>(deviation.at + 1)};
  Counterexample found = in_words({chapter.function, {}, played}, sequences::in_words(deviation));
  found.kind = deviation.kind;
  if (!fails_again(player, rules, chapter, deviation)) {
    found.proof = Proof::intermittent;
    found.text = fmt::format("at {}, {}. Sent again, the same transfers did not fail in the same way",
                             sequences::in_words(std::span{played}.last(1)), sequences::in_words(deviation));
  } else if (chapter.brief) {
    const Act start = Act::send(chapter.function.instruction());
    found.text =
        fmt::format("after an initialisation that ends with {}, {}, {}", sequences::in_words({&start, 1}),
                    sequences::in_words(played), sequences::in_words(deviation));
    found.about = Symptom::About::lines;
    name_strobes(player, chapter.function.width, found);
  } else {
    found.proof = Proof::repeats;
  }
  return found;
}

}  // namespace

std::string Counterexample::cause() const {
  using enum Symptom::About;
  using Kind = Deviation::Kind;
  if (kind == Kind::slow) return "ExecutionTime.*";
  if (needs_awkward_strobes()) return "BusTiming.*";
  if (proof == Proof::intermittent && kind != Kind::hang) return "Intermittent";
  // Shrinking leaves the culprit last.
  switch (proof == Proof::shrunk && !acts.empty() ? acts.back().operation() : Operation::zero) {
    case Operation::clear_display: return "ClearDisplay.*";
    case Operation::return_home: return "ReturnHome.*";
    case Operation::entry_mode: return "EntryMode.*";
    case Operation::display_control: return "DisplayControl.*";
    case Operation::shift: return "CursorOrDisplayShift.*";
    case Operation::function_set: return "FunctionSet.*";
    default: break;
  }
  if (kind == Kind::hang) return "Hang";
  if (kind == Kind::address && proof == Proof::shrunk && (about == step || about == address))
    return "AddressCounter.*";
  if (kind == Kind::data && (about == step || about == cells || about == next_read)) return "ReadData.*";
  return "Sequences.*";
}

Counterexample shrink(Player& player, const Rules& rules, const Chapter& chapter,
                      const Deviation& deviation) {
  const State state = state_before(rules.dialect, chapter, deviation.at);
  std::optional<Place> watched;
  if (deviation.kind == Deviation::Kind::data) watched = state.place();
  Shrinker shrinker{player, rules, deviation.standing, watched};
  if (chapter.brief || !shrinker.find_stretch(chapter, deviation.at + 1))
    return as_it_was_seen(player, rules, chapter, deviation);
  shrinker.find_cause();
  shrinker.find_way();
  shrinker.prune();
  shrinker.prune_stresses();
  if (!shrinker.repeats()) return as_it_was_seen(player, rules, chapter, deviation);
  if (!shrinker.name_stray_write()) {
    shrinker.name_reads();
    shrinker.prune();
  }
  return shrinker.result();
}

}  // namespace lcdrig::sequences

#include "suites/runner/causes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "decoders/profiles/unknown_controller.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig {
namespace {

/// The run slows down for a fault of the first two kinds, so each kind can be told beside the others. Within
/// a kind, one fault cannot be told from two. Pins, supply, glass and a lab's own cases stand each for
/// itself.
enum class Realm : std::uint8_t { strobes, speed, logic, its_own };

bool starts_with_any(std::string_view cause, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return cause.starts_with(start); });
}

bool is_of_the_flag(std::string_view cause) {
  return starts_with_any(cause, {"BusyFlag.", "ReadyFlag.", "StatusRead."});
}
bool is_of_the_memory(std::string_view cause) { return starts_with_any(cause, {"March.", "Ram."}); }
bool is_the_decoders(std::string_view cause) {
  return starts_with_any(cause, {"readback.", "busy.", "timing."});
}

Realm realm_of(std::string_view cause) {
  if (starts_with_any(cause, {"BusTiming.", "timing."})) return Realm::strobes;
  if (starts_with_any(cause, {"ExecutionTime.", "busy.execution_time"})) return Realm::speed;
  const bool of_logic =
      is_of_the_flag(cause) || is_of_the_memory(cause) || is_the_decoders(cause) ||
      starts_with_any(cause,
                      {"Intermittent", "Hang", "Interface.", "Sequences.", "PowerOn.", "Initialisation.",
                       "AddressCounter.", "DdramMap.", "ClearDisplay.", "ReturnHome.", "EntryMode.",
                       "DisplayControl.", "CursorOrDisplayShift.", "FunctionSet.", "SetCgramAddress.",
                       "SetDdramAddress.", "ReadBusyFlagAndAddress.", "WriteData.", "ReadData."});
  return of_logic ? Realm::logic : Realm::its_own;
}

/// Within a realm the lowest explains the others, and among equals the first that was found.
int rank_of(std::string_view cause) {
  // A false flag loses transfers, and so trips anything.
  if (is_of_the_flag(cause)) return 0;
  // A fault of Clear or of the counter shows after a reset too.
  if (cause.starts_with("PowerOn.")) return 2;
  return is_the_decoders(cause) ? 3 : 1;
}

/// A failed check, and what it says by itself.
struct Suspect {
  Check* check = nullptr;
  std::vector<Diagnosis> diagnosis;
  std::string cause;
};

/// Whether the repeats of the case failed too, and alike. A measurement differs a little each time.
bool came_again(const Session& session, const CaseRun& run) {
  std::vector<const Check*> repeats;
  for (const CaseRun& other : session.cases()) {
    if (other.confirms && other.check.id == run.check.id) repeats.push_back(&other.check);
  }
  return std::ranges::all_of(repeats, [&](const Check* repeat) {
    return repeat->outcome != Outcome::pass &&
           (repeat->measurement || repeat->message == repeats.front()->message);
  });
}

Suspect suspect_of(const Session& session, Check& check) {
  const auto& runs = session.cases();
  const auto run = std::ranges::find_if(
      runs, [&](const CaseRun& each) { return !each.repeated && each.check.id == check.id; });
  if (run == runs.end() || run->times_execution) return {&check, {{check.message}}, check.id};
  // A failed assertion needs its case's name.
  const std::string assertion = fmt::format("{}: {}", check.id, check.message);
  if (!came_again(session, *run) && run->cause() != "Hang")
    return {&check, {{assertion + ". Run again, the case did not fail in the same way"}}, "Intermittent"};
  return {&check, run->diagnosis.empty() ? std::vector<Diagnosis>{{assertion}} : run->diagnosis,
          run->cause()};
}

/// What the decoder finds in the traffic of a case that failed is that same failure.
void follow_the_cases(const Session& session, std::vector<Suspect>& suspects) {
  for (const CheckId id : all<CheckId>()) {
    const auto own = std::ranges::find(suspects, name(id), &Suspect::cause);
    if (own == suspects.end()) continue;
    std::vector<std::string> causes;
    for (const CaseRun& run : session.cases()) {
      if (run.repeated || run.findings.check(id).outcome != Outcome::fail) continue;
      const auto failed =
          std::ranges::find_if(suspects, [&](const Suspect& each) { return each.check->id == run.check.id; });
      causes.push_back(failed == suspects.end() ? "" : failed->cause);
    }
    if (causes.empty() || std::ranges::count(causes, "") > 0 || realm_of(own->cause) != Realm::logic)
      continue;
    own->cause = causes.front();
    own->diagnosis.clear();
  }
}

/// If one of `causes` is among the suspects, each of `effects` follows from it.
void subsume(std::vector<Suspect>& suspects, std::initializer_list<std::string_view> effects,
             std::initializer_list<std::string_view> causes) {
  const auto cause = std::ranges::find_if(
      suspects, [&](const Suspect& each) { return starts_with_any(each.cause, causes); });
  for (Suspect& suspect : suspects) {
    if (cause != suspects.end() && starts_with_any(suspect.cause, effects))
      suspect = {suspect.check, {}, cause->cause};
  }
}

std::vector<Suspect> suspects_in(const Session& session, UnitRecord& record) {
  std::vector<Suspect> suspects;
  for (Check& check : record.checks) {
    if (check.outcome == Outcome::fail) suspects.push_back(suspect_of(session, check));
  }
  // What comes and goes with ordinary strobes too is no fault of the timing.
  const bool at_any_pace = std::ranges::count(suspects, "Intermittent", &Suspect::cause) > 0;
  for (Suspect& suspect : suspects) {
    if (at_any_pace && suspect.cause == "BusTiming.Intermittent") suspect.cause = "Intermittent";
  }
  follow_the_cases(session, suspects);

  // A flag that stays up, or that each read raises again, makes every instruction look slow.
  subsume(suspects, {"ExecutionTime.", "busy.execution_time"}, {"Hang", "StatusRead."});
  subsume(suspects, {"BusTiming.EnableCycle"}, {"StatusRead."});
  // A status that moves under a read, later than on any good part, looks like late data.
  subsume(suspects, {"timing.read_data_"}, {"ExecutionTime."});
  return suspects;
}

/// One instruction that is slow says nothing of the oscillator.
std::optional<std::string> slow_oscillator(const Controller& controller, const UnitRecord& record) {
  if (!controller.oscillator || !record.oscillator ||
      *record.oscillator >= controller.oscillator->slowest.value)
    return std::nullopt;
  const auto slow = std::ranges::count_if(record.execution, [&](const auto& each) {
    return each.second > controller.slowest(duty_of(each.first));
  });
  if (2 * slow <= std::ssize(record.execution)) return std::nullopt;
  return fmt::format(
      "every instruction is slow, as with an oscillator at {:.0f} kHz; the minimum is {:.0f} kHz",
      record.oscillator->value, controller.oscillator->slowest.value.value);
}

/// The one cause of a realm, if anything in it failed. Its other failures count as that.
std::optional<Diagnosis> explain(std::vector<Suspect>& suspects, Realm realm) {
  std::vector<Suspect*> here;
  for (Suspect& suspect : suspects) {
    if (realm_of(suspect.cause) == realm) here.push_back(&suspect);
  }
  if (here.empty()) return std::nullopt;
  const Suspect& first = **std::ranges::min_element(here, {}, [](const Suspect* each) {
    return std::pair{each->diagnosis.empty(), rank_of(each->cause)};
  });
  Diagnosis found = first.diagnosis.front();
  found.cause = first.cause;
  // Wrong data is the memory's fault only if the cases that go through every cell say so. Clear's, likewise.
  for (const std::string_view knows_why : {"March.", "Ram.", "ClearDisplay."}) {
    const auto other =
        std::ranges::find_if(here, [&](const Suspect* each) { return each->cause.starts_with(knows_why); });
    if (found.cause != "ReadData.*" || other == here.end()) continue;
    found.cause = (*other)->cause;
    if (is_of_the_memory(found.cause)) found.text = (*other)->diagnosis.front().text + "\n" + found.text;
  }
  for (Suspect* suspect : here) {
    if (suspect->check->id != found.cause) suspect->check->counts_as = found.cause;
  }
  return found;
}

std::optional<Diagnosis> another_controller(const InspectionPlan& plan, const UnitRecord& record) {
  if (!record.resembles || record.resembles->empty()) return std::nullopt;
  const bool unknown = plan.controller.name == kUnknownController;
  const auto is_own = [&](const Controller& other) {
    return std::ranges::count(*record.resembles, other.name) > 0 &&
           (unknown ? other.oscillator.has_value() : other.name == plan.controller.name);
  };
  if (std::ranges::any_of(plan.other_controllers, is_own)) return std::nullopt;
  return Diagnosis{fmt::format(
      "its timing does not fit {}, but fits the {}: the module may have that controller, and not a fault",
      unknown ? "any LCD controller" : "the " + plan.controller.name, join(*record.resembles, " or the "))};
}

}  // namespace

bool needs_confirming(const Session& session) {
  const CaseRun& last = session.cases().back();
  const auto is_candidate = [&](const CaseRun& run) {
    return run.check.outcome == Outcome::fail && !run.repeated && !session.lenient(run) &&
           realm_of(run.cause()) == Realm::logic;
  };
  if (!is_candidate(last) || session.obstacle(last) || last.cause() != last.check.id) return false;
  return std::ranges::none_of(session.cases(), [&](const CaseRun& run) {
    return &run != &last && is_candidate(run) && rank_of(run.cause()) <= rank_of(last.cause()) &&
           came_again(session, run);
  });
}

void name_causes(const Session& session, Lines loose_contacts, UnitRecord& record) {
  const InspectionPlan& plan = session.plan();
  std::vector<Diagnosis>& list = record.diagnosis = session.preflight().diagnose(plan.model);
  const auto add = [&](const Diagnosis& diagnosis) {
    if (std::ranges::count(list, diagnosis.text, &Diagnosis::text) == 0) list.push_back(diagnosis);
  };
  std::vector<Suspect> suspects = suspects_in(session, record);
  if (loose_contacts != 0) {
    // A contact that opens explains whatever went wrong on the bus.
    add(diagnose_intermittent(plan.model, loose_contacts));
    list.back().cause = "Pins.ContactIsSteady";
    for (Suspect& suspect : suspects) {
      if (realm_of(suspect.cause) != Realm::its_own) suspect.check->counts_as = list.back().cause;
    }
  }
  for (const Realm realm : {Realm::logic, Realm::speed, Realm::strobes}) {
    std::optional<Diagnosis> found = loose_contacts == 0 ? explain(suspects, realm) : std::nullopt;
    if (!found) continue;
    if (realm == Realm::speed) found->text = slow_oscillator(plan.controller, record).value_or(found->text);
    if (found->pins.empty()) found->text = fmt::format("{}\n{}", cause_in_words(found->cause), found->text);
    add(*found);
  }
  for (const Suspect& suspect : suspects) {
    const bool says_more =
        suspect.diagnosis.empty() || !suspect.diagnosis.front().text.starts_with(suspect.check->id);
    if (realm_of(suspect.cause) == Realm::its_own && (says_more || list.empty()))
      std::ranges::for_each(suspect.diagnosis, add);
  }
  if (const auto other = another_controller(plan, record); other && !list.empty())
    list.insert(list.begin() + 1, *other);
  constexpr std::size_t kMostCauses = 6;
  if (list.size() > kMostCauses) list.resize(kMostCauses);
}

}  // namespace lcdrig

#include "suites/runner/inspection.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/profiles/unknown_controller.hpp"
#include "reports/clones/conformance.hpp"
#include "suites/clones/resemblance.hpp"
#include "suites/preflight/wire_faults.hpp"
#include "suites/runner/case_runner.hpp"
#include "suites/runner/causes.hpp"
#include "suites/runner/conclusion.hpp"
#include "suites/runner/look_over.hpp"
#include "suites/sequences/methods.hpp"

namespace lcdrig {
namespace {

/// Long enough to catch a contact that opens a few times a second.
constexpr Picos kContactWatch = 600ms;
constexpr int kMostHangs = 3;

/// If they are all that was asked for, they stay to say why they are skipped.
void leave_out_thorough_cases(std::vector<std::string>& cases) {
  const auto is_thorough = [](const std::string& id) {
    if (id.starts_with("BusTiming.") && id.ends_with("InEveryMode")) return true;
    return std::ranges::any_of(all<sequences::Method>(), [&](sequences::Method method) {
      return only_if_thorough(method) && id.starts_with(fmt::format("Sequences.{}/", name(method)));
    });
  };
  if (!std::ranges::all_of(cases, is_thorough)) std::erase_if(cases, is_thorough);
}

/// The preflight runs whatever the filter. What it finds wrong must be in the report.
void add_preflight_cases(Session& session, std::vector<std::string>& cases) {
  const Preflight& found = session.preflight();
  const auto run_first = [&](std::string_view filter) {
    const auto first = choose_cases(filter);
    std::erase_if(cases, [&](const std::string& name) { return std::ranges::count(first, name) > 0; });
    cases.insert(cases.begin(), first.begin(), first.end());
  };
  if (!found.sound()) return run_first("Pins.*:Supply.*");
  const auto& busy = session.bench().slowness().busy;
  const bool only_times =
      std::ranges::all_of(cases, [](const std::string& id) { return id.starts_with("ExecutionTime."); });
  if (std::ranges::max(busy) > 0s && !only_times) run_first("ExecutionTime.*8bit");
  if (found.slower_strobes) run_first("BusTiming.OrdinaryStrobes");
  if (!found.habits.usual()) run_first("Habit.*");
}

WiringError unsteady_wires(Session& session, Lines wires) {
  return WiringError{
      {WireNames{session.plan().model, session.bench().setup().fixture.board}.unsteady(wires)}};
}

enum class Ending : std::uint8_t { done, time_is_up, step_back };

Ending run_one(Session& session, const std::string& name, bool is_last, int& hangs) {
  CaseRun& run = session.begin_case(name);
  CaseVerdict verdict = run_case(name);
  Ending ending = Ending::done;
  try {
    if (const auto error = session.take_error()) std::rethrow_exception(error);
    if (is_last && verdict.outcome != Outcome::fail) let_the_operator_look_over(session);
  } catch (const StepBack&) {
    return Ending::step_back;
  } catch (const ModuleStopped& stopped) {
    if (session.bench().wires() && stopped.lines != 0) throw unsteady_wires(session, stopped.lines);
    verdict = {Outcome::fail, stopped.what()};
    Preflight as_found;
    as_found.stopped = stopped;
    run.diagnosis = as_found.diagnose(session.plan().model);
    if (stopped.hangs()) run.diagnosis.push_back({.text = "the busy flag does not fall", .cause = "Hang"});
    if (!stopped.hangs() || ++hangs >= kMostHangs) session.stop(stopped.what());
  } catch (const TimeIsUp& up) {
    // GoogleTest reports the exception as a failure, unless the case had one before.
    if (verdict.outcome != Outcome::fail || verdict.message.find(up.what()) != std::string::npos)
      verdict = {Outcome::skipped, fmt::format("cut short, as {}", up.what())};
    ending = Ending::time_is_up;
  } catch (const std::exception&) {
    run.check = {name, Outcome::skipped, 0, 0, {}, "the bench failed during this case"};
    throw;
  }
  if (verdict.outcome == Outcome::skipped || verdict.outcome > run.check.outcome) {
    run.check.outcome = verdict.outcome;
    run.check.message = verdict.message;
  }
  run.check.count = run.check.checked = verdict.outcome == Outcome::skipped ? 0 : 1;
  if (verdict.outcome == Outcome::fail) session.unsettle();
  return ending;
}

/// Runs the case that has just failed twice more. Nothing counts of those runs but whether they fail alike.
void confirm_a_failure(Session& session, const std::string& name) {
  if (!needs_confirming(session)) return;
  for (int i = 0, hangs = 0; i < 2; ++i) {
    const Ending ending = run_one(session, name, false, hangs);
    session.running().repeated = session.running().confirms = true;
    if (ending != Ending::done) return;
  }
}

/// Failures all over the place are often one contact.
Lines look_for_loose_contacts(Session& session) {
  if (!session.preflight().sound() || !session.has_failed() || session.plan().fail_fast) return 0;
  try {
    session.lcd().forget();
    return watch_contacts(session.lcd(), kContactWatch);
  } catch (const ModuleStopped&) {
    return 0;
  } catch (const TimeIsUp&) {
    return 0;
  }
}

/// A failure of these may only mean that the module has another controller than its profile names.
bool may_be_another_controller(const CaseRun& run) {
  const bool too_slow = run.timed.check(CheckId::execution_time).outcome == Outcome::fail;
  return too_slow || (run.check.outcome == Outcome::fail &&
                      (judges_time(run.check.id) || run.check.id.starts_with("Interface.")));
}

std::optional<std::vector<std::string>> look_for_a_resemblance(Session& session) {
  const InspectionPlan& plan = session.plan();
  if (plan.other_controllers.empty() || !session.preflight().sound()) return std::nullopt;
  if (plan.fail_fast && session.has_shown_a_fault()) return std::nullopt;
  if (plan.controller.name != kUnknownController &&
      std::ranges::none_of(session.cases(), may_be_another_controller))
    return std::nullopt;
  return controllers_resembled(session.lcd(), plan.other_controllers);
}

}  // namespace

void inspect(Bench& bench, const InspectionPlan& plan, std::vector<std::string> cases,
             const Progress& progress, UnitRecord& record) {
  if (!plan.thorough) leave_out_thorough_cases(cases);
  std::optional<Session> session;
  Lines loose = 0;
  std::optional<WiringError> wiring;
  std::string why_skipped = "not run, as the bench failed";
  try {
    session.emplace(bench, plan);
    add_preflight_cases(*session, cases);
    bench.keep_capture_once([&] {
      return session->has_shown_a_fault() ||
             (!session->cases().empty() && !session->lenient(session->running()) &&
              running_case_has_failed());
    });
    int hangs = 0;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      progress(i, cases.size(), cases[i]);
      const Ending ending = run_one(*session, cases[i], i + 1 == cases.size(), hangs);
      if (ending == Ending::time_is_up) {
        why_skipped = fmt::format("not run, as {}", TimeIsUp{}.what());
        break;
      }
      confirm_a_failure(*session, cases[i]);
      // The analyzer lags. A glitch must be known before the module is failed, and while it still watches.
      const bool last_watched = i + 1 == cases.size() || cases[i + 1].starts_with("Glass.");
      if (session->preflight().sound() && (last_watched || (plan.fail_fast && session->has_shown_a_fault())))
        bench.catch_up();
      const auto again =
          ending == Ending::step_back ? session->take_back_an_answer() : session->void_glitched_cases();
      cases.insert(cases.begin() + static_cast<std::ptrdiff_t>(i + 1), again.begin(), again.end());
      if (plan.fail_fast && session->has_shown_a_fault()) {
        why_skipped = "not run, as the module had failed already (--fail-fast)";
        break;
      }
    }
    if (session->preflight().sound()) {
      bench.stop_watching();
    } else {
      bench.abandon_watching();
    }
    loose = look_for_loose_contacts(*session);
    if (bench.wires() && loose != 0) throw unsteady_wires(*session, loose);
    if (loose == 0) record.resembles = look_for_a_resemblance(*session);
  } catch (const BenchError& error) {
    record.error = error.what();
    if (const auto* of_wires = dynamic_cast<const WiringError*>(&error)) wiring = *of_wires;
    bench.switch_off();
    bench.abandon_watching();
  }
  bench.keep_capture_once({});
  bench.switch_off();
  if (session) conclude(*session, loose, record);
  const auto begun = session ? std::ranges::count(session->cases(), false, &CaseRun::confirms) : 0;
  for (std::size_t i = index_of(begun); i < cases.size(); ++i) {
    record.checks.push_back({cases[i], Outcome::skipped, 0, 0, {}, why_skipped});
  }
  if (wiring) wiring->enter_in(record);
}

}  // namespace lcdrig

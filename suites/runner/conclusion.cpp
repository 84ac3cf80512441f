#include "suites/runner/conclusion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "suites/runner/causes.hpp"

namespace lcdrig {
namespace {

bool applies_to_a_run(CheckId id) {
  return info(id).subject != Subject::intent && info(id).subject != Subject::capture;
}

Check decoder_check(Session& session, CheckId id) {
  Check total = Findings{}.check(id);
  const bool needs_edges = info(id).subject != Subject::module;
  if (needs_edges && !session.bench().setup().analyzer) total.message = "the bench has no analyzer";
  if (!session.preflight().sound()) total.message = "not run, as the module's pins or supply are faulty";
  for (const CaseRun& run : session.cases()) {
    if (run.repeated) continue;
    for (const Findings* findings : {&run.findings, &run.timed}) {
      Check part = findings->check(id);
      for (Occurrence& occurrence : part.occurrences) occurrence.test_case = run.check.id;
      if (session.lenient(run) && judges_module(id)) part.soften();
      total.merge(part);
    }
  }
  return total;
}

Check case_check(Session& session, const CaseRun& run) {
  Check check = run.check;
  if (run.times_execution && check.outcome == Outcome::pass) {
    check = run.timed.check(CheckId::execution_time);
    check.id = run.check.id;
    check.occurrences.clear();  // They are in busy.execution_time.
  }
  if (check.outcome == Outcome::fail && !run.unpromised.empty())
    check.message += "; only a warning, as " + run.unpromised;
  if (session.lenient(run)) check.soften();
  const auto earlier = std::ranges::find_if(session.cases(), [&](const CaseRun& other) {
    return other.repeated && !other.confirms && other.check.id == check.id;
  });
  if (earlier != session.cases().end()) {
    check.message += fmt::format("{}run again {}", check.message.empty() ? "" : "; ",
                                 earlier->taken_back ? "as the operator went back" : "after a glitch on E");
  }
  return check;
}

void add_measurements(Session& session, UnitRecord& record) {
  const Preflight& preflight = session.preflight();
  if (preflight.vdd) record.vdd = preflight.vdd->value;
  if (preflight.idd) record.idd = preflight.idd->value;
  if (preflight.backlight) record.backlight = preflight.backlight->value;
  if (const auto& late = preflight.habits.late_flag) record.flag_delay = {late->middle(), late->half_width()};
  record.readback = session.readback;
  if (record.error.empty()) record.glass = session.glass;
  const BusyTimes& times = session.bench().witness().busy_times();
  record.oscillator = estimate_oscillator(times, session.plan().controller);
  for (const Operation operation : all<Operation>()) {
    if (times[operation].trials > 0)
      record.execution[operation] = std::chrono::round<std::chrono::nanoseconds>(times[operation].time());
  }
}

}  // namespace

void conclude(Session& session, Lines loose_contacts, UnitRecord& record) {
  for (const CaseRun& run : session.cases()) {
    if (!run.repeated) record.checks.push_back(case_check(session, run));
  }
  for (const CheckId id : all<CheckId>()) {
    if (!applies_to_a_run(id)) continue;
    const Check& check = record.checks.emplace_back(decoder_check(session, id));
    if (!judges_module(id) && check.outcome >= Outcome::warn && record.error.empty()) {
      record.error = fmt::format(
          "the analyzer saw the fixture's own stimulus break {} ({}): check the probes and their ground",
          check.id, check.message);
    }
  }
  add_measurements(session, record);
  // With the bench at fault, nothing that it found is held against the module.
  if (record.error.empty()) name_causes(session, loose_contacts, record);
}

}  // namespace lcdrig

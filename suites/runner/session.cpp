#include "suites/runner/session.hpp"

#include <algorithm>

namespace lcdrig {
namespace {

/// GoogleTest constructs the cases, so they can be handed nothing.
Session* the_session = nullptr;

}  // namespace

Session::Session(Bench& bench, InspectionPlan plan)
    : bench_(bench),
      plan_(std::move(plan)),
      lcd_(bench),
      preflight_(run_preflight(lcd_, plan_.model,
                               {.named = plan_.backlight, .test_if_safe = true, .keep_lit = is_watched()})) {
  the_session = this;
  plan_.controller = bench.controller();
  if (!preflight_.sound()) {
    stopped_ = preflight_.diagnose(plan_.model).front().text;
    lcd_.abandon();
  }
}

Session::~Session() { the_session = nullptr; }

Session& Session::current() {
  if (the_session == nullptr) throw std::logic_error("cases run only under `run`, which gives them a bench");
  return *the_session;
}

Viewer* Session::viewer() {
  if (const auto& camera = bench_.setup().camera; camera && !viewer_) {
    viewer_ = std::make_unique<Viewer>(lcd_, *camera, plan_.model.geometry, [this](std::string_view jpeg) {
      if (plan_.inspector != nullptr) plan_.inspector->watch(jpeg);
    });
  }
  return viewer_.get();
}

CaseRun& Session::begin_case(std::string name) {
  CaseRun& run = cases_.emplace_back(std::move(name), bench_.history());
  run.begins = bench_.witness().end();
  lcd_.forget();
  lcd_.judge_into(&run.findings);
  return run;
}

std::vector<std::string> Session::void_glitched_cases() {
  std::vector<std::string> names;
  if (glitches_seen_ == bench_.witness().glitches().size()) return names;
  // What the decoder has yet to find in such a case must not outlive it.
  bench_.catch_up();
  for (const auto& glitches = bench_.witness().glitches(); glitches_seen_ < glitches.size();
       ++glitches_seen_) {
    // A glitch after the last pulse of all belongs to the last case that made one.
    const AccountPlace place =
        std::min(glitches[glitches_seen_], AccountPlace{index_of(bench_.witness().end()) - 1});
    const auto later = std::ranges::upper_bound(cases_, place, {}, &CaseRun::begins);
    if (later == cases_.begin() || std::prev(later)->repeated) continue;
    CaseRun& run = *std::prev(later);
    if (obstacle(run) && run.check.outcome == Outcome::fail) {
      throw BenchError(
          "a glitch on E came just as the module stopped responding: check the probe on E and its "
          "ground, and run again");
    }
    names.push_back(run.check.id);
    run.check.outcome = Outcome::skipped;
    run.repeated = true;
    unsettle();
  }
  return names;
}

bool Session::has_an_answer() const {
  return std::ranges::any_of(cases_, [](const CaseRun& run) { return run.answered && !run.repeated; });
}

std::vector<std::string> Session::take_back_an_answer() {
  std::vector<std::string> names;
  for (auto run = cases_.rbegin(); run != cases_.rend(); ++run) {
    const bool rests_on_an_answer = run->answered || !run->shared_look.empty();
    if (run->repeated || (!rests_on_an_answer && run != cases_.rbegin())) continue;
    names.insert(names.begin(), run->check.id);
    run->check.outcome = Outcome::skipped;
    run->repeated = run->taken_back = true;
    if (run->answered) break;
  }
  unsettle();
  return names;
}

bool Session::comes_up(Width width) {
  constexpr int kProof = 0x45;
  try {
    lcd_.set_polling();
    lcd_.initialise(width);
    // A part can be left taking instructions while its counter stands still on data.
    lcd_.write_at(Memory::ddram, kProof - 1, " ");
    const auto status = lcd_.status_later();
    lcd_.send(ddram_address(0));
    return lcd_.value(status) == kProof;
  } catch (const ModuleStopped& stopped) {
    if (!stopped.hangs()) throw;
    lcd_.forget();
    return false;
  }
}

void Session::prepare(Width width) {
  guarded([&] { bench_.open_window(); });
  // The generated sequences initialise at the datasheet's pace.
  const auto any_case = [&](Outcome outcome, std::string_view name) {
    return std::ranges::any_of(cases_.begin(), std::prev(cases_.end()), [&](const CaseRun& run) {
      return run.check.outcome == outcome && run.check.id.starts_with(name);
    });
  };
  lcd_.trust_pace(!cases_.empty() && any_case(Outcome::pass, "Sequences.") && !any_case(Outcome::fail, ""));
  if (std::exchange(settled_, true)) {
    lcd_.reset(width);
    return;
  }
  if (comes_up(width)) return;
  // One case's failure must not spill into the next. If this does not help either, the case will say what is
  // wrong.
  if (bench_.setup().power_switch) {
    lcd_.power_cycle(is_watched());
    lcd_.wait(plan_.controller.power_on.value * 3);
  }
  lcd_.initialise(width);
}

void Session::stop(const std::string& reason) {
  // A module must not pass with the rest of its cases left out.
  running().unpromised.clear();
  auto& slot = running().four_bit() ? four_bit_stopped_ : stopped_;
  if (!slot) slot = reason;
}

bool Session::has_failed() const {
  return std::ranges::any_of(cases_, [&](const CaseRun& run) {
    return run.check.outcome == Outcome::fail && !run.repeated && !lenient(run);
  });
}

bool Session::has_shown_a_fault() const {
  const auto decoder_fails = [&](const CaseRun& run) {
    return !run.repeated && !lenient(run) && std::ranges::any_of(all<CheckId>(), [&](CheckId id) {
      return judges_module(id) &&
             std::max(run.findings.check(id).outcome, run.timed.check(id).outcome) == Outcome::fail;
    });
  };
  return has_failed() || std::ranges::any_of(cases_, decoder_fails);
}

std::optional<std::string> Session::obstacle(const CaseRun& run) const {
  return stopped_ || !run.four_bit() ? stopped_ : four_bit_stopped_;
}

void Session::guarded(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception&) {
    error_ = std::current_exception();
    throw;
  }
}

std::exception_ptr Session::take_error() {
  const std::exception_ptr from_lcd = lcd_.take_error();
  return error_ ? std::exchange(error_, nullptr) : from_lcd;
}

}  // namespace lcdrig

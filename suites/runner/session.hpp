#pragma once

#include <deque>

#include "suites/glass/viewer.hpp"
#include "suites/preflight/preflight.hpp"
#include "suites/runner/operator.hpp"

namespace lcdrig {

struct InspectionPlan {
  Model model;
  Controller controller;
  /// The backlight variant that the module has, if the user has named it.
  std::optional<Backlight> backlight;
  /// Null when nobody is there to look.
  Operator* inspector = nullptr;
  /// Cases that have a longer form run it.
  bool thorough = false;
  /// The cases after the first that fails the module are skipped.
  bool fail_fast = false;
  /// Those that the part is held against if its own is unknown, or if it fails its own one's timing.
  std::vector<Controller> other_controllers{};
};

/// The rule for a case that has no width as a parameter, such as a lab's own: "4bit" in its name.
inline Width width_in_name(std::string_view case_name) {
  return case_name.find("4bit") == std::string_view::npos ? Width::eight_bit : Width::four_bit;
}

/// One case while it runs, and what it leaves for the record.
struct CaseRun {
  CaseRun(std::string name, const EdgeHistory& history)
      : check{std::move(name)}, width(width_in_name(check.id)), findings(&history), timed(&history) {}

  [[nodiscard]] bool four_bit() const { return width == Width::four_bit; }
  /// What a failure of it goes by: its own name, unless it has found another cause.
  [[nodiscard]] const std::string& cause() const {
    return diagnosis.empty() || diagnosis.front().cause.empty() ? check.id : diagnosis.front().cause;
  }

  Check check;
  Width width;
  /// What the decoder finds in its traffic, and in the part that the case is there to time.
  Findings findings, timed;
  bool times_execution = false;
  /// If not empty: why no datasheet promises what the case checks. A failure then only warns.
  std::string unpromised;
  std::vector<Diagnosis> diagnosis;
  /// Where its traffic begins.
  AccountPlace begins{};
  /// It has been run again, and nothing that it found counts.
  bool repeated = false;
  /// It is itself a repeat, made only to see whether a failure comes again.
  bool confirms = false;
  /// The operator has answered in it, and has gone back from it or to it.
  bool answered = false, taken_back = false;
  /// The look that it shares with other cases of the glass, and whether all was well in it.
  std::string shared_look;
  bool shared_look_was_right = false;
};

/// The state that the cases of one run share.
class Session {
 public:
  /// Runs the preflight. Only one session exists at a time.
  Session(Bench& bench, InspectionPlan plan);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  static Session& current();

  CaseRun& begin_case(std::string name);
  /// Voids the cases in which the analyzer has shown a glitch on E, and names them, to be run again. The
  /// module may have seen the glitch too. Throws BenchError if such a case has stopped the run.
  std::vector<std::string> void_glitched_cases();
  [[nodiscard]] bool has_an_answer() const;
  /// Voids the running case and the last one that the operator answered in, and names them, to be run again.
  std::vector<std::string> take_back_an_answer();
  /// Brings the module to the state in which cases start: two lines, clear, display on, incrementing from
  /// address 0.
  void prepare(Width width);
  /// The next case cannot rely on the module's state.
  void unsettle() { settled_ = false; }
  /// For a case that initialises the module itself, and has seen it work to the end.
  void settle() { settled_ = true; }
  /// The cases that are left will be skipped, for this reason. In a 4-bit case, only the 4-bit ones.
  void stop(const std::string& reason);
  /// Whether a case has failed in a way that fails the module.
  [[nodiscard]] bool has_failed() const;
  /// The same, or the decoder has found the module at fault in the traffic that it has seen so far.
  [[nodiscard]] bool has_shown_a_fault() const;
  /// A failure of this case is only a warning, as no datasheet promises a 4-bit bus, or what it checks.
  [[nodiscard]] bool lenient(const CaseRun& run) const {
    return !run.unpromised.empty() || (run.four_bit() && !plan_.model.promises_four_bit);
  }
  /// Why a case cannot run, if it cannot.
  [[nodiscard]] std::optional<std::string> obstacle(const CaseRun& run) const;

  /// Runs something that may throw from inside a case, and keeps the exception for the runner.
  void guarded(const std::function<void()>& action);
  [[nodiscard]] std::exception_ptr take_error();

  Bench& bench() { return bench_; }
  Lcd& lcd() { return lcd_; }
  CaseRun& running() { return cases_.back(); }
  std::deque<CaseRun>& cases() { return cases_; }
  [[nodiscard]] const std::deque<CaseRun>& cases() const { return cases_; }
  [[nodiscard]] const InspectionPlan& plan() const { return plan_; }
  [[nodiscard]] const Preflight& preflight() const { return preflight_; }

  /// Whether a camera or an operator looks at the glass, so that it must be lit.
  [[nodiscard]] bool is_watched() const { return plan_.inspector != nullptr || bench_.setup().camera; }
  /// Null on a bench without a camera. Throws BenchError.
  Viewer* viewer();

  std::optional<Screen> readback;
  std::optional<GlassRecord> glass;

 private:
  [[nodiscard]] bool comes_up(Width width);

  Bench& bench_;
  InspectionPlan plan_;
  Lcd lcd_;
  Preflight preflight_;
  std::deque<CaseRun> cases_;
  std::unique_ptr<Viewer> viewer_;
  bool settled_ = false;
  std::size_t glitches_seen_ = 0;
  std::optional<std::string> stopped_, four_bit_stopped_;
  std::exception_ptr error_;
};

}  // namespace lcdrig

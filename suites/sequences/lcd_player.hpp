#pragma once

#include "suites/lcd/lcd.hpp"
#include "suites/sequences/judge.hpp"
#include "suites/strobes/strobe_table.hpp"

namespace lcdrig::sequences {

/// Plays to the module in the socket. Throws BenchError, and ModuleStopped for anything but a hang.
class LcdPlayer : public Player {
 public:
  /// With ordinary `strobes`, it leaves out every stress.
  LcdPlayer(Lcd& lcd, Strobes strobes) : lcd_(lcd), limits_(lcd.strobes()), strobes_(strobes) {}

  std::vector<Answer> play(const Chapter& chapter) override;
  [[nodiscard]] std::optional<std::string> strobes_of(Act act, Width width) const override;

  /// The datasheet's, but a slowness that is known already is not found again.
  [[nodiscard]] Rules rules() const;
  /// Of the acts with a stress so far: those made with it, and those made without.
  [[nodiscard]] const Each<Strobes, std::size_t>& stresses() const { return stresses_; }
  /// Why the bench could not make the first that it did not.
  [[nodiscard]] const std::optional<std::string>& obstacle() const { return obstacle_; }
  /// The module has the function of the first chapter already, so that one needs no initialisation.
  void assume_initialised() { initialised_ = true; }

 private:
  struct Queued {
    Lcd::Ticket last{};
    /// BF was polled from the start.
    bool watched = true;
    std::vector<Lcd::StressTicket> first_polls{};
    std::optional<Lcd::StressTicket> stressed;
  };

  [[nodiscard]] std::optional<StressedTransfer> wanted(Act act, Width width) const;
  /// The same, if it is made.
  [[nodiscard]] std::optional<StressedTransfer> stressed(Act act, Width width) const;
  Queued queue(Act act);
  Queued queue_with_awkward_poll(Act act);
  [[nodiscard]] std::optional<Answer> answer(Act act, const Queued& queued) const;

  Lcd& lcd_;
  StrobeLimits limits_;
  Strobes strobes_;
  Each<Strobes, std::size_t> stresses_{};
  std::optional<std::string> obstacle_;
  bool initialised_ = false;
};

}  // namespace lcdrig::sequences

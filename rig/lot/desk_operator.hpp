#pragma once

#include "rig/lot/desk.hpp"

namespace lcdrig {

/// The person at a desk, as the judge of one unit's glass and appearance. Whatever would count against the
/// unit is confirmed first.
class DeskOperator : public Operator {
 public:
  DeskOperator(Desk& desk, std::vector<Cosmetic> known) : desk_(desk), unasked_(std::move(known)) {}

  /// Asks about the defects that show with the supply off. False if the operator goes back or stops.
  bool look_over_unlit();
  /// Asks about every defect, after the test.
  bool look_over_afterwards();
  [[nodiscard]] const std::vector<Cosmetic>& found() const { return found_; }

  bool confirm(const Look& look, const KeepAlive& keep_alive) override;
  bool wants_to_look_over() override { return !unasked_.empty() && desk_.wants_cosmetics(); }
  void look_over(bool can_go_back, const KeepAlive& keep_alive) override;
  void watch(std::string_view jpeg) override { desk_.show_frame(jpeg); }
  void watch(const GlassRecord& glass) override { desk_.show_dots(glass); }

 private:
  Reply ask_about_cosmetics(const Question& question, const KeepAlive& keep_alive);

  Desk& desk_;
  std::vector<Cosmetic> unasked_, found_;
};

}  // namespace lcdrig

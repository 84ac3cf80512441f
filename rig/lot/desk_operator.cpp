#include "rig/lot/desk_operator.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"

namespace lcdrig {
namespace {

/// For an answer that was given with the supply on.
void leave_the_case_if(Reply reply) {
  if (reply == Reply::back) throw StepBack{};
  if (reply != Reply::stop) return;
  throw_if_stopped();
  throw BenchError("the operator stopped the test, or did not answer");
}

}  // namespace

bool DeskOperator::confirm(const Look& look, const KeepAlive& keep_alive) {
  const Question question{.kind = Asking::look,
                          .text = look.question,
                          .powered = true,
                          .can_go_back = look.can_go_back,
                          .look = look};
  const Question rejection{.kind = Asking::confirm,
                           .text = fmt::format("You answered no to \"{}\" Reject this unit?", look.question),
                           .powered = true,
                           .look = look};
  while (true) {
    const Reply reply = desk_.ask(question, keep_alive).reply;
    leave_the_case_if(reply);
    if (reply == Reply::yes || !look.decisive) return reply == Reply::yes;
    const Reply sure = desk_.ask(rejection, keep_alive).reply;
    leave_the_case_if(sure);
    if (sure == Reply::yes) return false;
  }
}

Reply DeskOperator::ask_about_cosmetics(const Question& question, const KeepAlive& keep_alive) {
  while (true) {
    const Answer answer = desk_.ask(question, keep_alive);
    if (answer.reply != Reply::cosmetics) return answer.reply == Reply::back ? Reply::back : Reply::stop;
    if (!answer.cosmetics.empty()) {
      // The next unit's label, scanned too soon, can look like a number from the list.
      std::vector<std::string> named;
      std::ranges::transform(answer.cosmetics, std::back_inserter(named), &Cosmetic::name);
      const Reply sure =
          desk_.ask({.text = fmt::format("Record {}?", join(named)), .powered = question.powered}, keep_alive)
              .reply;
      if (sure == Reply::stop) return sure;
      if (sure != Reply::yes) continue;
    }
    std::ranges::copy(answer.cosmetics, std::back_inserter(found_));
    std::erase_if(unasked_, [&](const Cosmetic& cosmetic) {
      return std::ranges::count(question.choices, cosmetic.name, &Cosmetic::name) > 0;
    });
    return Reply::cosmetics;
  }
}

bool DeskOperator::look_over_unlit() {
  Question question{.kind = Asking::cosmetics, .text = "Cosmetic defects?", .can_go_back = true};
  std::ranges::remove_copy_if(unasked_, std::back_inserter(question.choices), &Cosmetic::lit);
  return question.choices.empty() || !desk_.wants_cosmetics() ||
         ask_about_cosmetics(question, [] {}) == Reply::cosmetics;
}

void DeskOperator::look_over(bool can_go_back, const KeepAlive& keep_alive) {
  leave_the_case_if(ask_about_cosmetics({.kind = Asking::cosmetics,
                                         .text = "All dots go on and off in turn. Defects on the lit glass?",
                                         .powered = true,
                                         .can_go_back = can_go_back,
                                         .choices = unasked_},
                                        keep_alive));
}

bool DeskOperator::look_over_afterwards() {
  const Question question{
      .kind = Asking::cosmetics, .text = "Cosmetic defects?", .can_go_back = true, .choices = unasked_};
  return ask_about_cosmetics(question, [] {}) == Reply::cosmetics;
}

}  // namespace lcdrig

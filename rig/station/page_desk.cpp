#include "rig/station/page_desk.hpp"

#include <algorithm>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/font.hpp"
#include "rig/station/lot_facts.hpp"

namespace lcdrig {
namespace {

using CellRows = std::vector<std::vector<StationState::Cell>>;

void add_picture(const Screen& picture, CellRows& rows) {
  for (std::size_t number = 0; number < picture.rows.size(); ++number) {
    auto& row = rows.emplace_back();
    for (const auto code : picture.rows[number]) {
      StationState::Cell& cell =
          row.emplace_back(StationState::Cell{character_text(code.value_or(' '), picture.rom)});
      if (const auto dots = glyph(code.value_or(' '), picture, number))
        cell.dots.assign(dots->begin(), dots->end());
    }
  }
}

/// Pictures that come in turn stand one below the other, with an empty row between them.
CellRows pattern_of(const Look& look) {
  constexpr std::uint8_t kUnderline = 0x1F;
  CellRows rows;
  add_picture(look.picture, rows);
  if (look.cursor) {
    auto& dots = rows.at(look.cursor->first).at(look.cursor->second).dots;
    if (!dots.empty()) dots.back() = kUnderline;
  }
  for (const Screen& picture : look.then) {
    rows.emplace_back();
    add_picture(picture, rows);
  }
  return rows;
}

std::vector<PageAction> actions_for(const Question& question) {
  std::vector actions{PageAction::stop};
  switch (question.kind) {
    case Asking::serial:
    case Asking::reason: actions.push_back(PageAction::text); break;
    case Asking::next_unit: actions.push_back(PageAction::yes); break;
    case Asking::look:
    case Asking::confirm: actions.insert(actions.end(), {PageAction::yes, PageAction::no}); break;
    case Asking::cosmetics: actions.push_back(PageAction::cosmetics); break;
  }
  if (question.can_go_back) actions.push_back(PageAction::back);
  if (question.can_amend) actions.push_back(PageAction::amend);
  return actions;
}

/// The last unit's PASS must not stand over another one.
void turn_to(const std::string& label, StationState& state) {
  state.test = StationState::Test{printable(label)};
  if (!state.camera) return;
  state.camera->frame = 0;
  state.camera->glass.reset();
}

}  // namespace

std::optional<PageAnswer> PageDesk::await_page(const Question& question, const KeepAlive& keep_alive) {
  board_.begin_step(actions_for(question), [&](StationState& state) {
    state.question = StationState::Asked{question.kind, question.text, question.can_amend, question.choices};
    if (question.kind == Asking::serial && state.test && !state.test->verdict) state.test.reset();
    if (question.look) state.question->pattern = pattern_of(*question.look);
    if (question.kind == Asking::serial && state.camera && !folder_.delivery().quality.cosmetics.empty())
      state.actions.push_back(PageAction::look_over);
  });
  const Deadline deadline = WallClock::now() + (question.powered ? 10min : 120min);
  return board_.await_answer([&] {
    keep_alive();
    return WallClock::now() < deadline && (!question.powered || board_.silence() < longest_silence_);
  });
}

Answer PageDesk::ask(const Question& question, const KeepAlive& keep_alive) {
  if (question.kind == Asking::serial && std::exchange(owes_a_look_, false) && question.can_amend)
    return {Reply::amend};
  const auto given = await_page(question, keep_alive);
  was_left_ = !given;
  if (!given) return {};
  Answer answer{.reply = parse_enum<Reply>(name(given->action), "reply"), .text = given->text};
  if (!given->fault.empty()) answer.planted = given->fault;
  std::ranges::copy_if(question.choices, std::back_inserter(answer.cosmetics), [&](const Cosmetic& choice) {
    return std::ranges::count(given->cosmetics, choice.name) > 0;
  });
  if (question.powered && answer.reply == Reply::cosmetics) looked_over_ = true;
  if (question.kind == Asking::serial && answer.reply == Reply::text) {
    looked_over_ = false;
    board_.change([&](StationState& state) { turn_to(answer.text, state); });
  }
  if (testing_) offer_a_look_over();
  return answer;
}

bool PageDesk::wants_cosmetics() {
  const StationState state = board_.state();
  return !state.camera || state.look_over;
}

void PageDesk::offer_a_look_over() {
  board_.begin_step({}, [&](StationState& state) {
    if (state.camera && !looked_over_ && !folder_.delivery().quality.cosmetics.empty())
      state.actions.push_back(PageAction::look_over);
  });
}

void PageDesk::tell(const std::string& text, Tone tone) {
  // The page says that at all times.
  if (text == kSimulatedNotice) return;
  board_.change([&](StationState& state) { state.notices.push_back({text, tone}); });
}

void PageDesk::show_progress(const std::string& serial, std::size_t done, std::size_t total) {
  board_.change([&](StationState& state) {
    state.test = StationState::Test{serial, done, total};
    state.supply = Supply::on;
  });
  if (!std::exchange(testing_, true)) offer_a_look_over();
}

void PageDesk::show_dots(const GlassRecord& glass) {
  if (!glass.photograph.empty()) board_.show_frame(glass.photograph);
  board_.change([&](StationState& state) {
    if (!state.camera) return;
    state.camera->glass = glass;
    state.camera->glass->photograph.clear();
  });
}

void PageDesk::show_verdict(const UnitRecord& record) {
  const bool was_tested = std::exchange(testing_, false);
  if (record.glass) show_dots(*record.glass);
  board_.begin_step({}, [&](StationState& state) {
    state.test = StationState::Test{record.serial, 1, 1, record.verdict, record.reason()};
    state.supply =
        std::array{Supply::off, Supply::in_doubt, Supply::always_on}.at(index_of(socket_after(record)));
    if (was_tested) owes_a_look_ = std::exchange(state.look_over, false) && !looked_over_;
  });
}

void PageDesk::show_standing(const LotRecord& lot) {
  auto facts = lot_facts(root_, folder_, lot);
  facts.failed.clear();
  board_.change([&](StationState& state) { state.lot = std::move(facts); });
}

}  // namespace lcdrig

#include "rig/terminal/terminal_desk.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "rig/lot/lot_view.hpp"
#include "rig/terminal/views.hpp"

namespace lcdrig {
namespace {

/// A lot that is left for longer is put aside, and can be resumed.
Seconds patience_for(const Question& question) { return question.powered ? 10min : 120min; }

/// "3, 12". Nothing if a word is no number from the list.
std::optional<std::vector<Cosmetic>> chosen_by_number(std::string text,
                                                      const std::vector<Cosmetic>& choices) {
  std::ranges::replace(text, ',', ' ');
  std::vector<Cosmetic> chosen;
  for (const auto word : split(text, ' ')) {
    if (word.empty()) continue;
    const std::int64_t number = parse_integer(word).value_or(0);
    if (number < 1 || number > std::ssize(choices)) return std::nullopt;
    const Cosmetic& cosmetic = choices[index_of(number - 1)];
    if (std::ranges::count(chosen, cosmetic.name, &Cosmetic::name) == 0) chosen.push_back(cosmetic);
  }
  return chosen;
}

void print_choices(const Console& console, const std::vector<Cosmetic>& choices) {
  std::vector<Console::Row> rows{{"No.", "Class", "Defect"}};
  for (const Cosmetic& cosmetic : choices)
    rows.push_back({std::to_string(rows.size()), std::string{name(cosmetic.defect_class)}, cosmetic.name});
  console.table(rows);
}

}  // namespace

TerminalDesk::TerminalDesk(const Console& console, Prompts prompts)
    : console_(console),
      attended_(prompts == Prompts::on_a_terminal && keyboard_.on_terminal() && console.on_terminal()) {}

Text TerminalDesk::ask_for_text(const std::string& prompt, const KeepAlive& keep_alive) {
  if (!keyboard_.on_terminal()) console_.line(prompt);
  const Answer answer = read_line({.text = prompt}, "(q stops)", keep_alive);
  const std::string text{trim(answer.text)};
  return answer.reply == Reply::stop || lower(text) == "q" ? Text{} : Text{text};
}

Answer TerminalDesk::read_line(const Question& question, std::string_view hint, const KeepAlive& keep_alive) {
  // A handler, or someone who types while the output goes to a pipe, waits for what was printed.
  static_cast<void>(std::fflush(stdout));
  if (keyboard_.on_terminal()) {
    keyboard_.drain();
    (attended_ ? console_ : Console{stderr}).prompt(fmt::format("{} {}: ", question.text, hint));
  }
  const auto line = keyboard_.line(patience_for(question), keep_alive);
  if (!line) return {};
  return {.reply = Reply::text, .text = line->text, .was_waiting = line->was_waiting};
}

/// For answers that come from a pipe or a file.
Answer TerminalDesk::read_yes_or_no(const Question& question, const KeepAlive& keep_alive) {
  console_.line(question.text + " [y/n]");
  const std::string said = lower(trim(read_line(question, "", keep_alive).text));
  if (said == "y" || said == "yes") return {Reply::yes};
  return {said == "n" || said == "no" ? Reply::no : Reply::stop};
}

Answer TerminalDesk::read_key(const Question& question, const KeepAlive& keep_alive) {
  if (!keyboard_.on_terminal()) return read_yes_or_no(question, keep_alive);
  keyboard_.drain();
  console_.prompt(question.text + (question.can_go_back ? " (b goes back) [y/n] " : " [y/n] "));
  const auto key = keyboard_.key(question.can_go_back ? "ynb" : "yn", patience_for(question), keep_alive);
  if (!key || key == 'b') {
    console_.line();
    return {key ? Reply::back : Reply::stop};
  }
  console_.line(question.text + (key == 'y' ? " Yes." : " No."));
  return {key == 'y' ? Reply::yes : Reply::no};
}

Answer TerminalDesk::ask_for_a_unit(const Question& question, const KeepAlive& keep_alive) {
  const bool is_known = question.kind == Asking::next_unit;
  Answer answer = read_line(question, is_known ? "Then press Enter (q stops)" : "(q stops)", keep_alive);
  if (answer.reply == Reply::stop) return answer;
  // From a handler, "q" can be a serial.
  if (lower(trim(answer.text)) == "q" && (is_known || keyboard_.on_terminal())) return {};
  if (is_known) answer.reply = Reply::yes;
  return answer;
}

Answer TerminalDesk::choose_cosmetics(const Question& question, const KeepAlive& keep_alive) {
  if (question.powered) {
    console_.clear_screen();
    print_choices(console_, question.choices);
  }
  const std::string hint =
      fmt::format("Enter for none, their numbers{}{}", question.powered ? "" : ", ? for the list",
                  question.can_go_back ? ", b to go back" : "");
  while (true) {
    const Answer typed = read_line(question, hint, keep_alive);
    if (typed.reply == Reply::stop) return {};
    if (question.can_go_back && lower(trim(typed.text)) == "b") return {Reply::back};
    if (auto chosen = chosen_by_number(typed.text, question.choices))
      return {.reply = Reply::cosmetics, .cosmetics = std::move(*chosen)};
    print_choices(console_, question.choices);
  }
}

void TerminalDesk::draw(const Look& look) const {
  console_.clear_screen();
  const auto print = [&](const std::string& caption, const Screen& picture) {
    console_.line(caption, Tone::faint);
    if (picture.custom.empty()) {
      print_screen(console_, picture);
    } else {
      print_dots(console_, picture, 8);
    }
  };
  Screen first = look.picture;
  if (look.cursor) first.rows.at(look.cursor->first).at(look.cursor->second) = '_';
  print("The module is powered. It should look like this:", first);
  for (const Screen& picture : look.then) print("and then like this:", picture);
}

Answer TerminalDesk::ask(const Question& question, const KeepAlive& keep_alive) {
  switch (question.kind) {
    case Asking::serial:
    case Asking::next_unit: return ask_for_a_unit(question, keep_alive);
    case Asking::reason: return read_line(question, "Enter alone skips the unit", keep_alive);
    case Asking::cosmetics: return choose_cosmetics(question, keep_alive);
    case Asking::look: draw(question.look.value()); break;
    case Asking::confirm: break;
  }
  return read_key(question, keep_alive);
}

void TerminalDesk::show_progress(const std::string& serial, std::size_t done, std::size_t total) {
  console_.progress(done, total, "testing " + serial + ": do not unplug");
}

void TerminalDesk::show_verdict(const UnitRecord& record) {
  keyboard_.mark_waiting();
  if (!attended_) {
    console_.line({{fmt::format("{:<6}", upper(name(record.verdict))), tone_of(record.verdict)},
                   {record.reason().empty() ? record.serial : record.serial + ": " + record.reason()}});
    return;
  }
  console_.clear_screen();
  console_.line(fmt::format("{}, serial {}", record.model, record.serial), Tone::strong);
  print_unit_verdict(console_, record);
  if (record.verdict == Verdict::error)
    console_.line("This does not count as a unit. Mend the bench, and test it again.");
  console_.line();
  switch (socket_after(record)) {
    case Socket::off: return console_.line("The power is off: it is safe to unplug the module.", Tone::good);
    case Socket::in_doubt: return console_.line(kPowerInDoubt, Tone::caution);
    case Socket::always_on:
      return console_.line(
          "This bench has no power switch: switch the supply off before you unplug the module.",
          Tone::caution);
  }
}

void TerminalDesk::show_standing(const LotRecord& lot) {
  // A log gets the counts only when there is news in them.
  const bool is_news = std::exchange(certain_, lot.certain) != lot.certain;
  if (!std::exchange(has_shown_standing_, true) || attended_ || is_news) print_standing(console_, lot);
}

}  // namespace lcdrig

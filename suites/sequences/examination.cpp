#include "suites/sequences/examination.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "suites/sequences/composer.hpp"

namespace lcdrig::sequences {
namespace {

using About = Symptom::About;
using Kind = Deviation::Kind;

/// Far from the ends of a line, where a read moves the counter as the datasheets require.
constexpr int kMidLine = 0x13;

/// Where each part of an examination's chapter begins.
struct Layout {
  std::size_t acts = 0, address = 0, reads = 0, direction = 0, lines = 0, cell = 0;
};

About about(const Deviation& deviation) {
  return deviation.kind == Kind::address || deviation.kind == Kind::data ? About::step : About::time;
}

/// Names the piece of state that explains the most. Each wrong piece makes later parts go wrong too.
class Reader {
 public:
  Reader(const Dialect& dialect, const Chapter& chapter, Layout layout, std::vector<Deviation> found)
      : dialect_(dialect), chapter_(chapter), layout_(layout), found_(std::move(found)) {}

  [[nodiscard]] Symptom symptom() const {
    const Deviation& first = found_.front();
    std::optional<std::size_t> after;
    if (first.at < layout_.address) after = first.at < layout_.acts ? 0 : first.at - layout_.acts + 1;
    Symptom symptom = of_state();
    if (after && (symptom.about != About::out_of_step || first.kind == Kind::slow))
      symptom = first.at < layout_.acts ? at_its_act(first) : Symptom{about(first), in_words(first)};
    symptom.after = after;
    symptom.kind = first.kind;
    return symptom;
  }

 private:
  [[nodiscard]] const Deviation* first_in(std::size_t from, std::size_t to, Kind kind) const {
    const auto found = std::ranges::find_if(
        found_, [&](const Deviation& each) { return each.at >= from && each.at < to && each.kind == kind; });
    return found == found_.end() ? nullptr : &*found;
  }

  [[nodiscard]] bool out_of_step() const {
    const auto unechoed = [&](const Deviation& each) {
      return each.kind == Kind::address && chapter_.acts[each.at].operation() == Operation::ddram_address;
    };
    return std::ranges::count_if(found_, unechoed) > 1 || found_.back().kind == Kind::hang;
  }

  [[nodiscard]] Symptom of_state() const {
    if (out_of_step()) {
      return {About::out_of_step,
              found_.back().kind == Kind::hang
                  ? "the status keeps reading busy: the controller hangs, or has lost its bus width or "
                    "nibble phase"
                  : "the controller no longer follows the bus: it has lost its bus width or nibble phase"};
    }
    if (const auto* wrong = first_in(layout_.address, layout_.reads, Kind::address))
      return {About::address, in_words(*wrong)};
    if (const auto* wrong = first_in(layout_.direction + 1, layout_.lines, Kind::address);
        wrong != nullptr && wrong->found + wrong->due == 2 * kMidLine) {
      return {About::direction, fmt::format("the address counter counts {}: I/D has changed",
                                            wrong->found > kMidLine ? "up" : "down")};
    }
    if (const auto* wrong = first_in(layout_.lines + 1, layout_.cell, Kind::address)) {
      return {About::lines,
              fmt::format("the cursor shifts from 0x27 to 0x{:02X}, not 0x{:02X}{}", wrong->found, wrong->due,
                          (wrong->found ^ wrong->due) == 0x68 ? ": N has changed" : "")};
    }
    if (const auto* wrong = first_in(layout_.cell, chapter_.acts.size(), Kind::data)) return cell(*wrong);
    if (const auto* wrong = first_in(layout_.reads, layout_.direction, Kind::data)) {
      return {About::next_read,
              fmt::format("the {} read gives 0x{:02X}, not 0x{:02X}",
                          wrong->at == layout_.reads ? "next" : "second", wrong->found, wrong->due)};
    }
    return at_its_act(found_.front());
  }

  [[nodiscard]] Symptom at_its_act(const Deviation& wrong) const {
    // A status read only shows what the act before it did.
    std::size_t from = wrong.at;
    if (from > layout_.address && chapter_.acts[from].kind == Act::Kind::status) --from;
    return {about(wrong),
            fmt::format("at {}, {}", in_words(std::span{chapter_.acts}.subspan(from, 1)), in_words(wrong))};
  }

  [[nodiscard]] Symptom cell(const Deviation& wrong) const {
    const State state = state_before(dialect_, chapter_, wrong.at);
    return {About::cells, fmt::format("{} 0x{:02X} reads 0x{:02X}, not 0x{:02X}", name(state.memory.value),
                                      state.address.value, wrong.found, wrong.due)};
  }

  const Dialect& dialect_;
  const Chapter& chapter_;
  Layout layout_;
  std::vector<Deviation> found_;
};

}  // namespace

std::vector<Answer> Examiner::play(const Chapter& chapter) {
  effort_ += chapter.acts.size();
  return player_.play(chapter);
}

std::optional<Symptom> Examiner::examine(const Experiment& experiment) {
  Composer out{rules_.dialect, experiment.function};
  Layout layout;
  out.add(experiment.loading);
  layout.acts = out.size();
  out.add(experiment.acts);
  layout.address = out.size();
  out.add(Act::status());
  layout.reads = out.size();
  if (experiment.then_reads) out.add(Acts{Act::read(), Act::read(), Act::status()});
  layout.direction = out.size();
  out.add(Acts{Act::send(ddram_address(kMidLine)), Act::read(), Act::status()});
  layout.lines = out.size();
  out.identify_lines();
  layout.cell = out.size();
  if (watched_) out.read_back(*watched_);

  auto found = deviations(rules_, out.chapter(), play(out.chapter()), least_);
  if (found.empty()) return std::nullopt;
  return Reader{rules_.dialect, out.chapter(), layout, std::move(found)}.symptom();
}

std::optional<Memory> Examiner::stray_write(const Experiment& experiment) {
  Composer out{rules_.dialect, experiment.function};
  out.add(experiment.loading);
  out.add(experiment.acts);
  const Memory other = other_than(out.state().memory.value);
  const int address = out.state().address.value;
  if (!out.state().placed() || !on_map(other, out.state().function.lines, address)) return std::nullopt;
  // The other RAM may hold anything, so it has to follow two different marks.
  for (const int mark : {0x0A, 0x15}) {
    Composer marked = out;
    marked.add(Act::write(mark));
    marked.read_back({other, address});
    const std::vector<Answer> answers = play(marked.chapter());
    if (answers.size() != marked.size() || (answers.back().data & kCgramBits) != mark) return std::nullopt;
  }
  return other;
}

std::string in_words(const Deviation& deviation) {
  switch (deviation.kind) {
    case Kind::hang: return "the busy flag does not fall";
    case Kind::slow:
      return fmt::format("BF stays high for more than {}, where the slowest good part takes {}",
                         format_duration(deviation.time), format_duration(deviation.limit));
    case Kind::not_busy:
      return fmt::format(
          "BF is low within {}, where any part is busy for {}: the transfer is lost, or the flag is faulty",
          format_duration(deviation.time), format_duration(deviation.limit));
    case Kind::flag_misread:
      return "BF reads low while the part is busy, in a status read whose timing is awkward but legal";
    case Kind::address:
      if ((deviation.found & kBusyFlag) != 0) return "the status reads busy with nothing to do";
      return fmt::format("the address counter is 0x{:02X}, not 0x{:02X}", deviation.found, deviation.due);
    case Kind::data:
      return fmt::format("the read gives 0x{:02X}, not 0x{:02X}", deviation.found, deviation.due);
  }
  return {};
}

}  // namespace lcdrig::sequences

#include "suites/sequences/judge.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/transfer.hpp"

namespace lcdrig::sequences {
namespace {

using Kind = Deviation::Kind;

std::optional<Deviation> judge_time(const Rules& rules, Act act, const Answer& answer) {
  if (act.kind == Act::Kind::status) return std::nullopt;
  if ((answer.status & kBusyFlag) != 0) return Deviation{.kind = Kind::hang};
  if (answer.flag_misread) return Deviation{.kind = Kind::flag_misread};
  const Duty duty = duty_of(act.operation());
  if (answer.still_busy > rules.longest[duty])
    return Deviation{.kind = Kind::slow, .time = answer.still_busy, .limit = rules.longest[duty]};
  if (answer.ready_by && *answer.ready_by < rules.shortest[duty])
    return Deviation{.kind = Kind::not_busy, .time = *answer.ready_by, .limit = rules.shortest[duty]};
  return std::nullopt;
}

std::optional<Deviation> judge_byte(Kind kind, const Due& due, std::uint8_t found) {
  if (!due.contradicted_by(found)) return std::nullopt;
  return Deviation{.kind = kind,
                   .standing = due.standing,
                   .found = data_of(found & due.bits),
                   .due = data_of(due.value & due.bits)};
}

std::optional<Response> response_to(Quirk quirk, const Expected& expected, const Answer& answer) {
  const int upper = expected.data.value & ~kCgramBits;
  const int found = answer.data & ~kCgramBits;
  switch (quirk) {
    case Quirk::cgram_upper_bits:
      if (upper == 0x00 || upper == 0xE0) return std::nullopt;
      if (found == upper) return Response::kept;
      if (found == 0x00) return Response::zeros;
      return found == 0xE0 ? Response::ones : Response::other;
    case Quirk::address_off_map:
      if (expected.address.value != 0x2A) return std::nullopt;
      if (answer.status == 0x2A) return Response::kept;
      if (answer.status == 0x42) return Response::folds;
      return answer.status == 0x40 ? Response::snaps : Response::other;
    default:
      // A stale register is often right by luck.
      if (((answer.data ^ expected.data.value) & expected.data.bits) == 0) return std::nullopt;
      return Response::stale;
  }
}

}  // namespace

Rules::Rules(const Controller& controller)
    : dialect{controller.response(Quirk::clear_address) == Response::reset, controller.own_codes} {
  for (const Duty duty : all<Duty>()) longest[duty] = controller.slowest(duty);
  for (const auto& [duty, limit] : controller.least_busy) shortest[duty] = limit.value;
}

std::vector<Deviation> deviations(const Rules& rules, const Chapter& chapter, std::span<const Answer> answers,
                                  Standing least) {
  if (answers.empty()) return {Deviation{.kind = Kind::hang}};
  std::vector<Deviation> found;
  Specification specification{rules.dialect, chapter.function};
  for (std::size_t at = 0; at < answers.size(); ++at) {
    const Act act = chapter.acts[at];
    Expected expected = specification.apply(act);
    if (act.kind == Act::Kind::status) expected.address.bits |= kBusyFlag;
    for (auto deviation :
         {judge_time(rules, act, answers[at]), judge_byte(Kind::data, expected.data, answers[at].data),
          judge_byte(Kind::address, expected.address, answers[at].status)}) {
      if (!deviation || deviation->standing < least) continue;
      deviation->at = at;
      found.push_back(*deviation);
    }
  }
  return found;
}

State state_before(const Dialect& dialect, const Chapter& chapter, std::size_t at) {
  Specification specification{dialect, chapter.function};
  for (const Act act : std::span{chapter.acts}.first(at)) specification.apply(act);
  return specification.state();
}

void Undefined::add(const Dialect& dialect, const Chapter& chapter, std::span<const Answer> answers) {
  Specification specification{dialect, chapter.function};
  for (std::size_t at = 0; at < answers.size(); ++at) {
    const Expected expected = specification.apply(chapter.acts[at]);
    if (!expected.asks) continue;
    if (const auto response = response_to(*expected.asks, expected, answers[at]))
      seen_[*expected.asks].insert(*response);
  }
}

std::string Undefined::text() const {
  std::vector<std::string> parts;
  parts.reserve(seen_.size());
  for (const auto& [quirk, responses] : seen_) {
    parts.push_back(fmt::format(
        "{}: {}", quirk == Quirk::read_without_address ? "a read with no address set" : info(quirk).subject,
        responses.size() == 1 ? name(*responses.begin()) : "varies"));
  }
  return join(parts, "; ");
}

}  // namespace lcdrig::sequences

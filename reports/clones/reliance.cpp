#include "reports/clones/reliance.hpp"

#include <fmt/core.h>

namespace lcdrig {
namespace {

DecoderSettings with_limits_of(const Fingerprint& part, DecoderSettings settings) {
  settings.low_voltage = false;
  settings.controller.timing.pulse_width_applies_low = false;
  for (const auto& [interval, threshold] : part.thresholds) {
    settings.controller.timing[interval] = {
        {"measured on " + part.name, Basis::stated},
        picos(threshold.works().value_or(threshold.fails().value_or(0s)))};
  }
  return settings;
}

}  // namespace

void add_finding(Check& check, Outcome outcome, Span span, Explanation explanation) {
  Check one{{}, outcome, 1, 1, {}, explanation.text};
  if (check.occurrences.size() < Check::kMostOccurrences || outcome > check.outcome) {
    one.occurrences.push_back({outcome, 1, span.start, span.end, std::move(explanation.text),
                               std::move(explanation.symptom), std::move(explanation.cure)});
  }
  check.merge(one);
}

void explain_if_unresolved(Check& check) {
  if (check.outcome != Outcome::unresolved || check.occurrences.empty()) return;
  const Occurrence& first = check.occurrences.front();
  check.message =
      fmt::format("{}at {}: {}", check.count > 1 ? fmt::format("{} times, first ", check.count) : "",
                  format_instant(first.start), first.text);
  check.occurrences.clear();
}

bool LostWrites::add(const Transfer& transfer, Span latched, Picos uncertainty) {
  const Operation operation = transfer.operation();
  // A host that polled until ready would have polled this part until it was ready too.
  if (transfer.says_ready()) busy_.reset();
  if (!execution_.contains(operation)) return true;
  if (busy_) {
    const Duration& needed = execution_.at(busy_->first);
    const Picos wait = latched.start - busy_->second;
    const Outcome outcome =
        judge(wait, uncertainty + picos(needed.uncertainty), Bound::min, picos(needed.time));
    if (outcome == Outcome::pass) {
      check_.merge({{}, Outcome::pass, 1, 1});
    } else {
      const bool first = check_.outcome != Outcome::fail;
      add_finding(
          check_, outcome, transfer.span,
          {fmt::format("0x{:02X} ({}) {} lost: it comes {} after {}, which takes this part {}",
                       transfer.value,
                       transfer.rs ? std::string{label(operation)} : explain(operation, transfer.value),
                       outcome == Outcome::fail ? "is" : "may be", format_duration(wait), label(busy_->first),
                       format_duration(needed.time)),
           first ? "characters are missing, wrong or in the wrong place" : "",
           first ? "wait longer, or poll the busy flag" : ""});
    }
    if (outcome == Outcome::fail) return false;
  }
  busy_.emplace(operation, latched.end);
  return true;
}

Check LostWrites::check() const {
  Check result = check_;
  explain_if_unresolved(result);
  if (result.checked == 0)
    result.message = "no transfer follows another without a status read that says ready";
  return result;
}

Reliance::Reliance(Fingerprint part, DecoderSettings settings, const BusSurvey& survey)
    : part_(std::move(part)),
      period_(settings.sample_period),
      lost_(part_.execution, "against.lost_writes"),
      decoder_(with_limits_of(part_, std::move(settings)), survey,
               [this](const Transfer& transfer, const ControllerState& state) { follow(transfer, state); }) {}

void Reliance::relies_on(Quirk quirk, const Transfer& transfer) {
  if (!part_.behaviour.contains(quirk)) return;
  Check& check = behaviours_.try_emplace(quirk, Check{fmt::format("against.{}", name(quirk))}).first->second;
  const Response usual = info(quirk).responses.front();
  const Response found = part_.behaviour.at(quirk);
  if (found == usual) {
    check.merge({{}, Outcome::pass, 1, 1});
    return;
  }
  add_finding(check, Outcome::fail, transfer.span,
              {fmt::format("{} relies on {}: \"{}\" on most parts, \"{}\" on this one",
                           explain(transfer.operation(), transfer.value), info(quirk).subject, name(usual),
                           name(found)),
               fmt::format("a driver that {}", info(quirk).host), "keep to what the datasheets define"});
}

void Reliance::follow(const Transfer& transfer, const ControllerState& state) {
  const auto busy_writes = part_.behaviour.find(Quirk::write_while_busy);
  if (busy_writes == part_.behaviour.end() || busy_writes->second != Response::accepted) {
    lost_.add(transfer, {transfer.first_pulse.end, transfer.span.end}, period_);
  }
  const Operation operation = transfer.operation();
  if (operation == Operation::read_status || !transfer.recognised()) return;
  const bool in_cgram = state.memory() == Memory::cgram;
  const Operation before = previous_ ? previous_->operation() : Operation::read_status;

  if (before == Operation::zero &&
      transfer.span.start - previous_->span.end < part_.longest(Duty::other).time)
    relies_on(Quirk::instruction_zero, transfer);
  if (transfer.rs && pending_) relies_on(*pending_, transfer);
  if (operation == Operation::read_data && state.read_would_be_stale()) {
    relies_on(before == Operation::write_data ? Quirk::read_after_write : Quirk::read_without_address,
              transfer);
  }
  if (operation == Operation::read_data && in_cgram) relies_on(Quirk::cgram_upper_bits, transfer);
  if (operation == Operation::ddram_address && !state.on_map(transfer.value & kAddressBits))
    relies_on(Quirk::address_off_map, transfer);
  in_start_up_ = transfer.starts_init || (in_start_up_ && operation == Operation::function_set);
  if (operation == Operation::function_set && !in_start_up_ &&
      ((transfer.value & 0x08) != 0) != (state.lines() == LineMode::two_lines)) {
    relies_on(Quirk::late_function_set, transfer);
  }

  follow_address(transfer, state);
  previous_ = transfer;
}

void Reliance::follow_address(const Transfer& transfer, const ControllerState& state) {
  const Operation operation = transfer.operation();
  const int address = state.address().value.value_or(0x7F);
  const bool in_cgram = state.memory() == Memory::cgram;
  if (transfer.rs || operation == Operation::return_home || operation >= Operation::cgram_address)
    pending_.reset();
  if (operation == Operation::clear_display && (address != 0 || in_cgram)) pending_ = Quirk::clear_address;
  const int next = address + (state.direction() == Direction::increment ? 1 : -1);
  if (transfer.rs && state.address().value && (next < 0 || (in_cgram ? next > 0x3F : !state.on_map(next)))) {
    pending_ = in_cgram ? Quirk::cgram_wrap : Quirk::ddram_wrap;
  }
}

Check Reliance::timing_check(Interval interval, const Threshold& threshold) const {
  Check check = decoder_.findings().check(check_of(interval));
  check.id = fmt::format("against.{}", name(interval));
  // How far apart an expander's pins change is not in the capture.
  if (decoder_.decoder().settings().behind_expander) check.soften();
  if (check.outcome != Outcome::fail || !check.measurement) return check;
  // Between the longest length that failed and the shortest that worked, the sweep says nothing.
  const Nanos longest = Nanos{check.measurement->measured + check.measurement->uncertainty} *
                        (check.measurement->unit == Unit::ns ? 1 : 1000);
  if (threshold.fails() >= longest) return check;
  check.outcome = Outcome::unresolved;
  check.message = fmt::format("{} is {}, and this part needs {}", label(interval), format_duration(longest),
                              threshold.text());
  check.occurrences.clear();
  return check;
}

std::vector<Check> Reliance::finish() {
  decoder_.finish();
  std::vector<Check> checks{lost_.check()};
  for (const auto& [interval, threshold] : part_.thresholds) {
    // When a host takes its read data does not show on the bus.
    if (interval < Interval::read_data_delay && !threshold.sweep.empty())
      checks.push_back(timing_check(interval, threshold));
  }
  for (const auto& [quirk, check] : behaviours_) checks.push_back(check);
  return checks;
}

}  // namespace lcdrig

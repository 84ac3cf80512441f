#include "rig/decode/decode_job.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "reports/clones/reliance.hpp"

namespace lcdrig {
namespace {

Check check_of(const Expectation& wanted, std::size_t number, const Screen& last) {
  Check check{number == 0 ? "expect.text" : fmt::format("expect.text.{}", number + 1), Outcome::pass, 1, 1};
  if (wanted.seen_at) {
    check.message = fmt::format("{} is on screen at {}", quote(wanted.text), format_instant(*wanted.seen_at));
  } else {
    check.outcome = Outcome::fail;
    check.message = fmt::format("{} is never on screen{}", quote(wanted.text),
                                last.on == false ? "; the display is off at the end" : "");
  }
  return check;
}

/// A testbench that drives a display at a tenth of the legal times has not tried to keep to them.
bool times_are_absurd(const std::vector<Check>& checks) {
  return std::ranges::any_of(checks, [](const Check& check) {
    const bool of_a_wait = check.id == name(CheckId::write_while_busy) ||
                           check.id == name(CheckId::enable_cycle) ||
                           check.id == name(CheckId::enable_pulse_width);
    const bool of_a_hold = check.id == name(CheckId::data_hold) || check.id == name(CheckId::address_setup);
    return (of_a_wait || of_a_hold) && check.outcome == Outcome::fail && check.measurement &&
           2 * check.count >= check.checked && check.measurement->measured < check.measurement->limit / 10;
  });
}

/// Says which ROM the text assumes, where it would read otherwise in the other.
void note_rom(DecodeRecord& record) {
  const auto differs = [](std::optional<std::uint8_t> code) {
    return character(code, Rom::a00) != character(code, Rom::a02);
  };
  const bool matters = std::ranges::any_of(
      record.display.rows, [&](const Codes& row) { return std::ranges::any_of(row, differs); });
  record.notes.emplace_back(matters ? "Characters are shown as in ROM A00, and some differ in A02: see --rom."
                                    : "Characters are shown as in ROM A00.");
}

}  // namespace

DecoderSettings DecodeJob::choose_limits(const Catalog& catalog, DecodeRecord& record) const {
  const Model* module = model ? &catalog.model(*model) : nullptr;
  DecoderSettings settings{module != nullptr && !controller
                               ? catalog.controller_of(*module)
                               : catalog.controller(controller.value_or("HD44780U")),
                           low_voltage,
                           std::nullopt,
                           {}};
  if (module != nullptr) {
    record.model = module->name;
    settings.geometry = module->geometry;
  }
  if (geometry) settings.geometry = Geometry::parse(*geometry);
  settings.timed = !no_timing;
  if (low_voltage && !settings.controller.timing_low_voltage) {
    throw InputError(
        fmt::format("--low-voltage: the {} profile has timing for 5 V only", settings.controller.name));
  }
  record.controller_profile = {settings.controller.name, settings.controller.revision};
  if (!model && !controller)
    record.notes.emplace_back("No --model or --controller was given: the HD44780U's limits are assumed.");
  return settings;
}

std::optional<Fingerprint> DecodeJob::measured_part(DecodeRecord& record) const {
  if (!against) return std::nullopt;
  if (no_timing) throw InputError("--against judges times, which --no-timing says are not real");
  const auto parts = load_fingerprints(*against);
  if (parts.size() > 1) throw InputError("--against takes one fingerprint");
  if (!parts[0].unprobed.empty())
    throw InputError("--against: the part was not measured, as " + printable(parts[0].unprobed));
  record.notes.push_back(fmt::format(
      "The checks against.* are made against {}, {}.", quote(parts[0].name),
      parts[0].bench.simulated() ? "a SIMULATED part" : "as measured on " + parts[0].started.substr(0, 10)));
  return parts[0];
}

Traffic DecodeJob::open() const {
  if (file && !bench && !length) return Traffic::from_file(*file, map, rate);
  if (file || !bench || !length)
    throw InputError("give a capture file, or --bench FILE with --time for a live capture");
  catch_stop_signals();
  return Traffic::from_bench(*bench, parse_duration(*length), map, rate);
}

DecodeRecord DecodeJob::decode(bool keep_listing,
                               const std::function<void(const ListingEntry&)>& on_entry) const {
  if (std::ranges::count(expected, "") > 0)
    throw InputError("--expect: the text is empty, which any screen would satisfy");
  DecodeRecord record;
  record.strict = strict;
  DecoderSettings settings = choose_limits(profiles.catalog(), record);
  const Rom characters = rom ? parse_enum<Rom>(trim(*rom), "ROM") : Rom::a00;
  const auto most = static_cast<std::size_t>(whole_number(limit, "--limit", 0, 1'000'000'000, 10'000));
  const std::size_t entries_kept = keep_listing ? most : 0;
  const auto part = measured_part(record);
  Traffic traffic = open();
  traffic.settle(settings);
  if (!geometry && !model) {
    record.notes.push_back(fmt::format("No --model or --geometry was given: the screen is all of DDRAM, {}.",
                                       settings.geometry.value_or(Geometry{}).text()));
  }
  if (part && settings.geometry.value_or(Geometry{}).controllers > 1)
    throw InputError("--against takes one controller at a time: give --geometry 40x2 and --map e=NAME");

  record.listing.reserve(std::min<std::size_t>(entries_kept, 100'000));
  Display display;
  Listing listing{display, on_entry ? UINT64_MAX : entries_kept, [&](ListingEntry entry) {
                    if (on_entry) on_entry(entry);
                    if (record.listing.size() == entries_kept) ++record.listing_omitted;
                    if (record.listing.size() < entries_kept) record.listing.push_back(std::move(entry));
                  }};
  ScreenLog log{display, (most + 19) / 20, expected};
  std::unique_ptr<CaptureDecoder> decoder;
  std::unique_ptr<Reliance> reliance;
  Judgement judgement = traffic.decode(
      [&](const BusSurvey& survey) -> CaptureDecoder& {
        decoder = std::make_unique<CaptureDecoder>(
            settings, survey, [&](const Transfer& transfer, const ControllerState& state) {
              traffic.count(transfer);
              listing.add(transfer, state);
              log.add(transfer);
            });
        display = decoder->display(characters);
        if (part) reliance = std::make_unique<Reliance>(*part, settings, survey);
        return *decoder;
      },
      [&](std::span<const Edge> edges) {
        if (reliance) reliance->add(edges);
      });
  listing.finish();
  log.finish();

  record.capture = traffic.record;
  std::ranges::move(judgement.notes, std::back_inserter(record.notes));
  record.listing_omitted += listing.omitted();
  record.screens = log.screens();
  record.screens_omitted = log.omitted();
  record.display = display.screen();
  if (!rom) note_rom(record);
  if (!no_timing)
    record.oscillator = estimate_oscillator(decoder->decoder().busy_times(), settings.controller);
  record.checks = std::move(judgement.checks);
  if (traffic.is_from_a_simulator() && times_are_absurd(record.checks))
    record.notes.emplace_back(
        "The times are far from any real display's. --no-timing judges the protocol alone.");
  if (reliance) std::ranges::move(reliance->finish(), std::back_inserter(record.checks));
  for (std::size_t i = 0; i < expected.size(); ++i)
    record.checks.push_back(check_of(log.expectations()[i], i, record.display));
  record.verdict = Tally::of(record.checks).verdict(strict);
  if (judgement.inconclusive && record.verdict == Verdict::pass) record.verdict = Verdict::inconclusive;
  return record;
}

}  // namespace lcdrig

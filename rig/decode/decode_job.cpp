#include "rig/decode_job.hpp"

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
  if (low_voltage && !settings.controller.timing_low_voltage) {
    throw InputError(
        fmt::format("--low-voltage: the {} profile has timing for 5 V only", settings.controller.name));
  }
  record.controller_profile = {settings.controller.name, settings.controller.revision};
  if (!model && !controller)
    record.notes.emplace_back("No --model or --controller was given: the HD44780U's limits are assumed.");
  if (!settings.geometry)
    record.notes.emplace_back("No --model or --geometry was given: the screen is all of DDRAM, 40x2.");
  return settings;
}

std::optional<Fingerprint> DecodeJob::measured_part(DecodeRecord& record) const {
  if (!against) return std::nullopt;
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
  const Geometry shape = settings.geometry.value_or(Geometry{});
  const auto most = static_cast<std::size_t>(whole_number(limit, "--limit", 0, 1'000'000'000, 10'000));
  const std::size_t entries_kept = keep_listing ? most : 0;
  const auto part = measured_part(record);
  Traffic traffic = open();
  settings.sample_period = traffic.sample_period();

  Listing listing{on_entry ? UINT64_MAX : entries_kept, [&](ListingEntry entry) {
                    if (on_entry) on_entry(entry);
                    if (record.listing.size() == entries_kept) ++record.listing_omitted;
                    if (record.listing.size() < entries_kept) record.listing.push_back(std::move(entry));
                  }};
  ScreenLog log{shape, (most + 19) / 20, expected};
  CaptureDecoder decoder{settings, traffic.probed(),
                         [&](const Transfer& transfer, const ControllerState& state) {
                           traffic.count(transfer);
                           listing.add(transfer, state);
                           log.add(transfer, state);
                         }};
  const auto reliance = part ? std::make_unique<Reliance>(*part, settings, traffic.probed()) : nullptr;
  traffic.decode(decoder, [&](std::span<const Edge> edges) {
    if (reliance) reliance->add(edges);
  });
  listing.finish();
  log.finish(decoder.decoder().state());

  record.capture = traffic.record;
  record.notes.insert(record.notes.end(), traffic.notes.begin(), traffic.notes.end());
  record.listing_omitted += listing.omitted();
  record.screens = log.screens();
  record.screens_omitted = log.omitted();
  record.display = screen_of(decoder.decoder().state(), shape);
  record.oscillator = estimate_oscillator(decoder.decoder().busy_times(), settings.controller);
  record.checks = decoder.findings().checks();
  if (reliance) std::ranges::move(reliance->finish(), std::back_inserter(record.checks));
  for (std::size_t i = 0; i < expected.size(); ++i)
    record.checks.push_back(check_of(log.expectations()[i], i, record.display));
  record.verdict = Tally::of(record.checks).verdict(strict);

  return record;
}

}  // namespace lcdrig

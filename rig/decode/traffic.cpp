#include "rig/decode/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "rig/bench/bench_file.hpp"

namespace lcdrig {
namespace {

std::optional<Hertz> given_rate(const Text& rate) {
  std::optional<Hertz> result;
  if (rate) with_context("--samplerate", [&] { result = parse_rate(*rate); });
  return result;
}

}  // namespace

Traffic Traffic::from_file(const std::string& file, const Text& map, const Text& rate) {
  const auto overruling = given_rate(rate);
  open_input(file);
  std::unique_ptr<Capture> capture;
  with_context(file, [&] { capture = open_capture(file, overruling); });
  return {file, std::move(capture), map, true};
}

Traffic Traffic::from_bench(const std::string& bench_file, Picos length, const Text& map, const Text& rate) {
  const BenchSetup setup = load_json<BenchFile>(bench_file).setup;
  if (!setup.analyzer)
    throw InputError(printable(bench_file) +
                     ": field analyzer: is missing, so there is nothing to capture with");
  AnalyzerSetup analyzer = *setup.analyzer;
  analyzer.rate = given_rate(rate).value_or(analyzer.rate);
  std::vector<std::string> names;
  for (const Signal signal : signals_in(analyzer.probed())) names.emplace_back(name(signal));
  std::erase(analyzer.channels, "");
  std::unique_ptr<Capture> capture;
  with_context(bench_file, [&] { capture = open_live_capture(analyzer, names, length); });
  Traffic traffic{bench_file, std::move(capture), map, false};
  traffic.record.bench = setup.is_virtual ? BenchKind::simulated : BenchKind::hardware;
  return traffic;
}

Traffic::Traffic(std::string source, std::unique_ptr<Capture> capture, const Text& map, bool repeatable)
    : capture_(std::move(capture)) {
  const CaptureInfo& info = capture_->info();
  record.source = std::move(source);
  record.format = info.format;
  record.sample_rate = info.rate;
  if (info.simulated) record.bench = BenchKind::simulated;
  with_context(record.source,
               [&] { bus_ = std::make_unique<LcdBus>(*capture_, map.value_or(""), repeatable); });
}

void Traffic::settle(DecoderSettings& settings) {
  settings.sample_period = capture_->info().sample_period();
  settings.behind_expander = bus_->behind_expander();
  if (!settings.geometry && bus_->has_second_enable()) settings.geometry = Geometry::parse("40x4");
  if (!settings.geometry || settings.geometry->controllers == 1) {
    bus_->drop_second_enable();
    return;
  }
  with_context(record.source, [&] {
    if (bus_->find_second_enable()) return;
    throw InputError(fmt::format("a {} has two E lines, and only one was found: give --map e2=NAME; {}",
                                 settings.geometry->text(), list_channels(capture_->info().channels)));
  });
}

std::vector<std::string> Traffic::notes() const {
  const CaptureInfo& info = capture_->info();
  std::vector<std::string> all = info.notes;
  std::ranges::move(bus_->notes(), std::back_inserter(all));
  if (info.rate_basis == RateBasis::inferred) {
    all.push_back(fmt::format(
        "The file states no sample rate; its times lie on a grid of {}. --samplerate overrules that.",
        format_rate(info.rate)));
  } else if (info.rate_basis == RateBasis::timescale) {
    all.push_back(
        fmt::format("Times are taken as exact to the timescale of {}, as from a simulator. For an analyzer's "
                    "capture, give --samplerate.",
                    format_duration(info.sample_period())));
  }
  return all;
}

void Traffic::count(const Transfer& transfer) {
  ++record.transfers;
  // A stuck or unrelated bus gives nothing but these.
  if (transfer.rs || ((transfer.value & transfer.known) != 0 && (~transfer.value & transfer.known) != 0))
    ++meaningful_;
}

void Traffic::refuse_as_empty() const {
  const bool slow =
      record.transfers == 0 && capture_->info().sample_period() > 250ns && !is_from_a_simulator();
  throw InputError(fmt::format(
      "there is no LCD traffic: {} with --map {}; {}{}",
      record.transfers == 0 ? "E makes no complete transfer" : "the data lines never carry an instruction",
      printable(record.map), list_channels(capture_->info().channels),
      slow ? ". Pulses of E can fall between its samples: capture at 12 MHz or faster" : ""));
}

Judgement Traffic::decode(const std::function<CaptureDecoder&(const BusSurvey&)>& make,
                          const std::function<void(std::span<const Edge>)>& also) {
  Judgement judgement;
  with_context(record.source, [&] {
    CaptureDecoder* decoder = nullptr;
    bool first = true;
    const Picos end = bus_->read([&](const BusSurvey& survey) { decoder = &make(survey); },
                                 [&](std::span<const Edge> edges) {
                                   if (!edges.empty() && std::exchange(first, false))
                                     record.start = edges.front().time;
                                   decoder->add(edges);
                                   if (also) also(edges);
                                 });
    record.end = end;
    record.map = bus_->map_text();
    decoder->finish(end);
    if (meaningful_ == 0) refuse_as_empty();
    judgement = decoder->judgement(bus_->sampling());
  });
  const auto own = notes();
  judgement.notes.insert(judgement.notes.begin(), own.begin(), own.end());
  return judgement;
}

}  // namespace lcdrig

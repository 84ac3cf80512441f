#include "rig/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "decoders/base/text.hpp"
#include "decoders/capture/read_ahead.hpp"
#include "decoders/hd44780/map_inference.hpp"
#include "rig/bench_file.hpp"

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
  return {file, std::move(capture), map};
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
  Traffic traffic{bench_file, std::move(capture), map};
  traffic.record.bench = setup.is_virtual ? BenchKind::simulated : BenchKind::hardware;
  return traffic;
}

Traffic::Traffic(std::string source, std::unique_ptr<Capture> capture, const Text& map)
    : capture_(std::move(capture)) {
  const CaptureInfo& info = capture_->info();
  notes = info.notes;
  record.source = std::move(source);
  record.format = info.format;
  record.sample_rate = info.rate;
  if (info.simulated) record.bench = BenchKind::simulated;
  with_context(record.source, [&] { find_channels(map); });
  record.map = map_.text(info.channels);
  if (!has(probed(), Signal::rw))
    notes.emplace_back("There is no R/W channel: every transfer is taken as a write.");
  note_sample_period();
}

void Traffic::find_channels(const Text& given) {
  const auto& channels = capture_->info().channels;
  const NamedChannels named = map_by_names(channels, given.value_or(""));
  map_ = named.map;
  if (map_.missing() == 0) {
    notes.insert(notes.end(), named.notes.begin(), named.notes.end());
    return;
  }
  // D0 to D7 are what analyzers call channels that nobody named, so they bind only if the map gave them.
  ChannelMap fixed = map_;
  if (!given) std::fill_n(fixed.begin(), 8, std::nullopt);
  const auto inferred = infer_map(*capture_, fixed);
  if (!inferred) {
    throw InputError(fmt::format(
        "no channel is named for {}, and the traffic does not clearly fit an LCD bus under any "
        "one map; {}. If it is one, give --map e=NAME,rs=NAME,db4=NAME,db5=NAME,db6=NAME,db7=NAME",
        labels(map_.missing()), list_channels(channels)));
  }
  map_ = *inferred;
  notes.push_back("The channels were worked out from the traffic: --map " + shell_word(map_.text(channels)));
}

void Traffic::note_sample_period() {
  const CaptureInfo& info = capture_->info();
  if (info.rate_basis == RateBasis::inferred) {
    notes.push_back(fmt::format(
        "The file states no sample rate; its times lie on a grid of {}. --samplerate overrules that.",
        format_rate(info.rate)));
  } else if (info.rate_basis == RateBasis::timescale) {
    notes.push_back(
        fmt::format("Times are taken as exact to the timescale of {}, as from a simulator. For an analyzer's "
                    "capture, give --samplerate.",
                    format_duration(info.sample_period())));
  }
}

void Traffic::count(const Transfer& transfer) {
  ++record.transfers;
  // A stuck or unrelated bus gives nothing but these.
  if (transfer.rs || ((transfer.value & transfer.known) != 0 && (~transfer.value & transfer.known) != 0))
    ++meaningful_;
}

void Traffic::decode(CaptureDecoder& decoder, const std::function<void(std::span<const Edge>)>& also) {
  with_context(record.source, [&] {
    bool first = true;
    record.end = read_ahead(*capture_, map_.selection(), [&](std::span<const Edge> edges) {
      if (std::exchange(first, false)) record.start = edges.front().time;
      decoder.add(edges);
      if (also) also(edges);
    });
    decoder.finish();
    if (meaningful_ > 0) return;
    throw InputError(fmt::format(
        "there is no LCD traffic: {} with --map {}; {}",
        record.transfers == 0 ? "E makes no complete transfer" : "the data lines never carry an instruction",
        printable(record.map), list_channels(capture_->info().channels)));
  });
}

}  // namespace lcdrig

#include "decoders/testing/trace.hpp"

#include <algorithm>

#include "decoders/bus/lcd_bus.hpp"
#include "decoders/capture/sample_scanner.hpp"
#include "decoders/profiles/catalog.hpp"

namespace lcdrig::test {
namespace {

constexpr Lines kE = bit(Signal::e);
constexpr std::size_t kCgram = 0x80;

DecoderSettings settings_for(const DecodeAs& as) {
  static const Catalog catalog;
  return {.controller = catalog.controller(as.controller),
          .geometry = Geometry::parse(as.geometry),
          .sample_period = as.sample_period,
          .timed = as.timed};
}

Decoded conclude(const CaptureDecoder& decoder, const Judgement& judgement) {
  return {judgement.checks, decoder.display().screen(), judgement.notes};
}

}  // namespace

Trace& Trace::wait(Picos time) {
  now_ = std::max(now_, last_fall_ + time - setup);
  return *this;
}

Trace& Trace::set(Lines which, Lines levels) {
  const Lines next = (edges.back().levels & ~(which & lines())) | (levels & which & lines());
  if (next == edges.back().levels) return *this;
  if (edges.back().time == now_) edges.pop_back();
  edges.push_back({now_, next, 0});
  return *this;
}

Trace& Trace::strobe(bool rs, bool read, int data) {
  struct Change {
    Picos time;
    Lines lines, levels;
  };
  const Lines control = (rs ? bit(Signal::rs) : 0) | (read ? bit(Signal::rw) : 0);
  const auto value = static_cast<Lines>(data);
  const Picos rise = now_ + std::max(setup, read ? Picos{} : data_setup - pulse);
  const Picos fall = rise + pulse;
  std::vector<Change> changes{{rise - setup, kAddressLines, control}, {rise, kE, kE}, {fall, kE, 0}};
  if (read) {
    changes.insert(changes.end(), {{rise - setup, kDataLines, kDataLines},
                                   {rise + read_delay, kDataLines, value},
                                   {fall + read_hold, kDataLines, kDataLines}});
  } else {
    changes.push_back({fall - data_setup, kDataLines, value});
    if (data_hold) changes.push_back({fall + *data_hold, kDataLines, ~value});
  }
  if (address_hold) changes.push_back({fall + *address_hold, bit(Signal::rs), ~control});
  std::ranges::stable_sort(changes, {}, &Change::time);
  for (const Change& change : changes) {
    now_ = change.time;
    set(change.lines, change.levels);
  }
  last_fall_ = fall;
  now_ = std::max(now_, fall + low - setup);
  return *this;
}

Trace& Trace::send(bool rs, int value) {
  strobe(rs, false, value);
  if (width == Width::four_bit) strobe(rs, false, value << 4);
  busy_until_ = last_fall_ + (!rs && value <= 3 ? clear_time : execution);
  if (rs) {
    ram_.at(address_++ % ram_.size()) = static_cast<std::uint8_t>(value);
  } else if (value >= 0x40) {
    address_ =
        static_cast<std::size_t>(value >= 0x80 ? value & 0x7F : value & 0x3F) + (value >= 0x80 ? 0 : kCgram);
  } else if (value <= 3) {
    address_ = 0;
    if (value == 1) std::fill_n(ram_.begin(), kCgram, ' ');
  }
  return *this;
}

Trace& Trace::text(std::string_view characters) {
  for (const char c : characters) send(true, static_cast<unsigned char>(c)).finish(short_wait);
  return *this;
}

Trace& Trace::answer(bool rs, int value) {
  strobe(rs, true, value);
  return width == Width::four_bit ? strobe(rs, true, value << 4) : *this;
}

Trace& Trace::status() {
  return answer(false, (now_ + setup < busy_until_ ? 0x80 : 0) | static_cast<int>(address_ & 0x7F));
}

Trace& Trace::poll() {
  while (now_ + setup < busy_until_) status();
  return status();
}

Trace& Trace::read(int flipped) {
  answer(true, ram_.at(address_++) ^ flipped);
  busy_until_ = last_fall_ + execution;
  return finish(short_wait);
}

Trace& Trace::init(Picos first_wait) {
  nibble(false, 3)
      .wait(first_wait)
      .nibble(false, 3)
      .wait(std::max<Picos>(150us, short_wait))
      .nibble(false, 3)
      .wait(short_wait);
  if (width == Width::four_bit) nibble(false, 2).wait(short_wait);
  return configure();
}

Trace& Trace::configure() {
  return command(width == Width::four_bit ? 0x28 : 0x38).command(0x0C).command(0x01).command(0x06);
}

std::vector<Edge> sampled(const std::vector<Edge>& edges, Hertz rate, Picos phase) {
  const SampleClock clock{rate};
  std::vector<Edge> result;
  for (Edge edge : edges) {
    edge.time = clock.time(clock.sample_at(edge.time - phase));
    if (!result.empty() && result.back().time == edge.time) result.pop_back();
    if (result.empty() || result.back().levels != edge.levels) result.push_back(edge);
  }
  return result;
}

const Check& Decoded::operator[](std::string_view id) const {
  return checks.at(static_cast<std::size_t>(std::ranges::find(checks, id, &Check::id) - checks.begin()));
}

std::vector<std::string> Decoded::with(Outcome outcome) const {
  std::vector<std::string> ids;
  for (const Check& check : checks) {
    if (check.outcome == outcome) ids.push_back(check.id);
  }
  return ids;
}

std::string Decoded::row(std::size_t index) const {
  std::string text = screen.text().at(index);
  return text.erase(text.find_last_not_of(' ') + 1);
}

Decoded decode(const std::vector<Edge>& edges, Lines probed, const DecodeAs& as) {
  CaptureDecoder decoder{settings_for(as), survey_bus(edges, probed)};
  decoder.add(edges);
  decoder.finish();
  return conclude(decoder, decoder.judgement());
}

Decoded decode(Capture& capture, DecodeAs as) {
  LcdBus bus{capture, as.map};
  as.sample_period = capture.info().sample_period();
  DecoderSettings settings = settings_for(as);
  settings.behind_expander = bus.behind_expander();
  std::unique_ptr<CaptureDecoder> decoder;
  bus.read([&](const BusSurvey& survey) { decoder = std::make_unique<CaptureDecoder>(settings, survey); },
           [&](std::span<const Edge> edges) { decoder->add(edges); });
  decoder->finish();
  Decoded decoded = conclude(*decoder, decoder->judgement(bus.sampling()));
  std::ranges::move(bus.notes(), std::back_inserter(decoded.notes));
  decoded.map = bus.map_text();
  return decoded;
}

}  // namespace lcdrig::test

#include "decoders/bus/lcd_bus.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/bus/backpack_finder.hpp"
#include "decoders/bus/i2c_lines.hpp"
#include "decoders/bus/map_inference.hpp"
#include "decoders/capture/channel_names.hpp"
#include "decoders/capture/read_ahead.hpp"

namespace lcdrig {
namespace {

/// The shortest that SCL is high at 400 kHz.
constexpr Picos kShortestClock = 600ns;

ChannelMap only(ChannelMap map, Lines kept) {
  for (const Signal signal : signals_in(kAllLines & ~kept)) map[signal].reset();
  return map;
}

}  // namespace

LcdBus::LcdBus(Capture& capture, std::string_view given, bool repeatable)
    : capture_(capture),
      named_(map_by_names(channels(), given)),
      map_(named_.map),
      may_reconsider_(repeatable) {
  if (!named_.i2c_given && map_.missing() == 0) {
    notes_ = named_.notes;
    if (repeatable && (named_.given & kDataLines) == 0) choose_vector();
    return;
  }
  may_reconsider_ = false;
  const bool named_i2c = named_.i2c_given || (named_.i2c.sda && named_.i2c.scl && !map_[Signal::e]);
  if (!named_i2c && infer()) return;
  const auto bus = find_i2c_lines(capture_, named_.i2c);
  if (!bus) give_up();
  go_behind_expander(*bus);
}

/// A simulator's dump has many vectors, and the one with the likeliest name need not be the bus.
void LcdBus::choose_vector() {
  const auto vectors = vectors_among(channels());
  const auto is_mapped = [&](const BitVector& vector) { return map_.uses(vector.first + vector.width - 1); };
  const auto named = std::ranges::find_if(vectors, is_mapped);
  if (named == vectors.end() || vectors.size() < 2) return;
  const auto found = infer_map(capture_, only(map_, ~kDataLines), DataLines::vector_only, map_);
  if (!found || found->map[Signal::db4] == map_[Signal::db4]) {
    notes_.push_back(fmt::format("The vector {} is taken for the bus. --map db=VECTOR chooses another.",
                                 quote(named->stem)));
    return;
  }
  map_ = found->map;
  notes_ = {fmt::format("The traffic fits the vector {} and not {}, so that is taken for the bus.",
                        quote(std::ranges::find_if(vectors, is_mapped)->stem), quote(named->stem))};
}

bool LcdBus::infer() {
  // D0 to D7 are what analyzers call channels that nobody named, so they bind only if the map gave them.
  const auto found = infer_map(capture_, only(map_, named_.given | ~kDataLines));
  if (!found) return false;
  map_ = found->map;
  inferred_ = !found->from_vector;
  notes_.push_back("The channels were worked out from the traffic: --map " + shell_word(map_text()));
  if (inferred_)
    notes_.emplace_back("Crossed wires cannot be seen that way: name the channels to have them checked.");
  return true;
}

void LcdBus::go_behind_expander(const I2cChannels& bus) {
  Backpack found = find_backpack(capture_, bus);
  named_.i2c = found.bus;
  map_ = found.wiring;
  notes_ = found.notes;
  inferred_ = true;
  backpack_ = std::make_unique<BackpackCapture>(capture_, std::move(found));
}

void LcdBus::give_up() const {
  if (named_.i2c_given)
    throw InputError("no two channels carry I²C: give --map sda=NAME,scl=NAME; " + list_channels(channels()));
  throw InputError(
      fmt::format("no channel is named for {}, and the traffic does not clearly fit an LCD bus or an I²C "
                  "backpack; {}. If it is an "
                  "LCD, give --map e=NAME,rs=NAME,rw=NAME,db4=NAME,db5=NAME,db6=NAME,db7=NAME, with db0 to "
                  "db3 for an 8-bit bus, "
                  "and rw=none only if R/W is tied low. Behind a shift register such as a 74HC595, probe the "
                  "LCD's own pins",
                  labels(map_.missing()), list_channels(channels())));
}

/// The traffic makes no sense under the names. True if it does under another map, which is then taken.
bool LcdBus::reconsider() {
  if (!std::exchange(may_reconsider_, false)) return false;
  const auto found = infer_map(capture_, {});
  if (!found) return false;
  ChannelMap better = found->map;
  std::vector<std::string> moved;
  Lines added = 0;
  Lines differing = 0;
  for (const Signal signal : signals_in(better.lines() & kAllLines)) {
    const std::size_t channel = better[signal].value_or(0);
    if (map_[signal] == channel) continue;
    (map_[signal] || map_.uses(channel) ? differing : added) |= bit(signal);
    moved.push_back(fmt::format("{} on {}", label(signal), quote(channels()[channel])));
  }
  // Data lines among themselves are for the survey to judge, which asks for better evidence.
  if (better[Signal::e] == map_.second_enable || (added & named_.given) != 0 ||
      (added | (differing & ~kDataLines)) == 0)
    return false;
  if (differing == 0) {
    for (const Signal signal : signals_in(added)) map_[signal] = better[signal];
    notes_.push_back(fmt::format("The map left out {}. The traffic shows {}.", labels(added), join(moved)));
    return true;
  }
  if (!has(better.lines(), Signal::rw) && map_[Signal::rw] && !better.uses(map_[Signal::rw].value_or(0)))
    better[Signal::rw] = map_[Signal::rw];
  misnamed_ =
      "the lines are mixed up, as when a driver assumes another board's pins: the traffic makes sense only "
      "with " +
      join(moved);
  map_ = better;
  return true;
}

bool LcdBus::find_second_enable() {
  if (map_.second_enable || !may_reconsider_ || (named_.given & kSecondEnable) != 0)
    return has_second_enable();
  if (const auto found = infer_map(capture_, map_)) map_.second_enable = found->map.second_enable;
  return has_second_enable();
}

void LcdBus::drop_second_enable() {
  if (!map_.second_enable) return;
  notes_.push_back(fmt::format(
      "{} is a second E line, and is not decoded. For a module with two controllers, give --geometry 40x4.",
      quote((backpack_ ? backpack_->info().channels : channels())[*map_.second_enable])));
  map_.second_enable.reset();
}

Picos LcdBus::read(const std::function<void(const BusSurvey&)>& start,
                   const std::function<void(std::span<const Edge>)>& take) {
  while (true) {
    BusSurveyor surveyor{map_.lines()};
    std::vector<std::vector<Edge>> head;
    std::optional<BusSurvey> survey;
    bool started = false;
    const auto begin = [&] {
      survey->inferred = inferred_;
      survey->misnamed = misnamed_;
      if (inferred_ || !misnamed_.empty()) survey->fault.reset();
      start(*survey);
      for (const auto& block : std::exchange(head, {})) take(block);
      started = true;
    };
    const Picos end =
        read_ahead(backpack_ ? *backpack_ : capture_, map_.selection(), [&](std::span<const Edge> edges) {
          if (started) {
            take(edges);
            return true;
          }
          head.emplace_back(edges.begin(), edges.end());
          if (surveyor.add(edges)) return true;
          survey = surveyor.finish();
          if (survey->plausible || !may_reconsider_) begin();
          return started;
        });
    if (started) return end;
    const bool whole = !survey;
    if (whole) survey = surveyor.finish();
    if ((!survey->plausible && reconsider()) || !whole) continue;
    begin();
    return end;
  }
}

std::string LcdBus::map_text() const {
  return backpack_ ? named_.i2c.text(channels()) : map_.text(channels());
}

std::vector<std::string> LcdBus::notes() const {
  std::vector<std::string> all = notes_;
  if (!map_[Signal::rw]) all.emplace_back("There is no R/W channel: every transfer is taken as a write.");
  if (backpack_ && backpack_->unacknowledged() > 0) {
    all.push_back(fmt::format("The backpack did not acknowledge {}. Check its supply and the pull-ups.",
                              plural(backpack_->unacknowledged(), "byte")));
  }
  return all;
}

std::optional<Check> LcdBus::sampling() const {
  if (!backpack_ || !backpack_->pulses_may_be_missing()) return std::nullopt;
  return too_slow("SCL", capture_.info().sample_period(), kShortestClock);
}

}  // namespace lcdrig

#include "decoders/hd44780/capture_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/first_causes.hpp"
#include "decoders/hd44780/line_repair.hpp"
#include "decoders/hd44780/sampling_check.hpp"
#include "decoders/hd44780/usage/usage_checks.hpp"

namespace lcdrig {
namespace {

/// An E line that has been idle for this many pulses of the other is not in the middle of a byte.
constexpr std::size_t kMostWaiting = 4096;

std::string text_on(const Screen& screen) {
  std::vector<std::string> rows;
  for (const Codes& codes : screen.rows) {
    std::u32string row = row_text(codes, Rom::a00);
    std::ranges::replace(row, kUnknownCell, U' ');
    if (const std::string text = to_utf8(row); !trim(text).empty()) rows.push_back(quote(trim(text)));
  }
  return join(rows, " / ");
}

void allow_for_expander(CheckTable& checks) {
  for (const CheckId id : all<CheckId>()) {
    Check& check = checks[id];
    if (info(id).subject == Subject::module_timing) set_aside(check, "the I²C bus does not show it");
    if (info(id).subject != Subject::host_timing) continue;
    // All pins of an expander change at once. The datasheets forbid that, and most backpacks get away with
    // it.
    check.soften();
    for (Occurrence& occurrence : check.occurrences)
      occurrence.cure = "change E in a byte of its own, with the other pins as they are";
  }
}

}  // namespace

struct CaptureDecoder::Lane {
  Lane(CaptureDecoder& owner, const DecoderSettings& settings, std::uint8_t index)
      : whole(owner),
        number(index),
        history(owner.survey_.probed & kAllLines),
        findings(&history),
        usage(settings.geometry, findings),
        sampling(settings.behind_expander || !settings.timed ? Picos{} : settings.sample_period,
                 settings.controller.timing[Interval::enable_pulse_width].value),
        decoder(settings,
                [this](const Transfer& transfer, const ControllerState& state) { tell(transfer, state); }),
        framer(settings.controller, {settings.sample_period, settings.timed, owner.survey_.eight_lines},
               [this](const Strobe& strobe, Framing framing) {
                 whole.lanes_.size() == 1 ? decode(strobe, framing) : waiting.push_back({strobe, framing});
               }),
        finder(owner.survey_.probed, [this](const Strobe& strobe) {
          sampling.add(strobe);
          repair ? repair->add(strobe) : framer.add(strobe);
        }) {
    if (const auto& fault = owner.survey_.fault)
      repair.emplace(*fault, owner.survey_.odd_start && index == 0,
                     [this](const Strobe& strobe) { framer.add(strobe); });
  }

  void add(std::span<const Edge> edges) {
    history.add(edges);
    finder.add(edges);
  }

  void decode(const Strobe& strobe, Framing framing) {
    if (whole.on_strobe_) whole.on_strobe_(strobe, framing);
    decoder.add(strobe, framing, findings);
  }

  void tell(Transfer transfer, const ControllerState& state) {
    transfer.controller = number;
    if (transfer.operation() != Operation::read_status) usage.add(transfer, state);
    if (whole.listener_) whole.listener_(transfer, state);
  }

  void flush() {
    finder.flush();
    if (repair) repair->flush();
    framer.finish();
  }

  /// No strobe that is still to come from this lane began earlier.
  [[nodiscard]] Picos next() const {
    return waiting.empty() ? std::min(framer.holds_from(), finder.holds_from()) : waiting.front().first.rise;
  }

  CaptureDecoder& whole;
  std::uint8_t number;
  EdgeHistory history;
  Findings findings;
  UsageChecks usage;
  SamplingCheck sampling;
  Decoder decoder;
  std::deque<std::pair<Strobe, Framing>> waiting;
  Framer framer;
  std::optional<LineRepair> repair;
  StrobeFinder finder;
};

CaptureDecoder::CaptureDecoder(const DecoderSettings& settings, BusSurvey survey, Decoder::Listener listener,
                               Framer::Sink on_strobe)
    : survey_(std::move(survey)),
      geometry_(settings.geometry),
      listener_(std::move(listener)),
      on_strobe_(std::move(on_strobe)) {
  DecoderSettings of_lane = settings;
  if (geometry_) of_lane.geometry = geometry_->of_one_controller();
  lanes_.push_back(std::make_unique<Lane>(*this, of_lane, 0));
  if (geometry_ && geometry_->controllers > 1) lanes_.push_back(std::make_unique<Lane>(*this, of_lane, 1));
}

CaptureDecoder::~CaptureDecoder() = default;

void CaptureDecoder::add(std::span<const Edge> edges) {
  if (edges.empty()) return;
  span_ = {std::min(span_.start, edges.front().time), edges.back().time};
  if (lanes_.size() == 1) {
    lanes_.front()->add(edges);
    return;
  }
  for (const Lines enable : {bit(Signal::e), kSecondEnable}) {
    const auto own = [&](Lines lines) {
      return (lines & (kDataLines | kAddressLines)) | ((lines & enable) != 0 ? bit(Signal::e) : 0);
    };
    std::vector<Edge> seen{edges.begin(), edges.end()};
    for (Edge& edge : seen) edge = {edge.time, own(edge.levels), own(edge.undefined)};
    lanes_[enable == kSecondEnable ? 1 : 0]->add(seen);
  }
  merge_lanes(false);
}

void CaptureDecoder::merge_lanes(bool to_the_end) {
  while (true) {
    const bool second = lanes_[1]->next() < lanes_[0]->next();
    Lane& first = *lanes_[second ? 1 : 0];
    Lane& other = *lanes_[second ? 0 : 1];
    const bool pressing = to_the_end || other.waiting.size() > kMostWaiting;
    if (first.waiting.empty() && pressing) first.flush();
    // An E line that is high for good must not hold up the other.
    Lane& lane = first.waiting.empty() && pressing ? other : first;
    if (lane.waiting.empty()) return;
    lane.decode(lane.waiting.front().first, lane.waiting.front().second);
    lane.waiting.pop_front();
  }
}

void CaptureDecoder::finish(Picos end) {
  for (const auto& lane : lanes_) lane->flush();
  if (lanes_.size() > 1) merge_lanes(true);
  for (const auto& lane : lanes_) {
    lane->decoder.finish();
    lane->usage.finish(lane->decoder.state(), std::max(end, span_.end));
  }
}

const Findings& CaptureDecoder::findings() const { return lanes_.front()->findings; }
const Decoder& CaptureDecoder::decoder() const { return lanes_.front()->decoder; }

Display CaptureDecoder::display(Rom rom) const {
  Display display{geometry_.value_or(Geometry{}), rom, {}};
  for (const auto& lane : lanes_) display.controllers.push_back(&lane->decoder.state());
  return display;
}

Check CaptureDecoder::wiring_check() const {
  Findings found;
  const auto& fault = survey_.fault;
  if (!fault && survey_.misnamed.empty()) {
    if (survey_.plausible && !survey_.inferred) found.pass(CheckId::data_lines);
    Check check = found.check(CheckId::data_lines);
    if (survey_.inferred)
      check.message = "crossed wires cannot be seen where the map is worked out from the traffic";
    return check;
  }
  const auto& repair = lanes_.front()->repair;
  const auto loose = repair ? repair->came_loose() : std::nullopt;
  const bool guessed = fault && fault->stuck != 0;
  found.add(
      {CheckId::data_lines, loose ? Outcome::warn : Outcome::fail, {span_.start, span_.start}, 0, {}}, [&] {
        std::string text = fault ? fault->text() : survey_.misnamed;
        if (loose) text += " until " + format_instant(*loose);
        if (const std::string meant = text_on(display().screen()); !meant.empty())
          text += fmt::format("; the host {}meant to show {}", guessed ? "probably " : "", meant);
        return Explanation{
            text,
            fmt::format("the display is blank or shows garbage; the screen here is {}what the host meant",
                        guessed ? "a guess at " : ""),
            fmt::format(
                "check {}. If the display looks right, the fault is in the probes or the channels' names",
                guessed ? "that line for a break or a short, and the pin that drives it"
                        : "the wires, and the pins that the driver is given")};
      });
  return found.check(CheckId::data_lines);
}

Judgement CaptureDecoder::judgement(const std::optional<Check>& sampling) const {
  Judgement result;
  CheckTable checks;
  for (const CheckId id : all<CheckId>()) checks[id] = Findings{}.check(id);
  for (const auto& lane : lanes_) {
    for (const CheckId id : all<CheckId>()) {
      Check part =
          id == CheckId::sample_rate ? sampling.value_or(lane->sampling.check()) : lane->findings.check(id);
      if (lanes_.size() > 1 && !part.occurrences.empty()) {
        for (Occurrence& occurrence : part.occurrences)
          occurrence.text.insert(0, fmt::format("on E{}, ", lane->number + 1));
        part.message = part.occurrences.front().text;
      }
      checks[id].merge(part);
    }
    for (const std::string& remark : lane->findings.remarks()) {
      if (std::ranges::count(result.notes, remark) == 0) result.notes.push_back(remark);
    }
  }
  checks[CheckId::data_lines] = wiring_check();
  const DecoderSettings& settings = decoder().settings();
  if (settings.behind_expander) allow_for_expander(checks);
  for (const CheckId id : all<CheckId>()) {
    if (!settings.timed && (info(id).timed || id == CheckId::sample_rate))
      set_aside(checks[id], "times are not judged, as --no-timing was given");
  }
  result.inconclusive = keep_first_causes(checks, survey_.fault && survey_.fault->stuck != 0);
  result.checks.assign(checks.begin(), checks.end());
  // What casts doubt on the whole capture comes first.
  std::stable_partition(
      result.checks.begin(), result.checks.end(),  // NOLINT(modernize-use-ranges): Clang 14 cannot
      [](const Check& check) {
        return check.id == name(CheckId::sample_rate) && check.outcome == Outcome::unresolved;
      });
  return result;
}

}  // namespace lcdrig

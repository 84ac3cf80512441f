#pragma once

#include <memory>

#include "decoders/hd44780/bus_survey.hpp"
#include "decoders/hd44780/decoder.hpp"
#include "decoders/hd44780/framer.hpp"
#include "decoders/hd44780/screen.hpp"

namespace lcdrig {

/// What a whole capture gave.
struct Judgement {
  std::vector<Check> checks;
  std::vector<std::string> notes;
  /// Something failed that may be the capture's fault and not the bus's.
  bool inconclusive = false;
};

/// The whole chain for traffic of which nothing is known beforehand: edges in, findings out, in bounded
/// memory.
class CaptureDecoder {
 public:
  /// `on_strobe` sees each strobe before the decoder does. With two E lines, both see them in order of time.
  CaptureDecoder(const DecoderSettings& settings, BusSurvey survey, Decoder::Listener listener = {},
                 Framer::Sink on_strobe = {});
  CaptureDecoder(const CaptureDecoder&) = delete;
  CaptureDecoder& operator=(const CaptureDecoder&) = delete;
  ~CaptureDecoder();

  /// Bit N of an edge is Signal N, and the next is kSecondEnable.
  void add(std::span<const Edge> edges);
  /// `end` is when the capture ends, if that is after its last edge.
  void finish(Picos end = Picos::min());

  /// `sampling` replaces the decoder's own `capture.sample_rate`, where the edges were made from another bus.
  [[nodiscard]] Judgement judgement(const std::optional<Check>& sampling = {}) const;
  [[nodiscard]] Display display(Rom rom = Rom::a00) const;
  /// These two are of the first controller.
  [[nodiscard]] const Findings& findings() const;
  [[nodiscard]] const Decoder& decoder() const;

 private:
  /// All that belongs to one E line.
  struct Lane;
  void merge_lanes(bool to_the_end);
  [[nodiscard]] Check wiring_check() const;

  BusSurvey survey_;
  std::optional<Geometry> geometry_;
  Decoder::Listener listener_;
  Framer::Sink on_strobe_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  Span span_{Picos::max(), Picos::min()};
};

}  // namespace lcdrig

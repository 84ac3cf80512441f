// Opening someone's capture, for the commands that decode one.
#pragma once

#include "decoders/bus/lcd_bus.hpp"
#include "decoders/hd44780/capture_decoder.hpp"
#include "reports/records/decode_record.hpp"
#include "rig/cli/command_line.hpp"

namespace lcdrig {

/// A capture in which the LCD's lines have been found.
class Traffic {
 public:
  /// All failures are InputErrors that name the source.
  static Traffic from_file(const std::string& file, const Text& map, const Text& rate);
  /// The channels are those of the bench file, unless `map` says otherwise.
  static Traffic from_bench(const std::string& bench_file, Picos length, const Text& map, const Text& rate);

  /// Fills in what the capture decides: its sample period, and a 40x4 for two E lines if no geometry was
  /// given.
  void settle(DecoderSettings& settings);

  /// Streams the whole capture through the decoder that `make` gives, whose listener must call `count`.
  /// Throws if it held no LCD traffic. `also` sees the edges too.
  Judgement decode(const std::function<CaptureDecoder&(const BusSurvey&)>& make,
                   const std::function<void(std::span<const Edge>)>& also = {});
  void count(const Transfer& transfer);
  [[nodiscard]] bool is_from_a_simulator() const {
    return capture_->info().rate_basis == RateBasis::timescale;
  }

  CaptureRecord record;

 private:
  Traffic(std::string source, std::unique_ptr<Capture> capture, const Text& map, bool repeatable);
  [[nodiscard]] std::vector<std::string> notes() const;
  [[noreturn]] void refuse_as_empty() const;

  std::unique_ptr<Capture> capture_;
  std::unique_ptr<LcdBus> bus_;
  std::uint64_t meaningful_ = 0;
};

}  // namespace lcdrig

// Opening someone's capture, for the commands that decode one.
#pragma once

#include "decoders/capture/channel_map.hpp"
#include "decoders/hd44780/capture_decoder.hpp"
#include "reports/records/decode_record.hpp"
#include "rig/command_line.hpp"

namespace lcdrig {

/// A capture whose channels are known.
class Traffic {
 public:
  /// All failures are InputErrors that name the source.
  static Traffic from_file(const std::string& file, const Text& map, const Text& rate);
  /// The channels are those of the bench file, unless `map` says otherwise.
  static Traffic from_bench(const std::string& bench_file, Picos length, const Text& map, const Text& rate);

  [[nodiscard]] Picos sample_period() const { return capture_->info().sample_period(); }
  [[nodiscard]] Lines probed() const { return map_.lines(); }
  /// Streams the whole capture through `decoder`, whose listener must call `count`. Throws if it held no LCD
  /// traffic. `also` sees the edges too.
  void decode(CaptureDecoder& decoder, const std::function<void(std::span<const Edge>)>& also = {});
  void count(const Transfer& transfer);

  CaptureRecord record;
  std::vector<std::string> notes;

 private:
  Traffic(std::string source, std::unique_ptr<Capture> capture, const Text& map);
  void find_channels(const Text& given);
  void note_sample_period();

  std::unique_ptr<Capture> capture_;
  ChannelMap map_{};
  std::uint64_t meaningful_ = 0;
};

}  // namespace lcdrig

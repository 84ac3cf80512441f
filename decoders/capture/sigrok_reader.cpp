// sigrok's .sr sessions. libsigrok's own reader passes over missing and corrupt chunks in silence.
#include <algorithm>

#include "decoders/capture/sample_scanner.hpp"
#include "decoders/capture/session_settings.hpp"

namespace lcdrig {
namespace {

class SigrokCapture : public Capture {
 public:
  SigrokCapture(ZipReader archive, std::optional<Hertz> rate) : archive_(std::move(archive)) {
    info_.format = "sigrok session";
    check_version();
    const SessionSettings settings{archive_, "metadata"};
    bits_ = settings.probes(1, info_);
    settings.rate(rate, info_);
    info_.simulated = settings.has("lcdrig simulated");
    unit_ = settings.number("unitsize", SampleScanner::kLargestUnit);
    // Some old sessions name every probe of the device, and store only those that were in use.
    const std::size_t absent = std::erase_if(bits_, [&](std::size_t bit) { return bit >= 8 * unit_; });
    if (bits_.empty())
      throw InputError(fmt::format("none of the probes fits in samples of {}", plural(unit_, "byte")));
    info_.channels.resize(bits_.size());
    if (absent > 0) {
      info_.notes.push_back(fmt::format("The file names {} that its samples of {} do not hold.",
                                        plural(absent, "probe"), plural(unit_, "byte")));
    }
    find_chunks(settings.text("capturefile"));
  }

  Picos read(const Selection& selection, const EdgeSink& sink) override {
    Selection bits = selection;
    for (auto& channel : bits) {
      if (channel) channel = bits_.at(*channel);
    }
    SampleScanner scanner{unit_, info_.rate, bits};
    EdgeBuffer edges{sink};
    for (const std::string& chunk : chunks_) {
      if (edges.wanted()) archive_.read(chunk, [&](ZipReader::Bytes bytes) { scanner.scan(bytes, edges); });
    }
    edges.flush();
    return scanner.end();
  }

 private:
  void check_version() {
    std::string version;
    version.reserve(archive_.size("version", 1U << 20));
    archive_.read("version", [&](ZipReader::Bytes bytes) { version.append(bytes.begin(), bytes.end()); });
    if (trim(version) != "1" && trim(version) != "2") {
      throw InputError(fmt::format("sigrok session version {} is unknown; 1 and 2 are read", quote(version)));
    }
  }

  void find_chunks(const std::string& stem) {
    const auto numbered = std::ranges::count_if(
        archive_.members(), [&](const std::string& member) { return member.starts_with(stem + '-'); });
    if (numbered == 0) chunks_.push_back(stem);
    for (std::ptrdiff_t i = 1; i <= numbered; ++i) chunks_.push_back(fmt::format("{}-{}", stem, i));
    std::uint64_t bytes = 0;
    for (const std::string& chunk : chunks_) {
      if (!archive_.has(chunk)) throw InputError(fmt::format("chunk {} is missing", quote(chunk)));
      bytes += archive_.size(chunk);
    }
    if (bytes % unit_ != 0) throw InputError("the capture is truncated: it ends in the middle of a sample");
  }

  ZipReader archive_;
  std::vector<std::size_t> bits_;
  std::size_t unit_ = 1;
  std::vector<std::string> chunks_;
};

}  // namespace

std::unique_ptr<Capture> open_sigrok(ZipReader archive, std::optional<Hertz> rate) {
  return std::make_unique<SigrokCapture>(std::move(archive), rate);
}

}  // namespace lcdrig

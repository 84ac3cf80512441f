// Value change dumps, from simulators and from analyzers.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/capture/channel_names.hpp"
#include "decoders/capture/readers.hpp"
#include "decoders/capture/time_grid.hpp"

namespace lcdrig {
namespace {

/// Wider vectors are memories and counters, not buses.
constexpr std::int64_t kWidestVector = 64;
constexpr std::size_t kLongestSection = std::size_t{1} << 20;
constexpr std::size_t kLongestName = 1024;

struct Variable {
  std::size_t first_channel = 0, width = 0;
  /// Bit of the variable, and bit of the edge that it feeds.
  std::vector<std::pair<std::size_t, std::size_t>> feeds;
};

class VcdCapture : public Capture {
 public:
  VcdCapture(LineReader lines, std::optional<Hertz> given) : lines_(std::move(lines)) {
    info_.format = "VCD";
    read_header();
    if (femtos_a_tick_ == 0) throw InputError("the header has no $timescale");
    tick_ = Picos{std::max<std::int64_t>(1, femtos_a_tick_ / 1000)};
    if (given) {
      rate_ = given;
      info_.rate_basis = RateBasis::given;
    } else if (!rate_) {
      if (from_analyzer_) rate_ = infer_rate();
      info_.rate_basis = rate_ ? RateBasis::inferred : RateBasis::timescale;
    }
    info_.rate = std::min(rate_of(tick_), rate_.value_or(rate_of(tick_)));
  }

  Picos read(const Selection& selection, const EdgeSink& sink) override {
    Edge edge;
    for (auto& [id, variable] : variables_) {
      variable.feeds.clear();
      for (std::size_t out = 0; out < selection.size(); ++out) {
        const std::size_t bit = selection[out].value_or(SIZE_MAX) - variable.first_channel;
        if (!selection[out] || bit >= variable.width) continue;
        variable.feeds.emplace_back(bit, out);
        edge.undefined |= 1U << out;
      }
    }
    lines_.rewind();
    rest_ = {};
    for (std::size_t skipped = header_tokens_; skipped > 0; --skipped) token();

    EdgeBuffer edges{sink};
    GridSnapper snapper{rate_.value_or(rate_of(tick_))};
    bool started = false;
    for (auto word = token(); word && edges.wanted(); word = token()) {
      if (word->front() == '#') {
        const Picos time = timestamp(*word);
        if (started && time < last_time_) lines_.refuse("time runs backwards, to " + quote(*word));
        if (started && time > last_time_) edges.add(edge);
        last_time_ = time;
        edge.time = snapper.snap(time, tick_);
        started = true;
      } else if (word->front() != '$') {
        change(*word, edge);
      } else if (*word == "$comment") {
        section();
      } else if (!word->starts_with("$end") && !word->starts_with("$dump")) {
        lines_.refuse(fmt::format("{} has no place among the value changes", quote(*word)));
      }
    }
    edges.add(edge);
    edges.flush();
    return edge.time;
  }

 private:
  /// Valid until the next call.
  std::optional<std::string_view> token() {
    for (rest_ = trim(rest_); rest_.empty(); rest_ = trim(rest_)) {
      const auto line = lines_.next();
      if (!line) return std::nullopt;
      rest_ = *line;
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t"));
    rest_.remove_prefix(word.size());
    ++tokens_;
    return word;
  }

  std::string_view needed_token() {
    const auto word = token();
    if (!word) lines_.refuse("the file is truncated");
    return *word;
  }

  std::vector<std::string> section() {
    std::vector<std::string> words;
    std::size_t size = 0;
    for (auto word = needed_token(); word != "$end"; word = needed_token()) {
      if (word.ends_with("$end")) {
        words.emplace_back(word.substr(0, word.size() - 4));
        break;
      }
      size += words.emplace_back(word).size();
      if (size > kLongestSection)
        lines_.refuse("a section is longer than the limit of 1 MiB: is its $end missing?");
    }
    return words;
  }

  void read_header() {
    std::vector<std::string> scopes;
    while (true) {
      header_tokens_ = tokens_;
      const std::string keyword{needed_token()};
      // Programs that write their own dumps often leave out $enddefinitions, or its $end.
      const bool is_time = keyword.front() == '#' && parse_integer(keyword.substr(1));
      if (keyword.starts_with("$enddefinitions") || keyword == "$dumpvars" ||
          (is_time && !variables_.empty()))
        return;
      if (keyword.front() != '$' || keyword == "$end")
        continue;  // Such as the "META samplerate" of sigrok-cli.
      const auto words = section();
      if (keyword == "$scope") scopes.push_back(inner_scope(scopes, words));
      if (keyword == "$upscope" && !scopes.empty()) scopes.pop_back();
      if (keyword == "$var") declare(words, scopes.empty() ? "" : scopes.back());
      if (keyword == "$timescale") set_timescale(lower(join(words, "")));
      if (keyword == "$comment" || keyword == "$version") read_remark(lower(join(words, " ")));
    }
  }

  std::string inner_scope(const std::vector<std::string>& scopes, const std::vector<std::string>& words) {
    std::string scope = (scopes.empty() ? "" : scopes.back()) + (words.size() > 1 ? words[1] : "") + '.';
    if (scope.size() > kLongestName) lines_.refuse("scopes are nested deeper than the limit of 1024 bytes");
    return scope;
  }

  void set_timescale(const std::string& text) {
    const auto digits = std::min(text.find_first_not_of("0123456789"), text.size());
    const auto count = parse_integer(text.substr(0, digits)).value_or(0);
    std::int64_t femtos = 1;
    for (const auto* unit : {"fs", "ps", "ns", "us", "ms", "s"}) {
      if (text.substr(digits) == unit && count > 0 && count <= 1'000'000'000'000'000'000 / femtos) {
        femtos_a_tick_ = count * femtos;
        return;
      }
      femtos *= 1000;
    }
    lines_.refuse(fmt::format("{} is no timescale, such as 1ns", quote(text)));
  }

  void read_remark(const std::string& text) {
    constexpr std::string_view kRate = " channels at ";
    if (const auto at = text.find(kRate); at != std::string::npos && text.ends_with("hz")) {
      rate_ = parse_rate(text.substr(at + kRate.size()));
    }
    for (const auto* analyzer : {"sigrok", "pulseview", "saleae", "dsview", "kingst", "waveforms"}) {
      from_analyzer_ = from_analyzer_ || text.find(analyzer) != std::string::npos;
    }
  }

  void declare(const std::vector<std::string>& words, const std::string& scope) {
    const auto width = words.size() >= 4 ? parse_integer(words[1]).value_or(-1) : -1;
    if (width < 0) lines_.refuse("a $var needs a type, a width, an identifier and a name");
    const std::string own_name = join({words.begin() + 3, words.end()}, " ");
    if (own_name.size() > kLongestName) lines_.refuse("a name is longer than the limit of 1024 bytes");
    const bool logic = width > 0 && width <= kWidestVector && words[0] != "parameter" &&
                       words[0] != "integer" && !words[0].starts_with("real") && words[0] != "string" &&
                       words[0] != "event";
    auto names = logic ? bit_names(scope + own_name, static_cast<int>(width)) : std::vector<std::string>{};
    if (logic && std::ssize(names) != width)
      lines_.refuse(quote(own_name) + " has a range that is not its width");

    const auto [found, fresh] =
        variables_.try_emplace(words[2], Variable{info_.channels.size(), names.size(), {}});
    if (fresh) info_.channels.insert(info_.channels.end(), names.begin(), names.end());
    // One net shows in every scope that it passes through. It keeps the name that says most.
    for (std::size_t i = 0; i < std::min(names.size(), found->second.width); ++i) {
      std::string& kept = info_.channels[found->second.first_channel + i];
      if (name_rank(names[i]) > name_rank(kept)) kept = names[i];
    }
    if (std::max(info_.channels.size(), variables_.size()) > kMostTextChannels) {
      lines_.refuse(fmt::format("the limit is {} channels: dump only the LCD's signals", kMostTextChannels));
    }
  }

  Picos timestamp(std::string_view word) const {
    const auto ticks = parse_integer(word.substr(1));
    if (!ticks || *ticks < 0) lines_.refuse(quote(word) + " is no time");
    const long double count =
        static_cast<long double>(*ticks) * static_cast<long double>(femtos_a_tick_) / 1000;
    if (count > static_cast<long double>(kLongestCapture.count())) lines_.refuse("the time is past 50 days");
    return Picos{static_cast<std::int64_t>(count)};
  }

  void change(std::string_view word, Edge& edge) {
    const char kind = static_cast<char>(word.front() | 0x20);
    const bool scalar = kind != 'b' && kind != 'r' && kind != 's';
    bits_ = scalar ? word.substr(0, 1) : word.substr(1);
    const bool logic = scalar || kind == 'b';
    if (logic && (bits_.empty() || bits_.find_first_not_of("01xXzZuUwWhHlL-") != std::string::npos)) {
      lines_.refuse(quote(word) + " is no value change");
    }
    id_ = scalar && word.size() > 1 ? word.substr(1) : needed_token();
    const auto found = variables_.find(id_);
    if (found == variables_.end()) lines_.refuse(fmt::format("identifier {} was never declared", quote(id_)));
    const Variable& variable = found->second;
    if (variable.feeds.empty()) return;
    if (!logic || bits_.size() > variable.width)
      lines_.refuse(fmt::format("the value does not fit {}", quote(id_)));
    // A short vector is padded with zeros, unless it starts with x or z.
    const char padding = bits_.front() == '1' ? '0' : bits_.front();
    for (const auto& [bit, out] : variable.feeds) {
      const char value =
          static_cast<char>((bit < bits_.size() ? bits_[bits_.size() - 1 - bit] : padding) | 0x20);
      const bool high = value == '1' || value == 'h';
      const bool low = value == '0' || value == 'l';
      edge.levels = (edge.levels & ~(1U << out)) | (static_cast<std::uint32_t>(high) << out);
      edge.undefined = (edge.undefined & ~(1U << out)) | (static_cast<std::uint32_t>(!high && !low) << out);
    }
  }

  std::optional<Hertz> infer_rate() {
    Selection first;
    for (std::size_t i = 0; i < std::min<std::size_t>(info_.channels.size(), 32); ++i) first.emplace_back(i);
    TimeGrid grid;
    bool initial = true;
    VcdCapture::read(first, [&](std::span<const Edge> edges) {
      for (const Edge& edge : edges) {
        if (!std::exchange(initial, false)) grid.add(edge.time, tick_);
      }
      return true;
    });
    return grid.rate();
  }

  LineReader lines_;
  std::string_view rest_;
  std::size_t tokens_ = 0, header_tokens_ = 0;
  std::unordered_map<std::string, Variable> variables_;
  std::int64_t femtos_a_tick_ = 0;
  Picos tick_{}, last_time_{};
  std::optional<Hertz> rate_;
  bool from_analyzer_ = false;
  std::string bits_, id_;
};

}  // namespace

std::unique_ptr<Capture> open_vcd(LineReader lines, std::optional<Hertz> rate) {
  return std::make_unique<VcdCapture>(std::move(lines), rate);
}

}  // namespace lcdrig

// CSV exports, with a row for each change or for each sample. A first pass checks every row and finds the
// grid.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "decoders/capture/channel_names.hpp"
#include "decoders/capture/csv_layout.hpp"
#include "decoders/capture/readers.hpp"
#include "decoders/capture/time_grid.hpp"

namespace lcdrig {
namespace {

struct Column {
  enum class Kind : std::uint8_t { line, bus, ignored };
  Kind kind = Kind::line;
  Level level;
  std::uint32_t bits_seen = 0;
};

struct Source {
  std::size_t column = 0;
  int bit = 0;
};

class CsvCapture : public Capture {
 public:
  CsvCapture(LineReader lines, std::optional<Hertz> given)
      : lines_(std::move(lines)), layout_(read_csv_layout(lines_)), columns_(layout_.names.size()) {
    info_.format = "CSV";
    classify_columns();
    survey();
    choose_rate(given);
    list_channels();
  }

  Picos read(const Selection& selection, const EdgeSink& sink) override {
    EdgeBuffer edges{sink};
    GridSnapper snapper{info_.rate};
    std::optional<Edge> pending;
    for (rewind(); edges.wanted() && next_row();) {
      Edge edge{snapper.snap(time(), rounding()), 0, 0};
      for (std::size_t out = 0; out < selection.size(); ++out) {
        const auto channel = selection[out];
        if (!channel) continue;
        const Source source = sources_.at(*channel);
        const Level level = columns_[source.column].level;
        edge.levels |= ((level.value >> source.bit) & 1U) << out;
        edge.undefined |= static_cast<std::uint32_t>(level.undefined) << out;
      }
      // Of several rows with one time, the last holds.
      if (pending && pending->time != edge.time) edges.add(*pending);
      pending = edge;
    }
    if (pending) edges.add(*pending);
    edges.flush();
    return pending ? pending->time : Picos{};
  }

 private:
  void rewind() {
    lines_.rewind();
    while (lines_.number() + 1 < layout_.first_row_line && lines_.next()) {
    }
    rows_ = 0;
  }

  void classify_columns() {
    rewind();
    split_cells(lines_.next().value_or(""), layout_.separator, cells_);
    cells_.resize(columns_.size());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string& name = layout_.names[i];
      if (names_a_bus(name)) {
        columns_[i].kind = Column::Kind::bus;
      } else if (i == layout_.time_column || name.empty() || parse_time_heading(name)) {
        columns_[i].kind = Column::Kind::ignored;
      } else if (!signal_named(name) && (is_analog(cells_[i]) || !parse_level(cells_[i]))) {
        columns_[i].kind = Column::Kind::ignored;
        info_.notes.push_back(fmt::format("Column {} holds no logic levels and is left out.", quote(name)));
      }
      if (columns_[i].kind != Column::Kind::ignored || i == layout_.time_column) columns_needed_ = i + 1;
    }
  }

  bool next_row() {
    while (const auto line = lines_.next()) {
      if (is_filler(*line, layout_.separator) || *line == layout_.heading) continue;
      split_cells(*line, layout_.separator, cells_);
      if (cells_.size() < columns_needed_ || cells_.size() > columns_.size()) {
        lines_.refuse(fmt::format("has {} where {} are expected: the file is truncated or corrupt",
                                  plural(cells_.size(), "cell"), columns_.size()));
      }
      read_time();
      changed_ = false;
      for (std::size_t i = 0; i < columns_needed_; ++i) read_level(i);
      ++rows_;
      return true;
    }
    return false;
  }

  void read_time() {
    if (!layout_.time_column) {
      written_.value = static_cast<long double>(rows_);
      return;
    }
    const std::string_view cell = cells_[*layout_.time_column];
    auto time = parse_time(cell);
    if (!time || (rows_ > 0 && time->is_date != written_.is_date)) lines_.refuse(quote(cell) + " is no time");
    if (rows_ > 0 && written_.value != 0 && time->value != 0 && time->has_unit != written_.has_unit)
      lines_.refuse(quote(cell) + ": either every time has a unit, or none");
    if (rows_ == 0) epoch_ = time->epoch_seconds;
    time->value += static_cast<long double>(time->epoch_seconds - epoch_);
    if (rows_ > 0 && time->value < written_.value - (std::abs(written_.value) * 1e-17L)) {
      lines_.refuse("time runs backwards, to " + quote(cell));
    }
    written_ = *time;
  }

  void read_level(std::size_t index) {
    Column& column = columns_[index];
    if (column.kind == Column::Kind::ignored) return;
    const auto level = parse_level(cells_[index]);
    if (!level || (column.kind == Column::Kind::line && level->value > 1)) {
      lines_.refuse(fmt::format("{} in column {} is no logic level: 0, 1 or X is expected",
                                quote(cells_[index]), quote(layout_.names[index])));
    }
    changed_ = changed_ || *level != column.level;
    column.level = *level;
    column.bits_seen |= level->value;
  }

  [[nodiscard]] Picos time() const {
    const long double count = written_.value * picos_a_unit_;
    if (std::abs(count) > static_cast<long double>(kLongestCapture.count())) {
      lines_.refuse("the time is more than 50 days from zero");
    }
    return Picos{std::llround(count)};
  }

  /// Writers round to a number of decimals, to a number of significant digits, or to both.
  [[nodiscard]] Picos rounding() const {
    if (counts_ticks_) return {};
    const int digit = std::max(finest_digit_, written_.first_digit + 1 - std::max(most_digits_, 7));
    const long double unit = std::pow(10.0L, digit) * picos_a_unit_;
    return Picos{std::llround(std::clamp(unit, 1.0L, 1e15L))};
  }

  void survey() {
    long double before = 0;
    std::set<int> decimals;
    for (rewind(); next_row(); before = written_.value) {
      if (written_.value != 0) finest_digit_ = std::min(finest_digit_, written_.last_digit);
      most_digits_ = std::max(most_digits_, written_.first_digit + 1 - written_.last_digit);
      if (written_.value != 0 && !written_.has_unit)
        decimals.insert(written_.first_digit < 0 ? 1 : written_.last_digit);
      if (rows_ == 1) continue;
      const std::int64_t step = std::llround(std::min(written_.value - before, 1e18L));
      whole_divisor_ = std::gcd(whole_divisor_, step);
      longest_whole_step_ = std::max(longest_whole_step_, step);
    }
    if (decimals == std::set{-3, 0} || (decimals == std::set{-3} && layout_.from_sigrok)) {
      throw InputError(
          "times such as 5.000 or 5,000 could have a fraction or grouped thousands: save them without "
          "grouping");
    }
  }

  /// What the time column advances by in one sample, where it holds whole numbers and no trustworthy unit.
  [[nodiscard]] long double tick(Hertz rate) const {
    if (!layout_.time_column || layout_.time.counts_samples || whole_divisor_ == 0) return 1;
    if (whole_divisor_ == longest_whole_step_) return static_cast<long double>(whole_divisor_);
    const double units_a_second = std::pow(1000.0, std::ceil((std::log10(rate.value) / 3) - 1e-9));
    const auto sigrok_tick =
        std::max<std::int64_t>(1, static_cast<std::int64_t>(units_a_second / rate.value));
    if (whole_divisor_ % sigrok_tick == 0) return static_cast<long double>(sigrok_tick);
    if (layout_.time.unit) return 1 / (rate.value * layout_.time.unit->count());
    throw InputError("the time column names no unit: head it \"Time [ns]\", \"Time [us]\" or \"Sample\"");
  }

  void choose_rate(std::optional<Hertz> given) {
    const auto known = given ? given : layout_.stated_rate;
    info_.rate_basis = given ? RateBasis::given : RateBasis::stated;
    counts_ticks_ = !layout_.time_column || layout_.time.counts_samples ||
                    (finest_digit_ >= 0 && !written_.has_unit && (!layout_.time.unit || layout_.from_sigrok));
    if (counts_ticks_) {
      if (!known)
        throw InputError("the file gives neither times with a unit nor a sample rate: give --samplerate");
      picos_a_unit_ = 1e12L / known->value / tick(layout_.stated_rate.value_or(*known));
    } else {
      picos_a_unit_ = 1e12L * (written_.has_unit ? 1 : layout_.time.unit.value_or(1s).count());
      if (!layout_.time.unit && !written_.has_unit)
        info_.notes.emplace_back("Times have no unit: seconds are assumed.");
    }
    info_.rate = known ? *known : infer_rate();
  }

  Hertz infer_rate() {
    TimeGrid grid;
    for (rewind(); next_row();) {
      // The first and last rows mark the ends of the export, which need not lie on the grid.
      if (changed_ && rows_ > 1) grid.add(time(), rounding());
    }
    info_.rate_basis = RateBasis::inferred;
    const auto rate = grid.rate();
    if (!rate) throw InputError("the levels change too seldom to hold LCD traffic");
    return *rate;
  }

  void list_channels() {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const Column& column = columns_[i];
      if (column.kind == Column::Kind::ignored) continue;
      const int width =
          column.bits_seen <= 1 ? 1 : (static_cast<int>(std::bit_width(column.bits_seen)) + 3) / 4 * 4;
      const auto names = bit_names(layout_.names[i], width);
      for (std::size_t bit = 0; bit < std::min<std::size_t>(names.size(), 32); ++bit) {
        info_.channels.push_back(names[bit]);
        sources_.push_back({i, static_cast<int>(bit)});
      }
    }
  }

  LineReader lines_;
  CsvLayout layout_;
  std::vector<Column> columns_;
  std::size_t columns_needed_ = 0;
  std::vector<Source> sources_;

  std::vector<std::string_view> cells_;
  std::uint64_t rows_ = 0;
  WrittenTime written_;
  std::int64_t epoch_ = 0;
  bool changed_ = false;

  int finest_digit_ = 0, most_digits_ = 0;
  std::int64_t whole_divisor_ = 0, longest_whole_step_ = 0;
  bool counts_ticks_ = false;
  long double picos_a_unit_ = 1;
};

}  // namespace

std::unique_ptr<Capture> open_csv(LineReader lines, std::optional<Hertz> rate) {
  return std::make_unique<CsvCapture>(std::move(lines), rate);
}

}  // namespace lcdrig

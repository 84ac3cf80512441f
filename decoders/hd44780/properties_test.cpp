// Seeded properties of the whole chain, from a file to the verdict.
#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "decoders/bus/map_inference.hpp"
#include "decoders/profiles/catalog.hpp"
#include "decoders/testing/formats.hpp"
#include "decoders/testing/scratch.hpp"
#include "decoders/testing/trace.hpp"

namespace lcdrig::test {
namespace {

class Property : public testing::TestWithParam<FileFormat> {
 protected:
  int between(int low, int high) { return std::uniform_int_distribution{low, high}(random); }
  /// At the limit itself one time in three.
  Picos from(Picos limit, int slack_ns) {
    return limit + (between(0, 2) == 0 ? Picos{} : Picos{between(0, slack_ns * 1000)});
  }

  /// Files with a row a sample would be huge at high rates.
  [[nodiscard]] static bool sparse() { return GetParam() < FileFormat::sigrok_csv; }
  [[nodiscard]] Picos limit(Interval interval) const { return controller->timing[interval].value; }

  Trace legal_host() {
    controller = &catalog.controller(
        std::array{"ST7066U", "HD44780U", "KS0066U"}.at(static_cast<std::size_t>(between(0, 2))));
    Trace host{between(0, 1) == 0 ? Width::four_bit : Width::eight_bit, between(0, 1) == 0};
    const int slack = between(0, 1) == 0 ? 200 : 5000;
    host.setup = std::max<Picos>(from(limit(Interval::address_setup), slack), 2ns);
    host.pulse = from(limit(Interval::enable_pulse_width), slack) + (sparse() ? 0us : 1us);
    host.data_setup = std::min(from(limit(Interval::data_setup), slack), host.pulse + host.setup);
    host.read_delay = limit(Interval::read_data_delay) - Picos{between(0, 50'000)};
    host.read_hold = from(limit(Interval::read_data_hold), 50);
    host.low = std::max({from(limit(Interval::enable_cycle), slack) - host.pulse, host.setup + 70ns,
                         limit(Interval::enable_pulse_width)});
    if (between(0, 1) == 0) host.data_hold = from(limit(Interval::data_hold), 50);
    host.short_wait = from(controller->slowest(Duty::data), 20000);
    host.long_wait = from(controller->slowest(Duty::clear), 20000);
    return host;
  }

  std::vector<std::string> write_rows(Trace& host) {
    std::vector<std::string> rows(2);
    for (std::size_t row = 0; row < 2; ++row) {
      while (rows[row].size() < 16) rows[row] += static_cast<char>(between('!', '['));
      host.command(row == 0 ? 0x80 : 0xC0).text(rows[row]);
    }
    if (host.polls) host.command(0x83).read().read();
    return rows;
  }

  Hertz rate_of_at_least(Hertz least) {
    constexpr std::array kRates{2e5,      5e5,  1e6,  2e6,  3e6,  4e6,  6.25e6,
                                7.3728e6, 12e6, 16e6, 24e6, 32e6, 50e6, 100e6};
    const auto* const first = std::ranges::lower_bound(kRates, least.value);
    return {first[between(
        0, static_cast<int>(std::min<std::ptrdiff_t>(kRates.end() - first, sparse() ? 99 : 2)) - 1)]};
  }

  Decoded through_file(const Trace& host, Hertz rate) {
    const auto edges = GetParam() == FileFormat::simulator_vcd
                           ? host.edges
                           : sampled(host.edges, rate, Picos{between(0, 999'999)});
    const auto capture =
        open_capture(scratch.write("capture", save({edges, rate, usual_names(host.lines())}, GetParam())));
    return decode(*capture, {controller->name});
  }

  std::mt19937 random{static_cast<unsigned>(GetParam()) + 1};
  Scratch scratch;
  Catalog catalog;
  const Controller* controller = nullptr;
};
INSTANTIATE_TEST_SUITE_P(, Property, testing::ValuesIn(all<FileFormat>()),
                         [](const auto& each) { return std::string{name(each.param)}; });

TEST_P(Property, LegalTrafficGivesTheSameScreenAndNoFailure) {
  for (int trial = 0; trial < (sparse() ? 40 : 6); ++trial) {
    Trace host = legal_host();
    if (sparse()) host.init();
    const auto rows = write_rows(host);
    // A sample must fall where E is high and the data valid, and another where E is low.
    const Hertz rate = rate_of_at_least(
        rate_of(std::min({host.pulse, host.low, host.data_setup, host.pulse - host.read_delay}) * 99 / 100));
    SCOPED_TRACE(testing::Message{} << "trial " << trial << " at " << format_rate(rate));
    const Decoded decoded = through_file(host, rate);
    EXPECT_THAT(decoded.with(Outcome::fail), testing::IsEmpty());
    EXPECT_EQ(decoded.screen.text(), rows);
  }
}

TEST_P(Property, ALimitMissedByMoreThanTwoSamplesFails) {
  for (int trial = 0; trial < (sparse() ? 42 : 7); ++trial) {
    Trace host = legal_host();
    controller = &catalog.controller("HD44780U");
    host = Trace{host.width, true};
    host.low += Picos{between(0, 999'999)};
    const Hertz rate{sparse()
                         ? std::array{100e6, 125e6, 200e6, 250e6}.at(static_cast<std::size_t>(between(0, 3)))
                         : 100e6};
    const Picos miss = (2 * period_of(rate)) + Picos{between(1, 9000)};
    host.command(0x80).text("a");
    const std::array<std::pair<const char*, std::function<void()>>, 7> faults{{
        {"timing.enable_pulse_width", [&] { host.pulse = limit(Interval::enable_pulse_width) - miss; }},
        {"timing.address_setup", [&] { host.setup = limit(Interval::address_setup) - miss; }},
        {"timing.data_setup", [&] { host.data_setup = limit(Interval::data_setup) - miss; }},
        {"timing.read_data_delay", [&] { host.read_delay = limit(Interval::read_data_delay) + miss; }},
        {"timing.enable_cycle",
         [&] {
           host.pulse = host.data_setup = 260ns;
           host.setup = host.read_hold = 80ns;
           host.low = limit(Interval::enable_cycle) - miss - host.pulse;
         }},
        {"protocol.write_while_busy",
         [&] {
           host.polls = false;
           host.short_wait = 37us - miss;
         }},
        {"busy.execution_time",
         [&] {
           // What the capture can prove is that BF was high when a status read began.
           host.execution = 1ms;
           host.send(true, 'b').wait(controller->slowest(Duty::data) + miss).status().execution = 37us;
         }},
    }};
    const auto& [id, inject] = faults.at(static_cast<std::size_t>(trial) % faults.size());
    inject();
    EXPECT_THAT(through_file(host.text("Zy").command(0x80).read(), rate).with(Outcome::fail),
                testing::Contains(id))
        << "trial " << trial;
  }
}

struct Shuffled {
  Recording recording;
  ChannelMap truth{};
};

/// Under names that say nothing, in a random order, with a channel that has nothing to do with the LCD.
Shuffled shuffled(const Trace& host, Lines lines, unsigned seed) {
  const auto signals = signals_in(lines);
  std::vector<std::size_t> places(signals.size() + 1);
  std::iota(places.begin(), places.end(), 0);
  std::mt19937 random{seed};
  std::ranges::shuffle(places, random);
  Shuffled result{{{}, {20e6}, {}}};
  for (const Edge& edge : sampled(host.edges, result.recording.rate)) {
    auto levels = static_cast<Lines>((edge.time / 700us) % 2) << places.back();
    for (std::size_t i = 0; i < signals.size(); ++i)
      levels |= static_cast<Lines>(has(edge.levels, signals[i])) << places[i];
    result.recording.edges.push_back({edge.time, levels, 0});
  }
  for (std::size_t i = 0; i < places.size(); ++i)
    result.recording.channels.push_back("Channel " + std::to_string(i));
  for (std::size_t i = 0; i < signals.size(); ++i) result.truth[signals[i]] = places[i];
  return result;
}

TEST(MapInference, FindsShuffledChannels) {
  const Scratch scratch;
  for (unsigned seed = 0; seed < 12; ++seed) {
    Trace host{seed % 2 == 0 ? Width::four_bit : Width::eight_bit, seed % 4 >= 2};
    if (seed < 8) host.init();
    host.command(0x80).text("Temperature 21.5").command(0xC0).text("Humidity is 48 %");
    const Shuffled capture =
        shuffled(host, host.polls ? host.lines() : host.lines() & ~bit(Signal::rw), seed);
    const auto map =
        infer_map(*open_capture(scratch.write("capture", save(capture.recording, FileFormat::sigrok))), {});
    // Without an initialisation, a little text need not settle the order of eight lines.
    if (!map && seed >= 8 && host.width == Width::eight_bit) continue;
    EXPECT_EQ(map.value_or(InferredMap{}).map.selection(), capture.truth.selection()) << "seed " << seed;
  }
}

TEST(MapInference, DoesNotGuessAtRandomBytes) {
  const Scratch scratch;
  for (unsigned seed = 0; seed < 8; ++seed) {
    std::mt19937 random{seed};
    Trace host{seed % 2 == 0 ? Width::four_bit : Width::eight_bit};
    for (int i = 0; i < 100; ++i) host.send(random() % 8 != 0, static_cast<int>(random() % 256)).wait(60us);
    const Shuffled capture = shuffled(host, host.lines(), seed);
    EXPECT_FALSE(
        infer_map(*open_capture(scratch.write("capture", save(capture.recording, FileFormat::sigrok))), {}))
        << seed;
  }
}

}  // namespace
}  // namespace lcdrig::test

#include <gmock/gmock.h>

#include <random>

#include "decoders/base/error.hpp"
#include "decoders/capture/byte_stream.hpp"
#include "decoders/capture/channel_map.hpp"
#include "decoders/capture/channel_names.hpp"
#include "decoders/capture/sample_scanner.hpp"
#include "decoders/capture/zip_archive.hpp"
#include "decoders/testing/formats.hpp"
#include "decoders/testing/scratch.hpp"
#include "decoders/testing/trace.hpp"

namespace lcdrig::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using Members = std::vector<std::pair<std::string, std::string>>;

class Readers : public testing::Test {
 protected:
  static std::string hello(FileFormat format) {
    Trace host{Width::four_bit};
    host.pulse = 2130ns;
    host.low = 2777ns;
    host.init().text("Hello");
    return save({sampled(host.edges, {12e6}), {12e6}, usual_names(host.lines())}, format);
  }

  std::unique_ptr<Capture> open(std::string_view content, std::optional<Hertz> rate = {}) const {
    return open_capture(scratch.write("capture", content), rate);
  }

  [[nodiscard]] std::vector<Edge> edges_of(std::string_view content) const {
    const auto capture = open(content);
    Selection every;
    for (std::size_t i = 0; i < capture->info().channels.size(); ++i) every.emplace_back(i);
    std::vector<Edge> edges;
    capture->read(every, [&](std::span<const Edge> block) {
      return edges.insert(edges.end(), block.begin(), block.end()) != edges.end();
    });
    return edges;
  }

  [[nodiscard]] std::string refusal(std::string_view content) const {
    try {
      return "read " + std::to_string(edges_of(content).size()) + " edges";
    } catch (const InputError& error) {
      return error.what();
    }
  }

  static std::string zip(const Members& members) {
    ZipWriter archive;
    for (const auto& [name, content] : members) archive.add(name, content);
    return archive.finish();
  }

  static std::string session(Members chunks, const std::string& settings = "unitsize=1\ntotal probes=8") {
    chunks.insert(
        chunks.end(),
        {{"version", "2"},
         {"metadata", "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nprobe1=a\nprobe3=b\n" + settings}});
    return zip(chunks);
  }

  Scratch scratch;
  const std::string csv = hello(FileFormat::kingst_csv);
  const std::string vcd = hello(FileFormat::sigrok_vcd);
};

TEST_F(Readers, CsvAsPeopleSaveIt) {
  const auto utf16 = [](std::string_view text, bool big) {
    std::string wide;
    for (const char c : text) wide += big ? std::string{'\0', c} : std::string{c, '\0'};
    return wide;
  };
  const std::string european = replaced(replaced(csv, ", ", ";"), ".", ",");
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + csv,
      "\xFF\xFE" + utf16(csv, false),
      "\xFE\xFF" + utf16(csv, true),
      utf16(csv, false),
      replaced(csv, "\r\n", "\r"),
      replaced(csv, ", ", "\t"),
      european,
      "sep=;\n" + replaced(european, "\r\n", ";;\r\n;;;\r\n"),
      "Bench 3, Tuesday\n\n" + replaced(csv, "\r\n", "\n\n"),
      '"' + replaced(replaced(csv, ", ", "\",\""), "\r\n", "\"\n\"") + '"',
      csv.substr(0, csv.size() - 2)};
  const auto expected = edges_of(csv);
  for (std::size_t i = 0; i < variants.size(); ++i) {
    EXPECT_EQ(edges_of(variants[i]), expected) << "variant " << i;
    EXPECT_EQ(decode(*open(variants[i])).row(0), "Hello") << "variant " << i;
  }
}

TEST_F(Readers, CsvRateIsInferredFromRoundedTimesUnlessGiven) {
  EXPECT_EQ(open(csv)->info().rate, Hertz{12e6});
  EXPECT_EQ(open(csv)->info().rate_basis, RateBasis::inferred);
  EXPECT_EQ(open(csv, Hertz{24e6})->info().rate, Hertz{24e6});
}

TEST_F(Readers, CsvTimeUnitsComeFromTheHeading) {
  for (const auto* heading : {"Time [us]", "time (µs)", "Time (\xB5s)", "microseconds"}) {
    EXPECT_EQ(edges_of(heading + ",a,b\n0,0,0\n3,1,0\n7.5,1,X\n"s),
              (std::vector<Edge>{{0us, 0, 0}, {3us, 1, 0}, {7500ns, 1, 2}}))
        << heading;
  }
  EXPECT_THAT(refusal("Time,a,b\n0,0,0\n3,1,0\n7,1,1\n"), HasSubstr("--samplerate"));
}

TEST_F(Readers, DamagedCsvIsRefusedWithItsLine) {
  const std::string head = "Time [s],E,RS\n0.0,0,0\n0.1,1,0\n";
  EXPECT_THAT(refusal(head + "0.05,0,0\n"), HasSubstr("line 4: time runs backwards"));
  EXPECT_THAT(refusal(head + "0.2,0"),
              HasSubstr("line 4: has 2 cells where 3 are expected: the file is truncated"));
  EXPECT_THAT(refusal(head + "0.2,2,0\n"), HasSubstr("line 4: \"2\" in column \"E\" is no logic level"));
  EXPECT_THAT(refusal(head + "0.2,,0\n"), HasSubstr("line 4"));
  EXPECT_THAT(refusal(head + "soon,0,0\n"), HasSubstr("line 4: \"soon\" is no time"));
  EXPECT_THAT(refusal(head + "1e30,0,0\n"), HasSubstr("50 days"));
  EXPECT_THAT(refusal(head + "0.2,0,\0\0"s), HasSubstr("zero byte"));
  EXPECT_THAT(refusal(head + std::string(2 << 20, '0')), HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(refusal("Time [s],E,RS\n"), HasSubstr("no rows"));
  EXPECT_THAT(refusal("Time [s],a,b,c\nn/a,0,0,0\n0.1,1,0,0\n"), HasSubstr("line 2: \"n/a\" is no time"));
  EXPECT_THAT(refusal("Time [us];a;b\n5;0;0\n5.000;1;0\n5.005;1;1\n"), HasSubstr("grouped thousands"));
  EXPECT_THAT(refusal(""), HasSubstr("empty"));
}

TEST_F(Readers, VcdAsWokwiWritesIt) {
  const auto edges = edges_of(
      "$timescale 1ns $end $var wire 1 ! a $end $var wire 2 $ b $end $enddefinitions $end\n#0\n0!\n#0\nb1 "
      "$\n#5\nbz $\n1!\n");
  EXPECT_EQ(edges, (std::vector<Edge>{{0ns, 2, 0}, {5ns, 1, 6}}));
}

TEST_F(Readers, VcdRateComesFromTheCommentAndNotTheTimescale) {
  EXPECT_EQ(open(vcd)->info().rate, Hertz{12e6});
  EXPECT_EQ(open(replaced(vcd, "channels at", "channels"))->info().rate, Hertz{12e6})
      << "inferred, as sigrok wrote it";
  EXPECT_EQ(open(hello(FileFormat::simulator_vcd))->info().rate_basis, RateBasis::timescale);
}

TEST_F(Readers, DamagedVcdIsRefused) {
  EXPECT_THAT(refusal(vcd + "#5\n"), HasSubstr("time runs backwards"));
  EXPECT_THAT(refusal(vcd + "1~\n"), HasSubstr("never declared"));
  EXPECT_THAT(refusal(vcd + "b10"), HasSubstr("truncated"));
  EXPECT_THAT(refusal(vcd + "7!\n"), HasSubstr("no value change"));
  EXPECT_THAT(refusal(vcd.substr(0, 200)), HasSubstr("truncated"));
  EXPECT_THAT(refusal(replaced(vcd, "100 ps", "3 parsecs")), HasSubstr("no timescale"));
  std::string crowded = "$timescale 1ns $end\n";
  for (int i = 0; i < 1100; ++i) crowded += "$var wire 64 v" + std::to_string(i) + " bus $end\n";
  EXPECT_THAT(refusal(crowded), HasSubstr("limit is 65536 channels"));
}

TEST_F(Readers, SigrokChunksAreReadInNumericOrder) {
  Members chunks{{"analog-1-9-1", "junk"}};
  for (int i = 11; i >= 1; --i)
    chunks.emplace_back("logic-1-" + std::to_string(i), std::string(1, i == 10 ? '\4' : '\2'));
  EXPECT_EQ(edges_of(session(chunks)), (std::vector<Edge>{{0us, 0, 0}, {9us, 2, 0}, {10us, 0, 0}}));
  EXPECT_EQ(edges_of(session({{"logic-1", "\0\1"s}})).size(), 2) << "version 1 has one member";
}

TEST_F(Readers, ALargeChunkIsReadToItsEnd) {
  EXPECT_EQ(edges_of(session({{"logic-1", std::string(20'000'000, '\0') + '\1'}})).back(), (Edge{20s, 1, 0}));
}

TEST_F(Readers, DamagedSessionsAreRefused) {
  std::string good = hello(FileFormat::sigrok);
  EXPECT_THAT(refusal(good.substr(0, good.size() / 2)), HasSubstr("truncated"));
  good[good.find("logic-1-1") + 60] ^= 0x10;
  EXPECT_THAT(refusal(good), HasSubstr("\"logic-1-1\" is corrupt"));
  EXPECT_THAT(refusal(session({{"logic-1-1", "a"}, {"logic-1-3", "a"}})),
              HasSubstr("\"logic-1-2\" is missing"));
  EXPECT_THAT(refusal(session({{"logic-1-1", "abc"}}, "unitsize=2\ntotal probes=8")),
              HasSubstr("middle of a sample"));
  EXPECT_THAT(refusal(session({{"logic-1-1", "a"}}, "unitsize=1\ntotal probes=9000")),
              HasSubstr("limit is 1 to 64"));
  EXPECT_THAT(refusal(session({{"logic-1-1", std::string((256 << 20) + 1, '\0')}})),
              HasSubstr("limit is 256 MiB"));
  const std::string header =
      "total samples = 32\ntotal probes = 2\nsamplerate = 1 MHz\nprobe0 = a\nprobe1 = b\n";
  EXPECT_THAT(refusal(zip({{"header", header}, {"L-0/0", "ab"}, {"L-1/0", "ab"}, {"L-0/1", "ab"}})),
              HasSubstr("\"L-1/1\" is missing"));
}

TEST_F(Readers, SaleaeFilesAreRecognised) {
  EXPECT_THAT(refusal(zip({{"meta.json", "{}"}, {"digital-0.bin", "<SALEAE>"}})), HasSubstr("Export"));
  EXPECT_THAT(refusal("\x7f\x01\x0a"
                      "Data save2\x01"),
              HasSubstr("Export"));
}

TEST(SampleScanner, VectorAndPlainRoutinesAgreeWithTheSamplesInAnyPieces) {
  std::mt19937 random{7};
  for (std::size_t unit = 1; unit <= SampleScanner::kLargestUnit; ++unit) {
    std::vector<std::uint8_t> bytes(unit);
    std::vector<Edge> expected{{}};
    for (int sample = 1; sample < 3000; ++sample) {
      for (std::size_t i = 0; i < unit; ++i)
        bytes.push_back(random() % 60 == 0 ? static_cast<std::uint8_t>(random())
                                           : bytes[bytes.size() - unit]);
      const Lines levels = (bytes[bytes.size() - unit] & 1U) | ((bytes.back() & 0x80U) >> 5);
      if (levels != expected.back().levels) expected.push_back({sample * 1us, levels, 0});
    }
    for (const auto routine : {SampleScanner::Routine::fastest, SampleScanner::Routine::plain}) {
      std::vector<Edge> found;
      const EdgeSink sink = [&](std::span<const Edge> block) {
        return found.insert(found.end(), block.begin(), block.end()) != found.end();
      };
      EdgeBuffer buffer{sink};
      SampleScanner scanner{unit, {1e6}, {0, std::nullopt, (8 * unit) - 1}, routine};
      for (std::span<const std::uint8_t> rest{bytes}; !rest.empty();) {
        const std::size_t piece = std::min<std::size_t>(rest.size(), random() % 700);
        scanner.scan(rest.first(piece), buffer);
        rest = rest.subspan(piece);
      }
      buffer.flush();
      EXPECT_EQ(found, expected) << "unit " << unit;
    }
  }
}

TEST(ChannelNames, TheUsualOnesAreKnown) {
  for (const auto* name : {"E", "en", "Enable", "LCD_E", "lcd.EN", "top.o_lcd_e"})
    EXPECT_EQ(signal_named(name), Signal::e) << name;
  for (const auto* name : {"RW", "R/W", "r_w", "LCD RW"}) EXPECT_EQ(signal_named(name), Signal::rw) << name;
  for (const auto* name : {"D4", "db4", "data[4]", "LCDData4", "tb.lcd_d[4]"})
    EXPECT_EQ(signal_named(name), Signal::db4) << name;
  for (const auto* name : {"Channel 4", "4", "D14", "reset", "clk_en", ""})
    EXPECT_EQ(signal_named(name), std::nullopt) << name;
}

TEST(ChannelMap, AGivenMapOverrulesNamesAndIsChecked) {
  const std::vector<std::string> channels{"D0", "D1", "D2", "D3", "D4", "D5", "RW", "x", "x"};
  const std::string given = "e=D5,rs=d4,db4=D0,db5=D1,db6=D2,db7=#8";
  EXPECT_EQ(map_by_names(channels, given).map.text(channels), "e=D5,rs=D4,rw=RW,db4=D0,db5=D1,db6=D2,db7=#8");
  EXPECT_FALSE(map_by_names(channels, given + ",rw=none").map[Signal::rw]);
  for (const auto* wrong : {"e=nothing", "e=x", "clock=D0", "e=D0,rs=D0", "e=D0,e=D1", "e"}) {
    EXPECT_THROW(map_by_names(channels, wrong), InputError) << wrong;
  }
  EXPECT_THROW(map_by_names({"a.en", "b.en"}, ""), InputError) << "two names that are equally good";
}

TEST(ByteStream, RefusesWhatUnpacksPastItsLimit) {
  const Scratch scratch;
  const std::string file = scratch.write("zeros", std::string(3 << 20, '0'));
  ASSERT_EQ(std::system(("gzip " + file).c_str()), 0);  // NOLINT(bugprone-command-processor)
  std::vector<char> buffer(4 << 20);
  EXPECT_EQ(ByteStream(open_input(file + ".gz"), 3 << 20).read(buffer), 3 << 20);
  EXPECT_THROW(ByteStream(open_input(file + ".gz"), 2 << 20).read(buffer), InputError);
}

}  // namespace
}  // namespace lcdrig::test

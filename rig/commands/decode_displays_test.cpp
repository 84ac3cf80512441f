// Backpacks, two controllers, simulators' dumps and other people's traffic, through the command.
#include <fmt/core.h>

#include <random>

#include "decoders/base/text.hpp"
#include "decoders/i2c/i2c_decoder.hpp"
#include "decoders/testing/i2c_trace.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class DecodeDisplays : public ProgramTest {
 protected:
  [[nodiscard]] std::string file_of(const Recording& recording,
                                    FileFormat format = FileFormat::sigrok) const {
    return scratch.write("capture", save(recording, format));
  }
  [[nodiscard]] Finished decode(const std::string& file,
                                const Words& options = {"--geometry", "16x2"}) const {
    return lcdrig(Words{"decode", file, "--json", "-"} + options);
  }
  static Trace greeting(Width width = Width::four_bit, bool polls = false) {
    Trace host{width, polls};
    return host.init().text("Hello there").command(0xC0).text("Second row 42");
  }
  static void expect_greeting(const Finished& run) {
    ASSERT_EQ(run.code, 0) << run.err;
    EXPECT_EQ(run.json()["display"]["text"], Document({"Hello there     ", "Second row 42   "}));
  }
};

TEST_F(DecodeDisplays, TrafficFromTheFieldGivesWhatIsExpected) {
  const auto expectations = recorded("../field/expected.json");
  if (!expectations) GTEST_SKIP() << "there is no folder `field` beside that of LCDRIG_CAPTURES";
  const Document table = Document::parse(slurp(*expectations));
  for (const auto& [file, expected] : table.items()) {
    SCOPED_TRACE(file);
    const Finished run = decode(recorded("../field/" + file).value(), expected["options"]);
    EXPECT_EQ(run.code, expected.value("exit", std::min(run.code, 1)));
    if (run.code > 1) continue;
    const Document report = run.json();
    for (std::size_t row = 0; row < expected.value("rows", Words{}).size(); ++row) {
      const std::u32string codes = to_utf32(expected["rows"][row].get<std::string>());
      EXPECT_EQ(report["display"]["rows"][row], Document(std::vector<int>(codes.begin(), codes.end())));
    }
    for (const auto& id : expected.value("flags", Words{}))
      EXPECT_THAT(check(report, id)["outcome"], testing::AnyOf("unresolved", "warn", "fail")) << id;
    for (const auto& id : expected.value("quiet", Words{}))
      EXPECT_THAT(check(report, id)["outcome"], Not(testing::AnyOf("warn", "fail"))) << id;
    for (const auto& id : expected.value("passes", Words{})) EXPECT_EQ(check(report, id)["outcome"], "pass");
  }
}

TEST_F(DecodeDisplays, FindsABackpackAmongOtherChips) {
  const std::array<std::pair<BackpackPins, std::string>, 4> boards{
      {{{}, "the common backpack"},
       {{6, 5, 4, {0, 1, 2, 3}, 7}, "mjkdz"},
       {{4, 5, 6, {0, 1, 2, 3}, 7}, "ElectroFun"},
       {{7, 3, 0, {5, 1, 6, 2}, 4}, "no known backpack"}}};
  for (const auto& [pins, board] : boards) {
    for (const bool named : {true, false}) {
      I2cTrace bus;
      bus.stretch = named ? 0us : 40us;
      int turn = 0;
      send_through(bus, greeting(), named ? 0x27 : 0x3F, pins, [&] {
        if (++turn % 5 == 0) bus.read(0x68, {turn, 0x59}, {0}).write(0x20, {turn});
      });
      const Finished run = decode(file_of(named ? bus.recording() : bus.recording({2e6}, {"D0", "D1"})));
      expect_greeting(run);
      EXPECT_THAT(run.err,
                  AllOf(HasSubstr(named ? "PCF8574 at 0x27" : "PCF8574A at 0x3F"), HasSubstr(board)));
    }
  }
}

TEST_F(DecodeDisplays, JudgesWhatIsReadThroughABackpack) {
  for (const int flipped : {0, 0x10}) {
    I2cTrace bus;
    send_through(bus, greeting().command(0x80).status().read().read(flipped), 0x27);
    const Document report = decode(file_of(bus.recording())).json();
    EXPECT_EQ(check(report, "readback.data")["outcome"], flipped == 0 ? "pass" : "fail");
    EXPECT_EQ(check(report, "readback.address")["outcome"], "pass");
  }
}

TEST_F(DecodeDisplays, SaysWhatIsOnTheI2cBusInsteadOfABackpack) {
  I2cTrace silent;
  I2cTrace registers;
  I2cTrace noise;
  std::mt19937 random{3};
  for (int i = 0; i < 200; ++i) {
    silent.write(0x27, {}, false).write(0x3F, {}, i == 0);
    registers.write(0x20, {0x09, i});
    noise.write(0x27, {static_cast<int>(random() % 256)});
  }
  silent.write(0x27, {}, false);
  for (const auto& [bus, text] : {std::pair{silent, "0x27 is never acknowledged"},
                                  {registers, "MCP23008"},
                                  {noise, "no known pin map fits"}}) {
    const Finished run = decode(file_of(bus.recording()));
    EXPECT_EQ(run.code, 2);
    EXPECT_THAT(run.err, HasSubstr(text));
  }
}

TEST_F(DecodeDisplays, TheI2cStageAgreesWithSigrok) {
  std::mt19937 random{7};
  const auto some = [&](unsigned count) { return static_cast<int>(random() % count); };
  I2cTrace bus;
  for (int i = 0; i < 150; ++i) {
    bus.stretch = some(3) * 7us;
    if (some(2) == 0) bus.write(some(128), {some(256), some(256)}, some(5) != 0);
    bus.read(some(128), {some(256), some(256)}, std::vector<int>(index_of(some(3)), some(256)));
  }
  const Recording recording = bus.wait(1ms).start().recording({1e6});
  std::string ours;
  I2cDecoder{1us,
             [&](const I2cByte& byte) {
               ours +=
                   fmt::format("i2c-1: {} {}: {:02X}\ni2c-1: {}\n", byte.position == 0 ? "Address" : "Data",
                               byte.read ? "read" : "write", byte.position == 0 ? byte.address : byte.value,
                               byte.acknowledged ? "ACK" : "NACK");
             }}
      .add(recording.edges);
  const Finished sigrok = Process{{"sigrok-cli", "-i", file_of(recording), "-P", "i2c:sda=SDA:scl=SCL", "-A",
                                   "i2c=address-read:address-write:data-read:data-write:ack:nack"},
                                  scratch.path()}
                              .finish();
  std::string theirs;
  for (const auto line : split(sigrok.out, '\n')) {
    if (!line.empty() && line != "i2c-1: Read" && line != "i2c-1: Write") theirs += std::string{line} + '\n';
  }
  EXPECT_GT(ours.size(), 10'000);
  EXPECT_EQ(ours, theirs);
}

TEST_F(DecodeDisplays, ReplayAndAgainstTakeABackpack) {
  I2cTrace bus;
  send_through(bus, greeting().status(), 0x27);
  const std::string file = file_of(bus.recording());
  const Finished played = lcdrig({"replay", file, "--model", "MI1602K", "--bench", "virtual"});
  EXPECT_EQ(played.code, 0) << played.out << played.err;
  EXPECT_THAT(played.out, HasSubstr("Second row 42"));
  const Finished against =
      decode(file, {"--against", LCDRIG_SOURCE "/rig/testing/released/3729985/fingerprint.json"});
  EXPECT_EQ(check(against.json(), "against.lost_writes")["outcome"], "pass");
}

TEST_F(DecodeDisplays, ASecondEIsDecodedOrMentioned) {
  Trace host = greeting();
  const std::size_t first_half = host.edges.size();
  host.wait(1ms).init().text("Third row here").command(0xC0).text("and the fourth");
  for (Edge& edge : std::span{host.edges}.subspan(first_half))
    edge.levels = (edge.levels & ~bit(Signal::e)) | (has(edge.levels, Signal::e) ? kSecondEnable : 0);
  Recording recording{sampled(host.edges, {20e6}), {20e6}, {}};
  for (const Words& names : {Words{"", "", "", "", "D4", "D5", "D6", "D7", "RS", "RW", "E1", "E2"},
                             Words{"", "", "", "", "D4", "D5", "D6", "D7", "RS", "RW", "EN0", "EN1"},
                             Words{"", "", "", "", "A", "B", "C", "F", "G", "H", "J", "K"}}) {
    recording.channels = names;
    const Document text = decode(file_of(recording), {}).json()["display"]["text"];
    ASSERT_EQ(text.size(), 4) << names.back();
    EXPECT_THAT(text[0], testing::StartsWith("Hello there"));
    EXPECT_THAT(text[3], testing::StartsWith("and the fourth"));
    EXPECT_THAT(decode(file_of(recording)).err, HasSubstr("is a second E line"));
  }
  EXPECT_THAT(decode(file_of({sampled(greeting().edges, {20e6}), {20e6}, usual_names(host.lines())}),
                     {"--geometry", "40x4"})
                  .err,
              HasSubstr("--map e2="));
}

TEST_F(DecodeDisplays, AMapWithoutRwOrTheLowLinesIsCompleted) {
  for (const Width width : all<Width>()) {
    const Trace host = greeting(width, true);
    const std::string file = file_of(
        {sampled(host.edges, {20e6}), {20e6}, {"a", "b", "c", "f", "g", "h", "i", "j", "k", "l", "m"}});
    expect_greeting(decode(file));
    const Finished partly = decode(file, {"--geometry", "16x2", "--map", "e=m,rs=k,db4=g,db5=h,db6=i,db7=j"});
    expect_greeting(partly);
    EXPECT_THAT(partly.err, HasSubstr("The map left out"));
  }
}

TEST_F(DecodeDisplays, FindsTheBusOfATestbenchAfterALongClock) {
  std::string vcd =
      "$timescale 1ns$end $var wire 1 c tick $end $var wire 1 e strobe $end $var wire 1 r sel $end "
      "$var wire 8 n data $end $var wire 8 d dout $end\n#0 0c 0e 0r b0 n b0 d\n";
  long time = 0;
  const auto ticks = [&](int count) {
    for (; count > 0; --count, time += 10) vcd += fmt::format("#{} 1c\n#{} 0c\n", time + 5, time + 10);
  };
  ticks(250'000);
  StrobeFinder finder{kAllLines, [&](const Strobe& strobe) {
                        vcd += fmt::format("{:d}r b{:b} d b{:b} n\n", strobe.rs(), data_of(strobe.levels),
                                           time / 70 % 256);
                        for (const char* level : {"1e\n", "0e\n", ""}) {
                          ticks(3);
                          vcd += level;
                        }
                      }};
  finder.add(greeting(Width::eight_bit).edges);
  finder.flush();
  const std::string file = scratch.write("bench.vcd", vcd);
  ASSERT_EQ(Process({"gzip", file}, scratch.path()).finish().code, 0);
  const Finished timed = decode(file + ".gz");
  EXPECT_THAT(timed.err,
              AllOf(HasSubstr("--no-timing"), Not(testing::ContainsRegex("sample at [0-9]+ GHz"))));
  expect_greeting(decode(file + ".gz", {"--geometry", "16x2", "--no-timing"}));
  expect_greeting(
      decode(file + ".gz", {"--geometry", "16x2", "--no-timing", "--map", "e=strobe,rs=sel,db=dout"}));
  const std::string packed = slurp(file + ".gz");
  EXPECT_THAT(decode(scratch.write("cut.gz", packed.substr(0, packed.size() / 2))).err,
              HasSubstr("gzip file is truncated"));
}

TEST_F(DecodeDisplays, ReadsTimesWithUnitsAndGroupedDigits) {
  std::string csv = "Time,D4,D5,D6,D7,RS,RW,E\n";
  for (const Edge& edge : sampled(greeting().edges, {10e6})) {
    const auto ns = edge.time / 1ns;
    csv += ns < 1'000'000 ? fmt::format("{}.{:03} µs", ns / 1000, ns % 1000)
                          : fmt::format("{}.{:03} {:03} ms", ns / 1'000'000, ns / 1000 % 1000, ns % 1000);
    for (int line = 4; line < 11; ++line) csv += fmt::format(",{}", (edge.levels >> line) & 1U);
    csv += '\n';
  }
  const Finished run = decode(scratch.write("times.csv", csv));
  expect_greeting(run);
  EXPECT_EQ(run.json()["capture"]["samplerate_hz"], 10e6);
}

TEST_F(DecodeDisplays, TheRomChoosesTheCharacters) {
  const Trace host = Trace{Width::four_bit}.init().text("\xE6 21\xB0 \\");
  const std::string file = file_of({sampled(host.edges, {20e6}), {20e6}, usual_names(host.lines())});
  EXPECT_EQ(decode(file, {"--rom", "a02", "--expect", "æ 21° \\"}).code, 0);
  EXPECT_THAT(decode(file, {"--expect", "æ"}).err, AllOf(HasSubstr("ROM A00"), HasSubstr("never on screen")));
  EXPECT_EQ(decode(file, {"--rom", "A01"}).code, 2);
}

TEST_F(DecodeDisplays, ASplitRowIsTestedInARun) {
  Document model = lcdrig({"models", "MI1602K", "--json", "-"}).json();
  model["name"] = "SPLIT";
  model["geometry"] = {{"columns", 16}, {"row_addresses", {0}}, {"right_half_address", 64}};
  static_cast<void>(scratch.write("profiles/models/SPLIT.json", model.dump()));
  const Words options{"--profiles", scratch.path("profiles"), "--filter", "DdramMap.*"};
  EXPECT_EQ(run_virtual(options, "SPLIT").code, 0);
  EXPECT_EQ(run_virtual(options + Words{"--fault", "ddram-stuck:0x41,0,0"}, "SPLIT").code, 1);
}

}  // namespace
}  // namespace lcdrig::test

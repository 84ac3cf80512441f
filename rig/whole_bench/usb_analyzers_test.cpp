// libsigrok's own fx2lafw and DSLogic drivers, over a stand-in for libusb that the virtual bench feeds.
#include <fstream>

#include "fixtures/analyzer/testing/scenario.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using usb::Fault;

constexpr usb::Id kNewDsLogicPlus{0x2a0e, 0x0034};

class UsbAnalyzer : public ProgramTest {
 protected:
  UsbAnalyzer() {
    // The vendor's files may not be distributed, and the stand-in takes any bytes.
    for (const std::string file : {"plus-fx2", "plus-fpga", "basic-fx2", "basic-fpga"})
      std::ofstream{scratch.path("dreamsourcelab-dslogic-" + file + ".fw")} << "not firmware";
  }

  /// Runs lcdrig with that device plugged in. The first time, the device has no firmware yet.
  Finished with(usb::Id id, Fault fault, const Words& arguments) {
    const std::string& conn = bench.setup().analyzer->conn;
    const usb::Scenario scenario{
        .id = id,
        .fault = fault,
        .port = static_cast<std::uint16_t>(std::stoi(conn.substr(conn.rfind('/') + 1))),
        .firmware_mark = scratch.path("loaded")};
    // ASan wants to be loaded first, for fear of a library that replaces malloc. This one does not.
    const char* asan = std::getenv("ASAN_OPTIONS");
    const Words command{"env",
                        "LD_PRELOAD=" + std::string{LCDRIG_BUILD} + "/libusb_stand_in.so",
                        "ASAN_OPTIONS=verify_asan_link_order=0:" + std::string{asan != nullptr ? asan : ""},
                        "SIGROK_FIRMWARE_DIR=" + std::string{scratch.path()},
                        usb::Scenario::kVariable + ('=' + scenario.text()),
                        "lcdrig"};
    return Process{command + arguments, scratch.path()}.finish();
  }

  /// The words for a run with that example from the manual, on this bench's port.
  Words example(const std::string& name, const Document& changes = Document::object()) {
    Document file = Document::parse(slurp(LCDRIG_SOURCE "/docs/benches/" + name + ".json"));
    file["fixture"]["port"] = bench.setup().fixture.port;
    file.merge_patch(changes);
    return run(scratch.write("example.json", file.dump()));
  }

  static Words run(const std::string& file) {
    return {"run", "--model", "MI1602K", "--bench", file, "--json", "-"};
  }
  Words doctor() { return {"doctor", "--port", bench.setup().fixture.port, "--out", "found.json"}; }

  static void expect_pass(const Finished& finished, const std::string& analyzer) {
    ASSERT_EQ(finished.code, 0) << finished.err;
    EXPECT_EQ(finished.json()["bench"].value("analyzer", ""), analyzer);
  }

  void expect_bench_error(const Finished& finished, const std::string& cause) {
    EXPECT_EQ(finished.code, 3);
    EXPECT_THAT(finished.err, HasSubstr(cause));
    EXPECT_FALSE(bench.telemetry().powered);
    EXPECT_THAT(checks_with(finished.json(), "fail"), testing::IsEmpty());
  }

  const Words one_case{"--filter", "EntryMode.Increments/8bit"};
  const VirtualBench bench{good_setup()};
};

TEST_F(UsbAnalyzer, AWholeRunPassesThroughFx2lafw) {
  expect_pass(with(usb::kEightChannelClone, Fault::none, example("fx2lafw-8")), "Saleae Logic");
}

TEST_F(UsbAnalyzer, AWholeRunPassesThroughADsLogic) {
  expect_pass(with(usb::kDsLogicPlus, Fault::none, example("dslogic")), "DreamSourceLab DSLogic Plus");
}

TEST_F(UsbAnalyzer, TheOtherExamplesWork) {
  expect_pass(with(usb::kBareFx2, Fault::none, example("fx2lafw-16") + one_case), "Cypress FX2");
  const Document here{{"analyzer", {{"conn", bench.setup().analyzer->conn}}}};
  expect_pass(lcdrig(example("beaglelogic", here) + one_case), "BeagleLogic");
  expect_pass(lcdrig(example("no-analyzer") + one_case), "");
  const std::filesystem::directory_iterator examples{LCDRIG_SOURCE "/docs/benches"};
  EXPECT_EQ(std::ranges::distance(examples), 5) << "a new example needs a test here";
}

TEST_F(UsbAnalyzer, DoctorLoadsTheFirmwareAndFindsTheFastestRate) {
  const Finished found = with(usb::kBareFx2, Fault::none, doctor());
  ASSERT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, AllOf(HasSubstr("Cypress FX2 (fx2lafw), 16 channels"), HasSubstr("DB3 on D11"),
                               HasSubstr("Not 24 MHz"), HasSubstr("Sample rate: 12 MHz")));
  EXPECT_EQ(slurp(scratch.path("loaded")),
            std::to_string(std::filesystem::file_size("/usr/share/sigrok-firmware/fx2lafw-cypress-fx2.fw")));
  expect_pass(with(usb::kBareFx2, Fault::none, run("found.json") + one_case), "Cypress FX2");
}

TEST_F(UsbAnalyzer, DoctorStepsDownFromARateThatOverruns) {
  const Finished found = with(usb::kEightChannelClone, Fault::none, doctor());
  EXPECT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, AllOf(testing::ContainsRegex("Not 48 MHz[^\n]*USB did not keep up"),
                               HasSubstr("Sample rate: 24 MHz")));
}

TEST_F(UsbAnalyzer, DoctorKeepsADsLogicOutOfRunLengthMode) {
  const Finished found = with(usb::kDsLogicPlus, Fault::none, doctor() + Words{"--depth", "16777216"});
  ASSERT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, HasSubstr("Sample rate: 100 MHz"));
  expect_pass(with(usb::kDsLogicPlus, Fault::none, run("found.json") + one_case),
              "DreamSourceLab DSLogic Plus");
}

TEST_F(UsbAnalyzer, ADsLogicBasicHasToStream) {
  const Finished buffered = with(usb::kDsLogicBasic, Fault::none, example("dslogic") + one_case);
  EXPECT_EQ(buffered.code, 2);
  EXPECT_THAT(buffered.err, HasSubstr("holds only 256 kbit"));
  const Document streaming{{"analyzer", {{"depth", nullptr}, {"samplerate_hz", 10e6}}}};
  expect_pass(with(usb::kDsLogicBasic, Fault::none, example("dslogic", streaming) + one_case),
              "DreamSourceLab DSLogic Basic");
}

TEST_F(UsbAnalyzer, TheModuleStaysOnWhileADsLogicStartsSlowly) {
  expect_pass(with(usb::kDsLogicPlus, Fault::slow_start, example("dslogic") + one_case),
              "DreamSourceLab DSLogic Plus");
}

TEST_F(UsbAnalyzer, AStreamMayStartSlowly) {
  expect_pass(with(usb::kBareFx2, Fault::slow_start, example("fx2lafw-16") + one_case), "Cypress FX2");
}

TEST_F(UsbAnalyzer, NamesADeviceThatHasNoDriver) {
  const std::string cause = "2a0e:0034 is plugged in, but libsigrok 0.5.2 has no driver";
  expect_bench_error(with(kNewDsLogicPlus, Fault::none, example("dslogic")), cause);
  EXPECT_THAT(with(kNewDsLogicPlus, Fault::none, doctor()).err, HasSubstr(cause));
}

TEST_F(UsbAnalyzer, NamesMissingFirmware) {
  std::filesystem::remove(scratch.path("dreamsourcelab-dslogic-plus-fx2.fw"));
  expect_bench_error(with(usb::kDsLogicPlus, Fault::none, example("dslogic")), "Its firmware is missing");
}

TEST_F(UsbAnalyzer, DoctorNamesAMissingPermission) {
  const Finished found = with(usb::kEightChannelClone, Fault::no_permission, doctor());
  EXPECT_EQ(found.code, 3);
  EXPECT_THAT(found.err, HasSubstr("plugdev"));
}

struct Trouble {
  std::string name, example;
  Fault fault{};
  std::string cause;

  friend std::ostream& operator<<(std::ostream& out, const Trouble& trouble) { return out << trouble.name; }
};

class UsbFault : public UsbAnalyzer, public testing::WithParamInterface<Trouble> {};

TEST_P(UsbFault, IsABenchErrorWithTheSupplyOff) {
  const Trouble& trouble = GetParam();
  const usb::Id id = trouble.example == "dslogic" ? usb::kDsLogicPlus : usb::kBareFx2;
  expect_bench_error(with(id, trouble.fault, example(trouble.example)), trouble.cause);
}

INSTANTIATE_TEST_SUITE_P(
    Each, UsbFault,
    testing::Values(Trouble{"fx2_no_permission", "fx2lafw-16", Fault::no_permission, "plugdev"},
                    Trouble{"fx2_claimed", "fx2lafw-16", Fault::claimed, "Another program has it"},
                    Trouble{"fx2_never_returns", "fx2lafw-16", Fault::never_returns, "did not come back"},
                    Trouble{"fx2_overrun", "fx2lafw-16", Fault::overrun, "USB did not keep up"},
                    Trouble{"fx2_failed_transfers", "fx2lafw-16", Fault::failed_transfers, "dropped samples"},
                    Trouble{"fx2_unplugged", "fx2lafw-16", Fault::unplugged, "was unplugged"},
                    Trouble{"dslogic_no_permission", "dslogic", Fault::no_permission, "plugdev"},
                    Trouble{"dslogic_hangs", "dslogic", Fault::hangs, "the analyzer sends nothing"},
                    Trouble{"dslogic_stops", "dslogic", Fault::overrun, "does not hand over its samples"},
                    Trouble{"dslogic_unplugged", "dslogic", Fault::unplugged, "was unplugged"}),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace lcdrig::test

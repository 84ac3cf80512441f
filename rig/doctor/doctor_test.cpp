#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class Doctor : public ProgramTest {
 protected:
  /// It is told only where the fixture and the analyzer are.
  Finished doctor(const VirtualBench& bench, const Words& more = {}) {
    return lcdrig(Words{"doctor", "--port", bench.setup().fixture.port, "--driver", "beaglelogic", "--conn",
                        bench.setup().analyzer->conn, "--out", "found.json"} +
                  more);
  }
  Finished run(const std::string& bench) { return lcdrig({"run", "--model", "MI1602K", "--bench", bench}); }

  VirtualSetup setup = good_setup();
};

TEST_F(Doctor, LearnsShuffledProbes) {
  setup.shuffled_probes = true;
  const VirtualBench bench{setup};
  EXPECT_EQ(run(bench_file(bench)).code, 3);
  const Finished found = doctor(bench);
  ASSERT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, AllOf(HasSubstr("SIMULATED"), HasSubstr("Sample rate: 100 MHz"), HasSubstr("± 10")));
  EXPECT_EQ(run("found.json").code, 0);
  EXPECT_EQ(bench.telemetry().contentions, 0);
  EXPECT_THAT(doctor(bench).err, HasSubstr("exists"));
}

TEST_F(Doctor, WorksWithAnEmptySocketAndEightChannels) {
  setup.bench_faults = {"empty-socket"};
  setup.analyzer = VirtualAnalyzer::eight_channels;
  const VirtualBench bench{setup};
  const Finished found = doctor(bench, {"--samplerate", "10M"});
  EXPECT_THAT(found.out, AllOf(Not(HasSubstr("A module is in")), HasSubstr("Not all of DB0-3"),
                               HasSubstr("settling it takes")));
  EXPECT_EQ(Document::parse(slurp(scratch.path("found.json")))["analyzer"]["channels"],
            Document::parse(slurp(bench_file(bench)))["analyzer"]["channels"]);
}

TEST_F(Doctor, WorksWithABufferedAnalyzer) {
  setup.analyzer = VirtualAnalyzer::buffered;
  const VirtualBench bench{setup};
  const Finished found =
      lcdrig({"doctor", "--bench", bench_file(bench), "--depth", "16777216", "--out", "found.json"});
  ASSERT_EQ(found.code, 0) << found.err;
  EXPECT_EQ(run("found.json").code, 0);
}

TEST_F(Doctor, NamesWhatIsWrongAndWritesNothing) {
  const auto expect_refusal = [&](const std::string& fault, const std::string& cause) {
    setup.bench_faults = {"empty-socket", fault};
    const Finished found = doctor(VirtualBench{setup}, {"--samplerate", "10M"});
    EXPECT_EQ(found.code, 3) << cause;
    EXPECT_THAT(found.err, HasSubstr(cause));
    EXPECT_FALSE(std::filesystem::exists(scratch.path("found.json")));
  };
  expect_refusal("loose-probe:db5", "no channel follows DB5");
  expect_refusal("loose-sense-wire:db2", "does not follow the fixture on DB2");
  expect_refusal("loose-drive-wire:rs", "does not follow the fixture on RS");
  expect_refusal("analyzer-clock:0.96", "from the fixture's");
  expect_refusal("vdd:4.2", "VDD reads 4.2");
  expect_refusal("wrong-firmware", "lcdrig flash");
  expect_refusal("stuck-switch", "with the supply off");
  expect_refusal("slow-supply:5", "supply switch faster");
  expect_refusal("pulled-up-socket", "pulls up DB0");
}

class DoctorWithACamera : public Doctor {
 protected:
  Finished look(const Words& more = {}) {
    setup.camera = true;
    const VirtualBench bench{setup};
    return lcdrig(Words{"doctor", "--port", bench.setup().fixture.port, "--no-analyzer", "--model", "MI1602K",
                        "--camera", bench.setup().camera.value().url, "--out", "found.json"} +
                  more);
  }
  [[nodiscard]] bool wrote(const std::string& file) const {
    return std::filesystem::exists(scratch.path(file));
  }
  [[nodiscard]] bool wrote_jpeg(const std::string& file) const {
    return wrote(file) && slurp(scratch.path(file)).starts_with("\xFF\xD8");
  }
};

TEST_F(DoctorWithACamera, SaysThatThePictureIsGoodAndSavesIt) {
  const Finished found = look();
  ASSERT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, AllOf(HasSubstr("good enough"), HasSubstr("pixels a dot"), HasSubstr("Polarity"),
                               HasSubstr("found-camera.jpg: what the camera sees, with the grid")));
  EXPECT_THAT(found.out, HasSubstr("--set-ctrl power_line_frequency=1"));
  EXPECT_TRUE(wrote_jpeg("found-camera.jpg"));
  EXPECT_TRUE(Document::parse(slurp(scratch.path("found.json"))).contains("camera"));
}

TEST_F(DoctorWithACamera, SaysWhatToChangeAndStillSavesThePicture) {
  for (const auto& [fault, cure] : {std::pair{"camera-blurred", "focus"}, {"camera-glare", "glare"}}) {
    setup.bench_faults = {fault};
    const std::string picture = std::string{cure} + ".jpg";
    const Finished found = look({"--picture", picture});
    EXPECT_EQ(found.code, 3) << cure;
    EXPECT_THAT(found.err, HasSubstr(cure));
    EXPECT_TRUE(wrote_jpeg(picture)) << cure;
    EXPECT_FALSE(wrote("found.json"));
  }
}

TEST_F(DoctorWithACamera, SaysThatAnEmptySocketLeavesItUnchecked) {
  setup.bench_faults = {"empty-socket"};
  const Finished found = look();
  EXPECT_EQ(found.code, 0) << found.err;
  EXPECT_THAT(found.out, AllOf(HasSubstr("Camera: not checked"), Not(HasSubstr("good enough"))));
}

TEST_F(Doctor, RefusesACameraThatIsNoHttpAddress) {
  const Finished found = lcdrig({"doctor", "--port", "nowhere", "--camera", "webcam"});
  EXPECT_EQ(found.code, 2);
  EXPECT_THAT(found.err, HasSubstr("--camera"));
}

TEST_F(Doctor, CutsTheSupplyOfAShortedSocket) {
  setup.faults = {"idd:500"};
  const VirtualBench bench{setup};
  EXPECT_THAT(doctor(bench).err, HasSubstr("look for a short"));
  EXPECT_FALSE(bench.telemetry().powered);
}

}  // namespace
}  // namespace lcdrig::test

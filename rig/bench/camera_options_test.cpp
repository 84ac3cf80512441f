#include "fixtures/camera/camera.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using CameraOptions = ProgramTest;

TEST_F(CameraOptions, TheVirtualBenchNamesItsCameraInItsFile) {
  Process bench{{"lcdrig", "virtual-bench", "--camera", "--out", "bench.json"}, scratch.path()};
  bench.await("Bench file");
  const std::string url = Document::parse(slurp(scratch.path("bench.json")))["camera"]["url"];
  EXPECT_THAT(Camera{{url}}.frame(), testing::StartsWith("\xFF\xD8"));
}

TEST_F(CameraOptions, AnAddressThatCannotWorkIsRefusedWithTheBenchFile) {
  const VirtualBench bench{good_setup()};
  const std::string file = bench_file(bench, {{"camera", {{"url", "rtsp://lab:secret@127.0.0.1/video"}}}});
  const Finished run = lcdrig({"run", "--model", "MI1602K", "--bench", file});
  EXPECT_EQ(run.code, 2);
  EXPECT_THAT(run.err, AllOf(HasSubstr("camera.url"), HasSubstr("https://"), Not(HasSubstr("secret"))));
}

TEST_F(CameraOptions, AStreamThatStallsAndCutsFramesServesForARun) {
  VirtualSetup setup = good_setup();
  setup.analyzer = VirtualAnalyzer::none;
  setup.camera = true;
  setup.bench_faults = {"camera-stall:500", "camera-cut-frames"};
  const VirtualBench bench{setup};
  const std::string stream = replaced(bench.setup().camera.value().url, "snapshot", "stream");
  const Finished run = lcdrig({"run", "--model", "MI1602K", "--filter", "Glass.AllDotsOn", "--bench",
                               bench_file(bench, {{"camera", {{"url", stream}}}})});
  EXPECT_EQ(run.code, 0) << run.err;
}

TEST_F(CameraOptions, ALoginIsInNoMessageAndNoReport) {
  const std::string url = "http://lab:secret@127.0.0.1:1/video";
  const VirtualBench bench{good_setup()};
  const Words run{"run", "--model", "MI1602K", "--filter", "Glass.AllDotsOn", "--json", "-", "--bench"};
  const std::string broken = scratch.write("broken.json", R"({"camera": {"url": ")" + url + R"(\q"}})");
  for (const auto& [words, code] : {std::pair{Words{bench_file(bench, {{"camera", {{"url", url}}}})}, 3},
                                    {Words{broken}, 2},
                                    {Words{"virtual", "--camera", url}, 2}}) {
    const Finished finished = lcdrig(run + words);
    EXPECT_EQ(finished.code, code) << finished.err;
    EXPECT_THAT(finished.out + finished.err, Not(HasSubstr("secret")));
  }
}

TEST_F(CameraOptions, TheCatalogueMarksWhatNeedsACamera) {
  const Document catalogue = Document::parse(lcdrig({"faults", "--json", "-"}).out);
  Words marked;
  for (const char* list : {"faults", "traits", "bench_faults"}) {
    for (const Document& entry : catalogue[list]) {
      if (entry.value("needs_camera", false)) marked.push_back(entry["kind"]);
    }
  }
  EXPECT_THAT(marked, testing::IsSupersetOf({"dead-dot", "rom", "camera-frozen"}));
  EXPECT_THAT(marked, Not(testing::Contains("open")));
}

}  // namespace
}  // namespace lcdrig::test

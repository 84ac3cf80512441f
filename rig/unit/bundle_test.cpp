#include "decoders/capture/zip_archive.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using testing::UnorderedElementsAre;

class Bundling : public ProgramTest {
 protected:
  [[nodiscard]] std::map<std::string, std::string> unpacked(const std::string& file) const {
    ZipReader zip{open_input(scratch.path(file))};
    std::map<std::string, std::string> members;
    for (const std::string& member : zip.members())
      zip.read(member, [&](ZipReader::Bytes bytes) { members[member].append(bytes.begin(), bytes.end()); });
    return members;
  }
};

TEST_F(Bundling, PacksAllThatAFailureNeedsAndNobodysName) {
  const VirtualBench bench{good_setup({"ddram-stuck:0x27,5,1"})};
  const std::string file = bench_file(
      bench, {{"name", "Zoltan's bench"},
              {"camera", {{"url", "http://Zoltan:hunter2@127.0.0.1:1/shot?user=Zoltan&pwd=hunter2"}}}});
  ASSERT_EQ(
      lcdrig({"run", "--model", "MI1602K", "--bench", file, "--filter", "March.*", "--out", "out"}).code, 1);
  const std::string report = json_files_in(scratch.path("out")).front();
  EXPECT_THAT(slurp(report), Not(HasSubstr("hunter2")));
  Document edited = Document::parse(slurp(report));
  edited["lot"] = {
      {"id", "7"}, {"supplier", "Acme"}, {"order", "7"}, {"sequence", 1}, {"inspector", "Zoltan"}};
  edited["checks"][0]["message"] = "see /home/Zoltan/notes";
  write_file(report, edited.dump());

  ASSERT_EQ(lcdrig({"bundle", report, "--out", "sent.zip"}).code, 0);
  const auto members = unpacked("sent.zip");
  Words names;
  for (const auto& [name, content] : members) {
    names.push_back(name);
    EXPECT_THAT(content, AllOf(Not(HasSubstr("Zoltan")), Not(HasSubstr("hunter2")))) << name;
    scratch.write("sent/" + name, content);
  }
  EXPECT_THAT(names, UnorderedElementsAre("report.json", "capture.sr", "bench.json", "model.json",
                                          "controller.json", "versions.txt"));
  EXPECT_THAT(members.at("versions.txt"), AllOf(HasSubstr("firmware 2."), HasSubstr("libsigrok 0.")));
  EXPECT_EQ(check(lcdrig({"decode", "sent/capture.sr", "--json", "-"}).json(), "readback.data")["outcome"],
            "fail");
  EXPECT_EQ(lcdrig({"wiring", "--model", "MI1602K", "--bench", "sent/bench.json"}).code, 0);
}

TEST_F(Bundling, SaysWhatIsMissingAndTakesNoFileFromElsewhere) {
  Document report = run_virtual({"--filter", "Pins.*"}).json();
  report["capture"] = scratch.write("private/secret.sr", "secret");
  const std::string file = scratch.write("report.json", report.dump());
  EXPECT_THAT(lcdrig({"bundle", file, "--out", "sent.zip"}).out, HasSubstr("lacks the capture"));
  EXPECT_FALSE(unpacked("sent.zip").contains("capture.sr"));
  EXPECT_EQ(lcdrig({"bundle", file, "--out", file}).code, 2);
  EXPECT_EQ(lcdrig({"bundle", "sent.zip", "--out", "again.zip"}).code, 2);
}

}  // namespace
}  // namespace lcdrig::test

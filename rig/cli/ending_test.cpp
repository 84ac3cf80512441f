#include <csignal>
#include <pugixml.hpp>

#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class Ending : public ProgramTest {
 protected:
  static constexpr const char* kGreen =
      R"(<testsuites tests="1" errors="0"><testsuite><testcase name="earlier"/></testsuite></testsuites>)";
  const Words quick{"run", "--model", "MI1602K", "--bench", "virtual", "--filter", "Pins.NoneIsOpen"};

  Ending() { scratch.write("result", kGreen); }

  /// The message of the error that the JUnit file shows.
  [[nodiscard]] std::string junit_error(const std::string& name = "result") const {
    pugi::xml_document junit;
    EXPECT_TRUE(junit.load_file(scratch.path(name).c_str()));
    EXPECT_THAT(slurp(scratch.path(name)), Not(HasSubstr("earlier")));
    EXPECT_EQ(junit.child("testsuites").attribute("errors").as_uint(), junit.select_nodes("//error").size());
    return junit.select_node("//error").node().attribute("message").value();
  }

  /// `script` has the program and its arguments in "$@".
  [[nodiscard]] Finished in_shell(const std::string& script, const Words& arguments) const {
    return Process{Words{"bash", "-c", script, "bash", "lcdrig"} + arguments, scratch.path()}.finish();
  }
};

TEST_F(Ending, AGoodRunLeavesAGreenJUnitFile) {
  EXPECT_EQ(lcdrig(quick + Words{"--junit", "result"}).code, 0);
  EXPECT_EQ(junit_error(), "");
  EXPECT_THAT(slurp(scratch.path("result")), HasSubstr("Pins.NoneIsOpen"));
}

TEST_F(Ending, AWrongCallReplacesAnEarlierResultWithItsCause) {
  for (const auto& [call, cause] : std::vector<std::pair<Words, std::string>>{
           {quick + Words{"--stirct", "--junit", "result"}, "--stirct"},
           {{"run", "--junit=result", "--model", "MI9", "--bench", "virtual"}, "unknown model"},
           {{"run", "--junit", "result", "--model", "MI1602K", "--bench", "gone.json"}, "gone.json"},
           {quick + Words{"--junit", "result", "--html", "result"}, "named twice"},
           {{"decode", "gone.sr", "--junit", "result"}, "gone.sr"},
           {{"rnu", "--junit", "result"}, "rnu"}}) {
    scratch.write("result", kGreen);
    EXPECT_EQ(lcdrig(call).code, 2) << cause;
    EXPECT_THAT(junit_error(), HasSubstr(cause));
  }
}

TEST_F(Ending, NeitherAnInputNorACallForHelpIsTakenForARun) {
  scratch.write("bus.sr", "a capture");
  EXPECT_EQ(lcdrig({"decode", "--junit", "bus.sr"}).code, 2);
  EXPECT_EQ(lcdrig({"decode", "bus.sr", "--junit", "./bus.sr"}).code, 2);
  EXPECT_EQ(slurp(scratch.path("bus.sr")), "a capture");
  EXPECT_EQ(lcdrig({"run", "--junit", "result", "--help"}).code, 0);
  EXPECT_EQ(lcdrig({"run", "--junit", "result", "--list"}).code, 0);
  EXPECT_EQ(slurp(scratch.path("result")), kGreen);
}

TEST_F(Ending, ARunThatIsStoppedOrKilledLeavesAnError) {
  for (const int signal : {SIGTERM, SIGKILL}) {
    const std::string folder = "reports" + std::to_string(signal);
    scratch.write("result", kGreen);
    Process run{Words{"lcdrig"} + quick + Words{"--repeat", "100000", "--out", folder, "--junit", "result"},
                scratch.path()};
    ASSERT_TRUE(eventually([&] { return std::filesystem::exists(scratch.path(folder)); }));
    run.signal(signal);
    EXPECT_EQ(run.finish().code, signal == SIGKILL ? 128 + SIGKILL : 3);
    EXPECT_THAT(junit_error(), HasSubstr(signal == SIGKILL ? "killed" : "SIGTERM"));
  }
}

TEST_F(Ending, OneOutputThatFailsDoesNotStopTheOthers) {
  const Finished run =
      lcdrig(quick + Words{"--json", "/dev/full", "--html", "unit.html", "--junit", "result"});
  EXPECT_EQ(run.code, 3);
  EXPECT_THAT(run.err, HasSubstr("cannot write /dev/full"));
  EXPECT_THAT(slurp(scratch.path("unit.html")), HasSubstr("PASS"));
  EXPECT_THAT(junit_error(), HasSubstr("cannot write /dev/full"));
  EXPECT_THAT(slurp(scratch.path("result")), HasSubstr("Pins.NoneIsOpen"));

  const Finished other = lcdrig(quick + Words{"--junit", "/dev/full", "--json", "-"});
  EXPECT_EQ(other.code, 3);
  EXPECT_EQ(other.json()["verdict"], "pass");
}

TEST_F(Ending, ASoakWithoutItsFolderStillWritesItsOutputs) {
  scratch.write("taken", "a file");
  const Finished run =
      lcdrig(quick + Words{"--repeat", "2", "--out", "taken", "--json", "-", "--junit", "result"});
  EXPECT_EQ(run.code, 3);
  EXPECT_EQ(run.json()["verdict"], "error");
  EXPECT_THAT(junit_error(), HasSubstr("cannot write taken"));
}

TEST_F(Ending, AResultThatCannotBeReplacedIsRemoved) {
  EXPECT_EQ(in_shell(R"(ulimit -f 0; "$@" 2>/dev/null)", {"decode", "gone.sr", "--junit", "result"}).code, 3);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("result")));
}

TEST_F(Ending, AClosedStandardOutputIsNamedAndHarmsNothingElse) {
  for (const char* script : {R"("$@" >&-)", R"("$@" <&- >&-)", R"(exec > >(:); wait $!; "$@")"}) {
    std::filesystem::remove(scratch.path("unit.json"));
    const Finished run = in_shell(script, quick + Words{"--json", "unit.json", "--junit", "result"});
    EXPECT_EQ(run.code, 3) << script;
    EXPECT_THAT(run.err, AllOf(HasSubstr("standard output"), HasSubstr("closed"), Not(HasSubstr("USB"))));
    EXPECT_EQ(Document::parse(slurp(scratch.path("unit.json")))["verdict"], "pass") << script;
    EXPECT_THAT(junit_error(), HasSubstr("standard output"));
  }
  EXPECT_EQ(in_shell(R"("$@" <&- 2>&-)", quick + Words{"--json", "-"}).json()["verdict"], "pass");
}

}  // namespace
}  // namespace lcdrig::test

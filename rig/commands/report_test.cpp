#include <pugixml.hpp>

#include "decoders/testing/formats.hpp"
#include "decoders/testing/trace.hpp"
#include "rig/testing/browser.hpp"

namespace lcdrig::test {
namespace {

using Reports = ProgramTest;
constexpr const char* kHostile = "<script>alert(1)</script><img src=x>\"'&\x01";
constexpr const char* kHostileAsText = "&lt;script&gt;alert(1)&lt;/script&gt;";

pugi::xml_document parse_xml(const std::string& file) {
  pugi::xml_document document;
  EXPECT_TRUE(document.load_file(file.c_str())) << file;
  return document;
}

TEST_F(Reports, AUnitHasAPageAndJUnit) {
  const Document report =
      run_virtual({"--serial", kHostile, "--fault", "slow-clear:3000", "--filter",
                   "Exec*clear*:DdramMap.*:Glass.Cursor", "--html", "unit.html", "--junit", "unit.xml"})
          .json();
  EXPECT_THAT(load_in_browser(scratch.path("unit.html")),
              AllOf(HasSubstr(">FAIL</p>"), HasSubstr("SIMULATED"), HasSubstr(kHostileAsText),
                    HasSubstr("aria-label=\"The bus around"), HasSubstr("aria-label=\"1ABCDEFGHIJKLMNO"),
                    HasSubstr("at most 2.16 ms")));
  const auto junit = parse_xml(scratch.path("unit.xml"));
  const auto suite = junit.child("testsuites").child("testsuite");
  EXPECT_THAT(suite.attribute("name").value(), AllOf(HasSubstr("<script>"), HasSubstr("(simulated)")));
  EXPECT_EQ(suite.attribute("tests").as_uint(), report["checks"].size());
  EXPECT_EQ(suite.attribute("failures").as_uint(), 3);

  EXPECT_EQ(lcdrig({"report", json_files_in(scratch.path()).at(0), "--html", "-"}).out,
            slurp(scratch.path("unit.html")));
}

TEST_F(Reports, ABenchErrorIsAnErrorAndNoFailureInJUnit) {
  EXPECT_EQ(
      run_virtual({"--fault", "slow-clear:3000", "--bench-fault", "fixture-reset:400", "--junit", "unit.xml"})
          .code,
      3);
  const auto junit = parse_xml(scratch.path("unit.xml"));
  EXPECT_EQ(junit.child("testsuites").attribute("errors").as_int(), 1);
  EXPECT_EQ(junit.child("testsuites").attribute("failures").as_int(), 0);
}

TEST_F(Reports, ADecodeHasAPageAndJUnit) {
  Trace host{Width::four_bit};
  host.init().text("<b>\xB1").send(false, 0x01).wait(2ms).pulse = 100ns;
  const std::string file = scratch.write(
      "<img src=x>.sr",
      save({sampled(host.text("<i>").edges, {50e6}), {50e6}, usual_names(host.lines())}, FileFormat::sigrok));
  EXPECT_EQ(
      lcdrig({"decode", file, "--model", "MI2004A", "--html", "decode.html", "--junit", "decode.xml"}).code,
      1);
  EXPECT_THAT(load_in_browser(scratch.path("decode.html")),
              AllOf(HasSubstr("hold E high for longer"), HasSubstr("&lt;img src=x&gt;.sr"), HasSubstr("ｱ"),
                    Not(HasSubstr("SIMULATED"))));
  EXPECT_STREQ(
      parse_xml(scratch.path("decode.xml")).select_node("//failure/..").node().attribute("name").value(),
      "timing.enable_pulse_width");
}

TEST_F(Reports, TheDemonstrationEndsInALotPageAndAModelPage) {
  const Finished demo = lcdrig({"lot", "demo", "--json", "-"});
  EXPECT_EQ(demo.code, 0);
  EXPECT_EQ(demo.json()["decision"], "reject");
  EXPECT_THAT(load_in_browser(scratch.path("lcdrig-reports/MI1602K/lots/DEMO-1/decision.html")),
              AllOf(HasSubstr(">REJECT</p>"), HasSubstr("SIMULATED"), HasSubstr("Pareto"),
                    HasSubstr("Histogram of Oscillator"), HasSubstr("DB3 (pin 12) is open")));

  const Document summary = lcdrig({"report", "--json", "-"}).json();
  EXPECT_EQ(summary["yield"], 0.75);
  EXPECT_EQ(summary["failures_by_pin"][0]["name"], "pin 12 (DB3)");
  EXPECT_EQ(summary["suppliers"][0]["spread"]["oscillator_khz"]["count"], 11);

  scratch.write("lcdrig-reports/MI1602K/<img src=x>.json", "{\"schema\": \"lcdrig.unit/1\"");
  const Finished damaged = lcdrig({"report"});
  EXPECT_EQ(damaged.code, 2);
  EXPECT_THAT(damaged.err, HasSubstr("<img src=x>.json: not valid JSON"));
  EXPECT_THAT(load_in_browser(scratch.path("lcdrig-reports/summaries/MI1602K.virtual.html")),
              AllOf(HasSubstr("75.0 %"), HasSubstr("By supplier"), HasSubstr("DAMAGED")));
}

/// Three lots: one accepted, one rejected, and one with a waived unit.
class StoredReports : public ProgramTest {
 protected:
  StoredReports() {
    std::filesystem::copy(std::filesystem::path{LCDRIG_SOURCE} / "rig/testing/released/3729985/reports",
                          scratch.path("lcdrig-reports"), std::filesystem::copy_options::recursive);
  }

  /// The files that a page leads to, each of which must exist.
  static Words follow_links(const std::filesystem::path& page) {
    constexpr std::string_view kStart = "<a href=\"";
    const std::string text = slurp(page);
    Words files;
    for (auto at = text.find(kStart); at != std::string::npos; at = text.find(kStart, at)) {
      at += kStart.size();
      files.push_back(page.parent_path() / text.substr(at, text.find('"', at) - at));
      EXPECT_TRUE(std::filesystem::is_regular_file(files.back())) << files.back();
    }
    return files;
  }
};

TEST_F(StoredReports, LinksLeadFromTheSummaryToEveryUnitWhereverThePageIsWritten) {
  ASSERT_EQ(lcdrig({"report", "--html", "else/where/summary.html"}).code, 0);
  ASSERT_EQ(lcdrig({"report", "lcdrig-reports/summaries/MI1602K.virtual.json", "--html", "again.html"}).code,
            0);
  for (const char* page :
       {"lcdrig-reports/summaries/MI1602K.virtual.html", "else/where/summary.html", "again.html"}) {
    std::size_t to_units = 0;
    for (const std::string& lot : follow_links(scratch.path(page))) to_units += follow_links(lot).size();
    EXPECT_EQ(to_units, 8) << "seven tests and a waiver, from " << page;
  }

  EXPECT_EQ(lcdrig({"lot", "decide", "PO-1", "--html", "else/decided.html"}).code, 0);
  follow_links(scratch.path("else/decided.html"));
  lcdrig({"report", "lcdrig-reports/MI1602K/lots/PO-1/decision.json", "--html", "else/lot.html"});
  for (const char* page : {"lcdrig-reports/MI1602K/lots/PO-1/decision.html", "else/lot.html"})
    EXPECT_THAT(follow_links(scratch.path(page)),
                AllOf(testing::SizeIs(3), testing::Each(testing::EndsWith(".html"))));
}

TEST_F(StoredReports, TheSummaryAgreesWithEachLotsDecision) {
  const Finished run = lcdrig({"report", "--json", "-"});
  const Document summary = run.json();
  EXPECT_THAT(run.err, AllOf(HasSubstr("1 of them by a waiver"), Not(HasSubstr("Pins."))));
  EXPECT_EQ(summary["limits"]["clear_us"]["max"], 2160);
  ASSERT_EQ(summary["lots"].size(), 3);
  EXPECT_EQ(summary["lots"][2]["waived"], 1);
  for (const Document& lot : summary["lots"]) {
    const Document decided = lcdrig({"lot", "decide", lot["name"].get<std::string>(), "--json", "-"}).json();
    EXPECT_EQ(lot["standing"]["decision"], decided["decision"]);
    EXPECT_EQ(lot["date"], decided["delivery"]["opened"]);
    const Document& units = decided["units"];
    EXPECT_EQ(lot["passed"], std::count_if(units.begin(), units.end(), [](const Document& unit) {
                return !unit.contains("defect_class");
              }));
  }
}

TEST_F(StoredReports, ADecisionPrintsOnA4) {
  EXPECT_EQ(lcdrig({"lot", "decide", "PO-2"}).code, 1);
  run_browser(scratch.path("lcdrig-reports/MI1602K/lots/PO-2/decision.html"),
              "--print-to-pdf=" + scratch.path("decision.pdf"));
  // A4 is 595 by 842 points.
  const std::string pdf = slurp(scratch.path("decision.pdf"));
  EXPECT_THAT(pdf.substr(pdf.find("/MediaBox"), 40), testing::ContainsRegex("0 0 59[45][.0-9]* 84[12]"));
}

}  // namespace
}  // namespace lcdrig::test

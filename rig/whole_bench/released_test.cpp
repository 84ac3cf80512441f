// Each folder in testing/released holds files that a release wrote, and the names that it offered.
#include <fmt/core.h>

#include <sstream>

#include "decoders/base/text.hpp"
#include "decoders/profiles/catalog.hpp"
#include "reports/clones/comparison.hpp"
#include "reports/lots/decision.hpp"
#include "reports/records/decode_record.hpp"
#include "reports/records/replay_record.hpp"
#include "reports/records/soak_record.hpp"
#include "reports/summary/model_summary.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

namespace fs = std::filesystem;

/// Every value in `before` must be in `now`, at the same place. Fields may have been added.
void expect_kept(const Document& before, const Document& now, const std::string& place) {
  if (before.is_object() && now.is_object()) {
    for (const auto& [key, value] : before.items()) {
      const std::string inner = fmt::format("{}/{}", place, key);
      if (inner.ends_with("/tool/version")) continue;
      now.contains(key) ? expect_kept(value, now[key], inner) : void(ADD_FAILURE() << inner << " is lost");
    }
  } else if (before.is_array() && now.is_array() && before.size() == now.size()) {
    for (std::size_t i = 0; i < before.size(); ++i)
      expect_kept(before[i], now[i], fmt::format("{}/{}", place, i));
  } else {
    EXPECT_EQ(now, before) << place;
  }
}

template <class... Record>
Document rewritten(const fs::path& file) {
  const std::string kind = Json::kind_of(slurp(file), file.native());
  std::string text;
  ((text += kind == Record::kFormat.kind ? to_json(load_json<Record>(file)) : ""), ...);
  return Document::parse(text);
}

class Released : public ProgramTest, public testing::WithParamInterface<std::string> {
 protected:
  Released() { fs::copy(original, scratch.path(), fs::copy_options::recursive); }

  [[nodiscard]] Document released(const fs::path& file) const {
    return Document::parse(slurp(original / file));
  }

  const fs::path original = fs::path{LCDRIG_SOURCE} / "rig/testing/released" / GetParam();
};
INSTANTIATE_TEST_SUITE_P(, Released, testing::Values("3729985", "6d586a4"),
                         [](const auto& each) { return each.param; });

TEST_P(Released, EveryFieldOfEveryFileSurvives) {
  int count = 0;
  for (const fs::path& file : json_files_in(original)) {
    if (file.filename() == "commands.json" || file.filename() == "names.json") continue;
    expect_kept(released(file),
                rewritten<UnitRecord, SoakRecord, DecodeRecord, Delivery, Waiver, LotRecord, ModelSummary,
                          Fingerprint, Comparison, ReplayRecord, BenchFile, Model, Controller>(file),
                file.lexically_relative(original));
    ++count;
  }
  EXPECT_GE(count, 26);
}

TEST_P(Released, RecordsGivePagesAndCapturesDecode) {
  for (const char* file :
       {"unit.json", "decode.json", "fingerprint.json", "comparison.json",
        "reports/MI1602K/lots/PO-2/decision.json", "reports/summaries/MI1602K.virtual.json"})
    EXPECT_EQ(lcdrig({"report", file, "--html", "page.html"}).code, 0) << file;
  for (const auto& entry : fs::recursive_directory_iterator{original}) {
    if (entry.path().extension() != ".sr") continue;
    EXPECT_FALSE(lcdrig({"decode", entry.path(), "--json", "-"}).json()["checks"].empty()) << entry;
  }
}

TEST_P(Released, LotsAreDecidedAlike) {
  for (const auto& lot : fs::directory_iterator{original / "reports/MI1602K/lots"}) {
    const std::string id = lot.path().filename();
    const Finished run =
        lcdrig({"lot", "decide", id, "--out", "reports", "--json", "-", "--csv", "units.csv"});
    const Document decision = released(lot.path() / "decision.json");
    Document decided = run.json();
    // Its defects were stored as retests, and are now shown as what they were.
    if (id == "PO-4") {
      EXPECT_EQ(decided["classes"], decision["classes"]);
      EXPECT_EQ(decided["units"][0]["attempts"].size(), 1);
      EXPECT_EQ(decided["units"][0]["history"][2]["cause"], "cosmetic.broken PCB");
      continue;
    }
    // Deciding again is an event too.
    if (decision.contains("history") && decided["history"].size() > decision["history"].size())
      decided["history"].erase(decision["history"].size());
    expect_kept(decision, decided, id);
    // Columns may have been added at the end.
    std::istringstream before{slurp(lot.path() / "units.csv")}, now{slurp(scratch.path("units.csv"))};
    std::string old_row, row;
    while (std::getline(before, old_row) && std::getline(now, row))
      EXPECT_THAT(replaced(row, "\r", ","), testing::StartsWith(replaced(old_row, "\r", ",")));
    EXPECT_TRUE(before.eof() && !std::getline(now, row)) << "the number of rows has changed";
  }
}

TEST_P(Released, ReportsAreSummarisedAlike) {
  // The first release left waivers out of its summary, against the lot's own decision.
  if (GetParam() == "3729985") fs::remove_all(scratch.path("reports/MI1602K/lots/PO-3/waivers"));
  const Finished run = lcdrig({"report", "--out", "reports", "--json", "-"});
  EXPECT_EQ(run.code, 0) << run.err;
  // The second named the first of a unit's defects as its cause, and not the worst.
  Document before = released("reports/summaries/MI1602K.virtual.json");
  if (before.contains("causes"))
    before["causes"] = Document::parse(replaced(before["causes"].dump(), "scratch", "broken PCB"));
  Document now = run.json();
  auto& checks = now["failures_by_check"];
  checks.erase(
      std::remove(checks.begin(), checks.end(), Document{{"name", "cosmetic.broken PCB"}, {"units", 1}}),
      checks.end());
  expect_kept(before, now, "summary");
}

TEST_P(Released, FingerprintsAreComparedAlike) {
  const Document before = released("comparison.json");
  Document clone = before["candidate"][0];
  clone["schema"] = "lcdrig.fingerprint/1";
  const Finished run =
      lcdrig({"compare", "fingerprint.json", scratch.write("clone.json", clone.dump()), "--json", "-"});
  EXPECT_EQ(run.code, 1);
  for (const char* key : {"verdict", "differences", "reference", "candidate"})
    expect_kept(before[key], run.json()[key], key);
  EXPECT_EQ(lcdrig({"compare", "fingerprint.json", "fingerprint.json"}).code, 0);
}

TEST_P(Released, ProfilesAndTheBenchFileServeARun) {
  const Words run{"run",      "--model",  "LAB2004",     "--profiles",
                  "profiles", "--filter", "Interface.*", "--bench"};
  EXPECT_EQ(lcdrig(run + Words{"virtual", "--controller", "LAB7066"}).code, 0);
  const Finished unplugged = lcdrig(run + Words{"bench.json"});
  EXPECT_EQ(unplugged.code, 3);
  EXPECT_THAT(unplugged.err, HasSubstr("/dev/lcdrig-absent"));
}

TEST_P(Released, CommandsAndOptionsRemain) {
  const Document commands = released("commands.json");
  for (const auto& [command, options] : commands["options"].items()) {
    const auto words = split(command, ' ');
    const Finished help = lcdrig(Words{words.begin(), words.end()} + Words{"--help"});
    EXPECT_THAT(help.out, HasSubstr("Usage: lcdrig " + command));
    for (const std::string option : options)
      EXPECT_THAT(help.out, testing::ContainsRegex("\n  (-[a-z],)?" + option + "[ ,\n]")) << command;
  }
}

TEST_P(Released, CasesAndFaultsKeepTheirNames) {
  const Document names = released("names.json");
  const std::string cases = '\n' + lcdrig({"run", "--list"}).out;
  for (const std::string name : names["cases"])
    EXPECT_NE(cases.find(fmt::format("\n{}\n", name)), std::string::npos) << name;
  // Options are read before any case runs, so one that is refused gives exit 2.
  for (const auto& [list, option] :
       {std::pair{"faults", "--fault"}, {"traits", "--trait"}, {"bench_faults", "--bench-fault"}}) {
    Words options{"--filter", "Supply.NoShortCircuit", "--analyzer", "none"};
    for (const std::string spec : names[list]) options = options + Words{option, spec};
    const Finished run = run_virtual(options);
    EXPECT_THAT(run.code, testing::AnyOf(0, 1, 3)) << run.err;
  }
}

}  // namespace
}  // namespace lcdrig::test

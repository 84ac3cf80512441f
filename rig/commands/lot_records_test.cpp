#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

class LotRecords : public ProgramTest {
 protected:
  static Words opening(const std::string& supplier, const std::string& order) {
    return {"lot",        "open",   "--model", "MI1602K", "--size",   "3",
            "--supplier", supplier, "--order", order,     "--virtual"};
  }

  /// PO-1 is accepted, and PO-2 rejected for its unit B2.
  void take_the_released_lots() const {
    std::filesystem::copy(LCDRIG_SOURCE "/rig/testing/released/3729985/reports",
                          scratch.path("lcdrig-reports"), std::filesystem::copy_options::recursive);
  }
};

TEST_F(LotRecords, ASupplierSpeltNearlyLikeAKnownOneNeedsAWord) {
  const Document first = lcdrig(opening("Acme", "1") + Words{"--date-code", "2609", "--batch", "B7", "--by",
                                                             "Inspector A", "--json", "-"})
                             .json();
  EXPECT_EQ(first["date_code"], "2609");
  EXPECT_EQ(first["batch"], "B7");
  EXPECT_EQ(first["opened_by"], "Inspector A");
  EXPECT_EQ(lcdrig(opening("ACME ", "2")).code, 0);
  const Finished refused = lcdrig(opening("Acme Ltd", "3"));
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.err, HasSubstr("--new-supplier"));
  EXPECT_EQ(lcdrig(opening("Acme Ltd", "3") + Words{"--new-supplier"}).code, 0);
  EXPECT_EQ(lcdrig(opening("Acme Ltd", "4")).code, 0);
}

TEST_F(LotRecords, OnATerminalTheSupplierIsAskedAbout) {
  ASSERT_EQ(lcdrig(opening("Acme", "1")).code, 0);
  for (const auto& [answer, supplier] : {std::pair{"y", "Acme"}, {"n", "Amce"}}) {
    Process open{Words{"lcdrig"} + opening("Amce", answer), scratch.path(), Process::Terminal::pty};
    open.await("Type y or n");
    open.type(std::string{answer} + '\n');
    EXPECT_EQ(open.finish().code, 0);
    EXPECT_EQ(lcdrig({"lot", "decide", answer, "--json", "-"}).json()["delivery"]["supplier"], supplier);
  }
}

TEST_F(LotRecords, ALotKeepsTheLimitsThatItWasOpenedWith) {
  ASSERT_EQ(lcdrig({"lot", "open", "--model", "MI1602K", "--size", "2", "--supplier", "Acme", "--order",
                    "PO-1", "--virtual"})
                .code,
            0);
  Document lenient = Document::parse(slurp(LCDRIG_SOURCE "/decoders/profiles/models/MI1602K.json"));
  lenient["idd"]["max"]["value"] = 5.0;
  scratch.write("profiles/models/MI1602K.json", lenient.dump());
  const Words options{"--bench",    "virtual",  "--analyzer", "none",
                      "--profiles", "profiles", "--fault",    "idd:4"};
  EXPECT_EQ(lcdrig(Words{"run", "--model", "MI1602K", "--filter", "Supply.*"} + options).code, 0);
  EXPECT_EQ(
      lcdrig(Words{"lot", "inspect", "po-1", "--serials", scratch.write("list.csv", "Serial\nA\n")} + options)
          .code,
      1);
  EXPECT_THAT(lcdrig({"unit", "a"}).out, HasSubstr("supply current is too high"));
}

TEST_F(LotRecords, AUnitIsLookedUpCorrectedAndListed) {
  take_the_released_lots();
  const std::string serial = lcdrig({"lot", "decide", "PO-2", "--json", "-"}).json()["units"][0]["serial"];
  EXPECT_EQ(lcdrig({"lot", "correct", "PO-2", "--serial", serial, "--reason", "mistyped"}).code, 2);
  EXPECT_THAT(
      lcdrig({"lot", "correct", "PO-2", "--serial", serial, "--to", "Z9", "--reason", "mistyped"}).out,
      HasSubstr("corrected to \"Z9\""));
  EXPECT_EQ(lcdrig({"unit", "Z9", "--json", "-"}).json()["tests"][0]["lot"], "PO-2");
  EXPECT_THAT(lcdrig({"unit", "Z9"}).out, HasSubstr("(simulated):"));
  EXPECT_EQ(lcdrig({"unit", "nobody"}).code, 2);
  EXPECT_EQ(lcdrig({"lot", "dispose", "PO-2", "--as", "returned"}).code, 0);
  EXPECT_EQ(lcdrig({"lot", "list", "--json", "-", "--csv", "all.csv"}).json()["lots"][1]["disposition"],
            "returned");
  EXPECT_THAT(slurp(scratch.path("all.csv")),
              AllOf(HasSubstr("PO-1"), HasSubstr("PO-3"), HasSubstr("vdd_v")));
  EXPECT_THAT(lcdrig({"lot", "plan", "--model", "MI1602K", "--size", "9", "--supplier", "Acme", "--virtual",
                      "--level", "III"})
                  .out,
              AllOf(HasSubstr("level III"), HasSubstr("of the last 5 lots")));
}

TEST_F(LotRecords, ASerialIsFlaggedIfItWasDefectiveElsewhereAndRefusedIfItIsOneTooMany) {
  const auto inspect = [&](const char* id, const char* fault) {
    EXPECT_EQ(lcdrig({"lot", "open", "--model", "MI1602K", "--size", "1", "--supplier", "Acme", "--order", id,
                      "--virtual"})
                  .code,
              0);
    return lcdrig({"lot", "inspect", id, "--bench", "virtual", "--fault", fault, "--serials",
                   scratch.write("list", "A\n")})
        .out;
  };
  EXPECT_THAT(inspect("1", "open:db3"), Not(HasSubstr("was defective in")));
  EXPECT_THAT(inspect("2", "open:db4"), HasSubstr("\"A\" was defective in lot \"1\": DB3"));
  Process loop{{"lcdrig", "lot", "inspect", "2", "--bench", "virtual", "--no-look"},
               scratch.path(),
               Process::Terminal::pty};
  loop.await("can be retested");
  loop.type("B\r");
  loop.await("the lot has only 1 unit");
}

TEST_F(LotRecords, AReleasedLotIsSignedOffAndReopened) {
  take_the_released_lots();
  EXPECT_EQ(lcdrig({"lot", "sign", "PO-3"}).code, 2);
  const Finished signing = lcdrig({"lot", "sign", "PO-1", "--by", "Engineer A", "--json", "-"});
  EXPECT_EQ(signing.code, 0);
  EXPECT_EQ(signing.json()["closed"], true);
  EXPECT_THAT(signing.err, HasSubstr("Signed off as ACCEPT by Engineer A on 20"));
  EXPECT_THAT(lcdrig({"lot", "list"}).out, HasSubstr("accept, signed off"));
  EXPECT_EQ(lcdrig({"lot", "inspect", "PO-1", "--bench", "virtual"}).code, 2);
  EXPECT_EQ(lcdrig({"lot", "reopen", "PO-1"}).code, 2);
  const Document reopened =
      lcdrig({"lot", "reopen", "PO-1", "--reason", "a complaint", "--json", "-"}).json();
  EXPECT_EQ(reopened["closed"], false);
  EXPECT_EQ(reopened["history"].back()["reason"], "a complaint");
  EXPECT_EQ(lcdrig({"report"}).code, 0);
}

TEST_F(LotRecords, AReportThatIsRemovedFromAReleasedLotIsNamed) {
  take_the_released_lots();
  std::filesystem::remove(scratch.path("lcdrig-reports/MI1602K/lots/PO-2/units/B2_20261221T030534Z.json"));
  for (int time = 0; time < 2; ++time) {
    const Finished decided = lcdrig({"lot", "decide", "PO-2"});
    EXPECT_EQ(decided.code, 1);
    EXPECT_THAT(decided.out,
                AllOf(HasSubstr("B2_20261221T030534Z.json: it was removed"), HasSubstr("Decided as REJECT")));
  }
}

TEST_F(LotRecords, AnOutputThatCannotBeWrittenDoesNotStopTheOthers) {
  take_the_released_lots();
  std::filesystem::create_directory(scratch.path("lcdrig-reports/MI1602K/lots/PO-1/decision.html"));
  EXPECT_EQ(lcdrig({"lot", "decide", "PO-1", "--json", "/dev/full", "--csv", "lot.csv"}).code, 3);
  EXPECT_THAT(slurp(scratch.path("lot.csv")), HasSubstr("\"A3\""));
}

}  // namespace
}  // namespace lcdrig::test

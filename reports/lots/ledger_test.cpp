#include "reports/lots/ledger.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>
#include <future>
#include <set>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/profiles/catalog.hpp"
#include "decoders/testing/scratch.hpp"
#include "reports/export/lot_csv.hpp"
#include "reports/lots/lot_folder.hpp"

namespace lcdrig::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Lines = std::vector<std::string>;

/// A lot of three, all of which are inspected. One defective unit rejects it.
class LotLedger : public testing::Test {
 protected:
  [[nodiscard]] Delivery delivery() const {
    const Model& model = catalog.model("MI1602K");
    return {"L1",
            "Acme",
            "PO",
            "2026-01-01",
            BenchKind::hardware,
            sampling_for(model, 3, Severity::normal, ""),
            model.quality,
            {},
            "2609"};
  }

  static UnitRecord report(const std::string& serial, Verdict verdict = Verdict::pass,
                           const std::string& inspector = "Inspector A") {
    UnitRecord record{verdict, "MI1602K", serial};
    record.started = "2026-01-01T10:00:00.000Z";
    record.bench.kind = BenchKind::hardware;
    record.lot = LotEntry{.id = "L1", .inspector = inspector};
    record.checks = {{"Pins.NoneIsOpen", verdict == Verdict::pass ? Outcome::pass : Outcome::fail, 1, 1}};
    return record;
  }

  fs::path add(UnitRecord record) const { return lot.store(record, std::nullopt); }
  void add_three_good() const {
    for (const char* serial : {"A", "B", "C"}) add(report(serial));
  }
  /// As another process sees it.
  [[nodiscard]] LotFolder afresh() const { return LotFolder::find(scratch.path(), "L1"); }
  [[nodiscard]] fs::path last_entry() const {
    return lot.path() / ledger_file(load_json<LedgerEntry>(end()).number);
  }
  [[nodiscard]] fs::path end() const { return lot.path() / kLedgerEnd; }
  void publish() const { write_file(lot.path() / "decision.json", to_json(afresh().decide())); }

  [[nodiscard]] static Lines damage_in(const LotFolder& folder) {
    Lines lines;
    for (const DamagedFile& damaged : folder.decide().damaged)
      lines.push_back(damaged.file + ": " + damaged.problem);
    return lines;
  }

  [[nodiscard]] Lines history() const {
    Lines lines;
    for (const LotEvent& event : afresh().decide().history)
      lines.push_back(fmt::format("{} {} {}", name(event.act), name(event.decision), event.by));
    return lines;
  }

  void expect_named(const fs::path& file) const {
    for (const LotFolder& folder : {lot, afresh()}) {
      EXPECT_NE(folder.decide().decision, Decision::accept) << file;
      EXPECT_THAT(damage_in(folder), Contains(HasSubstr(file.filename().native())));
    }
  }

  /// Makes it a lot of a version without a ledger: A and B passed, and C failed. Returns C's report.
  [[nodiscard]] fs::path make_it_old() const {
    fs::remove_all(lot.path() / "ledger");
    fs::remove(end());
    fs::path file;
    for (UnitRecord record :
         {report("A", Verdict::pass, ""), report("B", Verdict::pass, ""), report("C", Verdict::fail, "")})
      file = store(record, lot.units(), std::nullopt);
    publish();
    return file;
  }

  Scratch scratch;
  Catalog catalog;
  LotFolder lot = LotFolder::create(scratch.path(), delivery());
};

TEST_F(LotLedger, SpellingsOfOneSerialDoNotFillASample) {
  for (const char* serial : {"sn1", "SN1", "\uFEFFSn1"}) add(report(serial));
  const LotRecord record = lot.decide();
  EXPECT_EQ(record.decision, Decision::incomplete);
  EXPECT_EQ(record.unit(" SN 1")->attempts.size(), 3);
}

TEST_F(LotLedger, AFailedReportThatIsRemovedIsNamedForGood) {
  add_three_good();
  const fs::path failed = add(report("C", Verdict::fail));
  fs::remove(failed);
  expect_named(failed);
  EXPECT_THAT(damage_in(lot), ElementsAre(AllOf(HasSubstr("removed"), HasSubstr("fail"))));
  EXPECT_NE(add(report("C")), failed) << "a retest in the same second must not take its name";
  expect_named(failed);
  EXPECT_THAT(history(), Contains("decided reject Inspector A"));
  EXPECT_THROW(lot.sign_off("Engineer A"), InputError);
}

TEST_F(LotLedger, EveryFileThatIsRemovedOrEditedIsNamedUntilItIsRestored) {
  add(report("A", Verdict::fail));
  add_three_good();
  lot.waive("a", "bent socket pin", "Engineer A");
  lot.sign_off("Engineer B");
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator{lot.path()}) {
    if (entry.is_regular_file() && entry.path() != end()) files.push_back(entry);
  }
  ASSERT_GE(files.size(), 14);
  for (const fs::path& file : files) {
    const std::string content = slurp(file);
    // In place, at the same size, and with its time put back.
    const auto written = fs::last_write_time(file);
    std::ofstream{file} << replaced(content, "\n ", "\n\t");
    fs::last_write_time(file, written);
    expect_named(file);
    fs::remove(file);
    EXPECT_THAT(damage_in(lot), Contains(HasSubstr(file.filename().native())));
    EXPECT_NE(lot.decide().decision, Decision::accept) << file;
    write_file(file, content);
    EXPECT_EQ(lot.decide().decision, Decision::accept) << file;
  }
}

TEST_F(LotLedger, TheLastReportIsMissedEvenIfItsEntryGoesWithIt) {
  add_three_good();
  const fs::path last = add(report("D"));
  publish();
  const fs::path entry = last_entry();
  fs::remove(last);
  fs::remove(entry);
  expect_named(last);
  fs::remove(end());
  EXPECT_THAT(damage_in(afresh()), ElementsAre(HasSubstr(last.filename().native())));
}

TEST_F(LotLedger, FurtherWorkDoesNotHideAnEntryThatWasEdited) {
  add(report("A"));
  const fs::path entry = last_entry();
  write_file(entry, replaced(slurp(entry), "Inspector A", "Inspector B"));
  add_three_good();
  expect_named(entry);
}

TEST_F(LotLedger, ASignOffThatIsRemovedStillClosesTheLot) {
  add_three_good();
  lot.sign_off("Engineer A");
  publish();
  for (const fs::path& file : {last_entry(), end()}) {
    fs::remove(file);
    EXPECT_TRUE(afresh().decide().closed());
    EXPECT_THAT(damage_in(afresh()), ElementsAre(HasSubstr("Signed off as ACCEPT by Engineer A")));
    publish();
  }
}

TEST_F(LotLedger, AReportOrAWaiverAddedByHandIsNamed) {
  const fs::path failed = add(report("A", Verdict::fail));
  const fs::path passed = add(report("A"));
  add(report("B"));
  write_file(lot.path() / "waivers/A.json", to_json(Waiver{"A", "trust me", "", {failed.filename()}}));
  EXPECT_EQ(lot.decide().decision, Decision::reject);
  expect_named("A.json");
  fs::remove(lot.path() / "waivers/A.json");
  lot.waive("A", "bent socket pin", "Engineer A");

  const fs::path copy = lot.units() / "copy.json";
  write_file(copy, replaced(slurp(passed), R"("A")", R"("C")"));
  lot.bring_up_to_date("Engineer A");
  publish();
  expect_named(copy);
  fs::remove(copy);
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
}

TEST_F(LotLedger, AKillBetweenAnyTwoWritesLosesNothingAndRaisesNoAlarm) {
  add(report("A"));
  const std::string end_before = slurp(end());
  const fs::path file = add(report("B")), entry = last_entry();
  const fs::path draft = lot.path() / load_json<LedgerEntry>(entry).files.back().draft;
  const fs::path whole = scratch.path("whole");
  fs::copy(lot.path(), whole, fs::copy_options::recursive);
  for (const int writes : {3, 2, 1}) {
    fs::remove_all(lot.path());
    fs::copy(whole, lot.path(), fs::copy_options::recursive);
    write_file(end(), end_before);
    if (writes < 3) fs::rename(file, draft);
    if (writes < 2) fs::remove(entry);
    const std::size_t units = writes < 2 ? 1 : 2;
    EXPECT_THAT(damage_in(afresh()), IsEmpty()) << writes;
    EXPECT_EQ(afresh().decide().units.size(), units);
    lot = afresh();
    lot.bring_up_to_date("Inspector B");
    EXPECT_EQ(json_files_in(lot.units()).size(), units);
    EXPECT_EQ(load_json<LedgerEntry>(end()).number, units + 1);
    add(report("C"));
    EXPECT_THAT(damage_in(afresh()), IsEmpty()) << writes;
    EXPECT_EQ(afresh().decide().units.size(), units + 1);
  }
}

TEST_F(LotLedger, AKillWhileItIsOpenedOrBeforeADecisionIsEnteredIsMadeUpFor) {
  fs::remove(end());
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  fs::remove_all(lot.path() / "ledger");
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  add(report("A", Verdict::fail));
  fs::remove(last_entry());
  write_file(end(), slurp(lot.path() / ledger_file(1)));
  EXPECT_THAT(history(), IsEmpty());
  add(report("B"));
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  EXPECT_THAT(history(), ElementsAre("decided reject Inspector A"));
  write_file(lot.path() / "delivery.json", replaced(to_json(delivery()), "Acme", "Apex"));
  expect_named("delivery.json");
}

TEST_F(LotLedger, TwoBenchesAndAReaderShareItWithNoAlarm) {
  const auto bench = [&](char letter, const LotFolder& folder) {
    for (int i = 0; i < 15; ++i) {
      UnitRecord record = report(i % 5 == 0 ? "same" : fmt::format("{}{}", letter, i));
      static_cast<void>(folder.store(record, "capture"));
    }
  };
  auto one = std::async(std::launch::async, bench, 'A', lot),
       other = std::async(std::launch::async, bench, 'B', afresh());
  while (one.wait_for(1ms) != std::future_status::ready || other.wait_for(1ms) != std::future_status::ready)
    ASSERT_THAT(damage_in(lot), IsEmpty());
  one.get();
  other.get();
  std::set<std::uint64_t> sequences;
  for (const LotUnit& unit : afresh().decide().units) {
    for (const UnitDigest& attempt : unit.attempts) sequences.insert(attempt.sequence());
  }
  EXPECT_EQ(sequences.size(), 30);
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  EXPECT_FALSE(fs::exists(lot.path() / ledger_file(load_json<LedgerEntry>(end()).number + 1)));
}

TEST_F(LotLedger, AnOldLotIsProtectedOnceItIsWorkedOn) {
  const fs::path failed = make_it_old();
  afresh().bring_up_to_date("Engineer A");
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  EXPECT_THAT(history(), ElementsAre("decided reject "));
  fs::remove(lot.path() / "decision.json");
  write_file(failed, to_json(report("C", Verdict::pass, "")));
  expect_named(failed);
}

TEST_F(LotLedger, AnOldLotsLastDecisionShowsWhatWasRemovedBefore) {
  const fs::path failed = make_it_old();
  const std::string content = slurp(failed);
  fs::remove(failed);
  afresh().bring_up_to_date("Engineer A");
  publish();
  add(report("D"));
  expect_named(failed);
  write_file(failed, content);
  EXPECT_THAT(damage_in(afresh()), IsEmpty());
  EXPECT_EQ(afresh().decide().decision, Decision::reject);
}

TEST_F(LotLedger, AClosedLotTakesNothingUntilItIsReopenedWithAReason) {
  EXPECT_THROW(lot.sign_off("Engineer A"), InputError);
  add(report("A", Verdict::fail));
  add_three_good();
  EXPECT_THROW(lot.reopen("it is open", "Engineer A"), InputError);
  lot.record_decision("Engineer A");
  lot.record_decision("Engineer A");
  lot.sign_off("Engineer A");
  EXPECT_THROW(lot.sign_off("Engineer B"), InputError);
  EXPECT_THROW(lot.waive("A", "bent socket pin", "Engineer B"), InputError);
  EXPECT_THROW(add(report("D")), BenchError);
  EXPECT_EQ(json_files_in(lot.path() / "late").size(), 1);
  EXPECT_THAT(lot.decide().notes, Contains(HasSubstr("after a sign-off")));
  EXPECT_THROW(lot.reopen(" \u200B", "Engineer B"), InputError);
  lot.reopen("the socket was at fault", "Engineer B");
  lot.waive("A", "bent socket pin", "Engineer B");
  EXPECT_FALSE(lot.decide().closed());
  EXPECT_THAT(history(), ElementsAre("decided reject Inspector A", "decided reject Engineer A",
                                     "signed_off reject Engineer A", "reopened reject Engineer B",
                                     "decided accept Engineer B"));
}

TEST_F(LotLedger, TheCsvSaysWhoAndWhy) {
  add(report("A", Verdict::fail));
  UnitRecord retest = report("A");
  retest.lot->retest_reason = "=reseated";
  retest.lot->batch = "B7";
  add(retest);
  lot.waive("A", "bent socket pin", "Engineer A");
  EXPECT_THAT(to_csv(lot.decide()),
              HasSubstr(R"("Inspector A","2609","B7","'=reseated","bent socket pin","Engineer A","20)"));
}

}  // namespace
}  // namespace lcdrig::test

// A unit has one history, and a lot one identity.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/testing/scratch.hpp"
#include "reports/export/lot_csv.hpp"
#include "reports/html/stored_pages.hpp"
#include "reports/lots/ledger.hpp"
#include "reports/lots/lookups.hpp"
#include "reports/lots/unit_acts.hpp"
#include "reports/summary/causes.hpp"
#include "reports/summary/model_summary.hpp"

namespace lcdrig::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::ThrowsMessage;

constexpr const char* kCurrent = "Supply.CurrentBelowMaximum";
Cosmetic scratch_mark() { return {"scratch", DefectClass::minor}; }
Cosmetic broken_pcb() { return {"broken PCB", DefectClass::critical}; }

/// A lot of three, all of which are inspected. One defective unit rejects it.
class Histories : public testing::Test {
 protected:
  [[nodiscard]] LotFolder open(const std::string& id, const std::string& opened = "2026-01-01") const {
    const Model& model = catalog.model("MI1602K");
    return LotFolder::create(scratch.path(), {id, "Acme", "PO", opened, BenchKind::hardware,
                                              sampling_for(model, 3, Severity::normal, ""), model.quality});
  }

  UnitRecord report(const std::string& serial, Outcome current = Outcome::pass,
                    const std::string& id = "L1") {
    UnitRecord record{current == Outcome::fail ? Verdict::fail : Verdict::pass, "MI1602K", serial};
    record.started = fmt::format("2026-01-01T10:00:00.{:03}Z", ++clock);
    record.bench.kind = BenchKind::hardware;
    record.lot = LotEntry{.id = id, .supplier = "Acme", .inspector = "Inspector A"};
    record.checks = {{"Pins.NoneIsOpen", Outcome::pass, 1, 1},
                     {kCurrent, current, 1, 1, {}, "1.48 mA, at most 1.40 mA"}};
    return record;
  }

  static fs::path add(const LotFolder& folder, UnitRecord record) {
    return folder.store(record, std::nullopt);
  }
  fs::path test(const std::string& serial, Outcome current = Outcome::pass) {
    return add(lot, report(serial, current));
  }
  void pass_all() {
    for (const char* serial : {"A", "B", "C"}) test(serial);
  }
  void record(const std::string& serial, const Cosmetic& defect) const {
    lot.amend([&](const LotRecord& now) { return recording_of(now, serial, {defect}); }, "Inspector A");
  }
  void withdraw(const std::string& serial, const std::string& defect) const {
    lot.amend([&](const LotRecord& now) { return withdrawal_of(now, serial, defect, "dust"); }, "Engineer A");
  }
  void correct(const std::string& serial, const std::string& to) const {
    lot.amend([&](const LotRecord& now) { return correction_of(now, serial, to, "mistyped"); }, "Engineer A");
  }
  [[nodiscard]] LotFolder afresh() const { return LotFolder::find(scratch.path(), "L1"); }
  [[nodiscard]] LotUnit unit(const std::string& serial) const { return *afresh().decide().unit(serial); }
  [[nodiscard]] std::vector<std::string_view> events(const std::string& serial) const {
    std::vector<std::string_view> kinds;
    for (const UnitEvent& event : unit(serial).history) kinds.push_back(name(event.kind));
    return kinds;
  }
  [[nodiscard]] fs::path copy_as(const std::string& folder) const {
    fs::path copy = lot.path().parent_path() / folder;
    fs::copy(lot.path(), copy, fs::copy_options::recursive);
    return copy;
  }
  [[nodiscard]] Recommendation advice() const {
    return recommend_for(scratch.path(), "MI1602K", "Acme", BenchKind::hardware);
  }

  Scratch scratch;
  Catalog catalog;
  int clock = 0;
  LotFolder lot = open("L1");
};

TEST_F(Histories, DefectsAfterAPassAreNoRetestsAndTheWorstIsNamedFirstEverywhere) {
  fs::path file = test("A");
  record("A", scratch_mark());
  record("A", broken_pcb());
  const LotRecord decided = lot.decide();
  EXPECT_THAT(events("A"), ElementsAre("test", "defect", "defect"));
  EXPECT_EQ(unit("A").worst, DefectClass::critical);
  EXPECT_THAT(defects_in_words(unit("A")), testing::MatchesRegex(".*broken PCB.*scratch"));
  EXPECT_THAT(to_csv(decided), HasSubstr("broken PCB"));
  EXPECT_EQ(summarise(decided).causes.at(0).name, "cosmetic.broken PCB");
  write_lot_pages(lot.path(), decided);
  EXPECT_THAT(slurp(lot.path() / kDecisionPage), AllOf(HasSubstr("broken PCB"), Not(HasSubstr("retest"))));
  EXPECT_THAT(slurp(file.replace_extension(".html")),
              AllOf(HasSubstr("broken PCB"), Not(HasSubstr(">PASS<"))));
}

TEST_F(Histories, AWaiverOutlastsAScratchAndASecondWaiver) {
  for (const char* reason : {"a bent pin", "a dirty socket"}) {
    test("A", Outcome::fail);
    EXPECT_EQ(unit("A").worst, DefectClass::major);
    test("A");
    lot.waive("A", reason);
  }
  record("A", scratch_mark());
  EXPECT_EQ(unit("A").worst, DefectClass::minor);
  EXPECT_THAT(defects_in_words(unit("A")), Not(HasSubstr("mA")));
  EXPECT_THAT(to_csv(lot.decide()), HasSubstr("a bent pin; a dirty socket"));
  EXPECT_THROW(lot.waive("A", "the scratch too"), InputError);
}

TEST_F(Histories, AWaiverNeedsARetestThatMadeTheFailedCheck) {
  test("A", Outcome::fail);
  for (const Outcome outcome : {Outcome::skipped, Outcome::unresolved}) {
    test("A", outcome);
    EXPECT_THAT([&] { lot.waive("A", "no sensor"); }, ThrowsMessage<InputError>(HasSubstr(kCurrent)));
  }
  test("A");
  lot.waive("A", "a dirty socket");
  EXPECT_EQ(unit("A").worst, std::nullopt);
}

TEST_F(Histories, ADefectCountsThoughItsTestGaveNoVerdict) {
  UnitRecord stopped = report("A");
  stopped.verdict = Verdict::error;
  stopped.cosmetics = {broken_pcb()};
  add(lot, stopped);
  EXPECT_EQ(lot.decide().decision, Decision::reject);
  test("A");
  EXPECT_EQ(unit("A").worst, DefectClass::critical);
  withdraw("A", "Broken pcb");
  EXPECT_EQ(unit("A").worst, std::nullopt);
}

TEST_F(Histories, ACorrectionKeepsWhatWasThereBefore) {
  test("A");
  test("8");
  record("8", scratch_mark());
  correct("8", "B");
  test("C");
  EXPECT_EQ(lot.decide().unit("8"), nullptr);
  EXPECT_EQ(lot.decide().decision, Decision::reject);
  EXPECT_THAT([&] { withdraw("B", "dent"); }, ThrowsMessage<InputError>(HasSubstr("it has \"scratch\"")));
  withdraw("B", "scratch");
  EXPECT_EQ(lot.decide().decision, Decision::accept);
  EXPECT_THAT(events("B"), ElementsAre("test", "defect", "correction", "correction"));
  for (const char* serial : {"8", "B"}) EXPECT_EQ(story_of(scratch.path(), serial).lots.size(), 1) << serial;
  fs::remove(json_files_in(lot.path() / "amendments").front());
  EXPECT_EQ(lot.decide().decision, Decision::incomplete);
}

TEST_F(Histories, ALotIsNotAcceptedBesideAFailureUnderASerialTooMany) {
  pass_all();
  test("C.", Outcome::fail);
  EXPECT_THAT(lot.decide().reason, HasSubstr("4 serials for 3 units"));
  correct("C.", "C");
  EXPECT_EQ(lot.decide().decision, Decision::reject);
}

TEST_F(Histories, TheDecisionNamesWhatWasUnresolvedOrUntested) {
  test("A", Outcome::unresolved);
  EXPECT_THAT(lot.decide().unproved,
              ElementsAre(AllOf(HasSubstr(kCurrent), HasSubstr("1.48 mA")), HasSubstr("backlight")));
  UnitRecord whole = report("A");
  whole.backlight = Milliamps{40};
  add(lot, whole);
  EXPECT_THAT(lot.decide().unproved, IsEmpty());
}

TEST_F(Histories, ARetestOutsideTheLotIsInTheStoryAndNotInTheYield) {
  test("A", Outcome::fail);
  UnitRecord again = report("a");
  again.lot.reset();
  store(again, scratch.path("MI1602K"), std::nullopt);
  std::vector<DamagedFile> damaged;
  EXPECT_EQ(summarise(read_digests(scratch.path(), OtherKinds::pass_over), read_lots(scratch.path(), damaged))
                .at(0)
                .total.units,
            1);
  const UnitStory story = story_of(scratch.path(), "A");
  ASSERT_EQ(story.tests.size(), 2);
  EXPECT_EQ(story.tests[0].lot, "L1");
  EXPECT_EQ(story.tests[1].lot, std::nullopt);
  EXPECT_THAT(defective_in_other_lots(open("L2")), ElementsAre(testing::Pair("a", HasSubstr("L1"))));
  EXPECT_THAT(defective_in_other_lots(lot), IsEmpty());
}

TEST_F(Histories, ACopyIsNeitherUsedNorCountedAndARenamedLotIsFound) {
  test("A", Outcome::fail);
  const fs::path copy = copy_as("L1 - Copy");
  EXPECT_EQ(LotFolder::all_in(scratch.path()).size(), 1);
  EXPECT_EQ(afresh().path(), lot.path());
  EXPECT_EQ(advice().severity, Severity::normal) << "one rejection, and not two";
  EXPECT_THAT([&] { LotFolder::find(scratch.path(), "L1 - Copy"); },
              ThrowsMessage<InputError>(HasSubstr("a copy of")));
  fs::rename(lot.path(), copy.parent_path() / "old");
  EXPECT_THAT(LotFolder::all_in(scratch.path()), IsEmpty());
  EXPECT_TRUE(advice().needs_a_choice);
  fs::remove_all(copy);
  for (const char* known_as : {"L1", "old"})
    EXPECT_EQ(LotFolder::find(scratch.path(), known_as).decide().units.size(), 1);
  EXPECT_THROW(static_cast<void>(open("l1")), InputError);
}

TEST_F(Histories, AFailureThatWentIntoACopyKeepsTheLotFromBeingAccepted) {
  pass_all();
  add(LotFolder{copy_as("L1 - Copy"), lot.delivery(), {}}, report("C", Outcome::fail));
  EXPECT_EQ(afresh().decide().decision, Decision::incomplete);
  EXPECT_THAT(afresh().decide().damaged.at(0).problem, HasSubstr("L1 - Copy"));
}

TEST_F(Histories, NothingIsStoredWhileTheFolderIsGoneOrOlder) {
  test("A");
  const fs::path older = scratch.path("older"), away = scratch.path("away");
  fs::copy(lot.path(), older, fs::copy_options::recursive);
  test("B");
  static_cast<void>(lot.decide());
  fs::rename(lot.path(), away);
  EXPECT_THROW(lot.begin_test("C"), BenchError);
  EXPECT_THROW(test("C", Outcome::fail), BenchError);
  EXPECT_FALSE(fs::exists(lot.path()));
  fs::rename(older, lot.path());
  EXPECT_THROW(test("C", Outcome::fail), BenchError);
  fs::remove_all(lot.path());
  fs::rename(away, lot.path());
  test("C");
  EXPECT_EQ(lot.decide().decision, Decision::accept);
}

TEST_F(Histories, AFailureInAConflictCopyCounts) {
  pass_all();
  const fs::path other = scratch.path("other");
  fs::copy(lot.path(), other, fs::copy_options::recursive);
  const std::string entry = ledger_file(load_json<LedgerEntry>(other / kLedgerEnd).number + 1);
  const fs::path failed = add(LotFolder{other, lot.delivery(), {}}, report("C", Outcome::fail));
  test("B");
  fs::copy(other / entry, lot.path() / (entry + " (conflicted copy)"));
  EXPECT_THAT(lot.decide().damaged.at(0).problem, HasSubstr("the verdict fail"));
  fs::copy(failed, lot.units());
  EXPECT_THAT(lot.decide().damaged, IsEmpty());
  lot.bring_up_to_date("Engineer A");
  fs::remove(lot.path() / (entry + " (conflicted copy)"));
  EXPECT_EQ(afresh().decide().decision, Decision::reject);
  EXPECT_THAT(afresh().decide().damaged, IsEmpty());
}

TEST_F(Histories, PuttingMissingFilesBackHealsIt) {
  pass_all();
  const fs::path away = scratch.path("away");
  fs::rename(lot.path() / "ledger", away);
  fs::remove(lot.path() / kLedgerEnd);
  afresh().record_decision("Engineer A");
  EXPECT_EQ(afresh().decide().decision, Decision::incomplete);
  fs::rename(away, lot.path() / "ledger");
  EXPECT_EQ(afresh().decide().decision, Decision::accept);
}

TEST_F(Histories, AFailureThatCouldNotBeStoredIsNamed) {
  for (const bool lost : {false, true}) {
    lot.begin_test("C");
    lot.end_test("C", lost);
    pass_all();
    EXPECT_EQ(lot.decide().decision, lost ? Decision::incomplete : Decision::accept);
  }
  EXPECT_THAT(lot.decide().damaged.at(0).problem, HasSubstr("\"C\" failed a test"));
  test("C", Outcome::fail);
  EXPECT_THAT(lot.decide().damaged, IsEmpty());
}

TEST_F(Histories, AStrayFolderBlocksNothingAndAnUnreadableLotIsNotForgotten) {
  fs::create_directories(lot.path().parent_path() / "New Folder/units");
  scratch.write("MI1602K/lots/empty/delivery.json", "");
  EXPECT_EQ(LotFolder::all_in(scratch.path()).size(), 1);
  EXPECT_FALSE(advice().needs_a_choice);
  test("A", Outcome::fail);
  write_file(lot.path() / "delivery.json", "");
  EXPECT_TRUE(advice().needs_a_choice);
  EXPECT_FALSE(recommend_for(scratch.path(), "MI1602K", "Bolt", BenchKind::hardware).needs_a_choice);
}

TEST_F(Histories, LotsAreInTheOrderOfTheirOpeningWhateverTheClock) {
  static_cast<void>(open("L0", "1970-01-01"));
  EXPECT_EQ(LotFolder::all_in(scratch.path()).back().delivery().id, "L0");
}

TEST_F(Histories, ARejectedLotGetsADispositionAndItsResubmissionIsLeftOut) {
  EXPECT_THROW(lot.dispose("scrapped", "Engineer A"), InputError);
  test("A", Outcome::fail);
  lot.sign_off("Engineer A");
  lot.dispose("returned", "Engineer A");
  EXPECT_TRUE(afresh().decide().closed());
  EXPECT_THAT(afresh().decide().history.back().in_words(),
              testing::MatchesRegex("Disposition by Engineer A.*returned"));
  Delivery again = lot.delivery();
  again.id = "L2";
  again.resubmits = "L1";
  add(LotFolder::create(scratch.path(), again), report("A", Outcome::fail, "L2"));
  EXPECT_EQ(advice().severity, Severity::normal);
  add(open("L3"), report("A", Outcome::fail, "L3"));
  EXPECT_EQ(advice().severity, Severity::tightened);
}

/// The oracle knows only what each unit was shown to have, and what a person was allowed to take back.
class RandomHistories : public Histories, public testing::WithParamInterface<unsigned> {
 protected:
  struct Shown {
    bool failed = false, scratched = false;
  };

  void act(std::string& serial, Shown& shown) {
    switch (random() % 10) {
      case 0:
        test(serial, Outcome::fail);
        shown.failed = true;
        break;
      case 1:
        record(serial, scratch_mark());
        shown.scratched = true;
        break;
      case 2:
        withdraw(serial, "scratch");
        shown.scratched = false;
        break;
      case 3:
        lot.waive(serial, "the socket");
        shown.failed = false;
        break;
      case 4:
        correct(serial, serial + "x");
        serial += "x";
        break;
      case 5:
        lot.decide().closed() ? lot.reopen("a complaint", "Engineer A") : lot.sign_off("Engineer A");
        break;
      case 6:
        static_cast<void>(copy_as(fmt::format("Copy {}", ++clock)));
        lot.begin_test(serial);  // And then it is killed.
        lot = afresh();
        break;
      default: test(serial, random() % 4 == 0 ? Outcome::skipped : Outcome::pass);
    }
  }

  std::mt19937 random{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(, RandomHistories, testing::Range(1U, 9U));

TEST_P(RandomHistories, ALotIsAcceptedExactlyWhenNothingThatWasShownStands) {
  std::array<std::pair<std::string, Shown>, 3> units{{{"A", {}}, {"B", {}}, {"C", {}}}};
  pass_all();
  for (int step = 0; step < 60; ++step) {
    auto& [serial, shown] = units.at(random() % 2);
    try {
      act(serial, shown);
    } catch (const std::runtime_error&) {
      SUCCEED() << "what is refused changes nothing";
    }
    const bool stands = std::ranges::any_of(
        units, [](const auto& each) { return each.second.failed || each.second.scratched; });
    ASSERT_EQ(lot.decide().decision, stands ? Decision::reject : Decision::accept) << "step " << step;
  }
}

}  // namespace
}  // namespace lcdrig::test

#include "reports/lots/decision.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <future>
#include <set>

#include "decoders/base/error.hpp"
#include "decoders/profiles/catalog.hpp"
#include "decoders/testing/scratch.hpp"
#include "reports/export/lot_csv.hpp"
#include "reports/lots/lot_folder.hpp"
#include "reports/lots/shelf.hpp"
#include "reports/summary/model_summary.hpp"

namespace lcdrig::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Each row is a code letter's n/Ac/Re for AQL 0.25, 0.65 and 1.5, from letter E on.
void expect_table(Severity severity, const std::vector<std::string>& rows) {
  const std::vector<std::uint64_t> ends{50,   90,    150,   280,    500,    1200,
                                        3200, 10000, 35000, 150000, 500000, 9000000};
  for (std::size_t letter = 0; letter < rows.size(); ++letter) {
    for (const std::uint64_t size : {ends[letter] + 1, ends[letter + 1]}) {
      std::string found;
      for (const double aql : {0.25, 0.65, 1.5}) {
        const Plan plan = plan_for(size, aql, severity);
        found += fmt::format("{}/{}/{} ", plan.n, plan.ac, plan.re);
      }
      EXPECT_EQ(
          found,
          replaced(rows[letter], "80/0/1", fmt::format("{}/0/1", std::min<std::uint64_t>(80, size))) + ' ')
          << size;
    }
  }
}

TEST(Sampling, NormalPlans) {
  expect_table(Severity::normal,
               {"50/0/1 20/0/1 8/0/1", "50/0/1 20/0/1 32/1/2", "50/0/1 20/0/1 32/1/2", "50/0/1 80/1/2 50/2/3",
                "50/0/1 80/1/2 80/3/4", "200/1/2 125/2/3 125/5/6", "200/1/2 200/3/4 200/7/8",
                "315/2/3 315/5/6 315/10/11", "500/3/4 500/7/8 500/14/15", "800/5/6 800/10/11 800/21/22",
                "1250/7/8 1250/14/15 800/21/22"});
}

TEST(Sampling, TightenedPlans) {
  expect_table(Severity::tightened,
               {"80/0/1 32/0/1 13/0/1", "80/0/1 32/0/1 50/1/2", "80/0/1 32/0/1 50/1/2",
                "80/0/1 125/1/2 50/1/2", "80/0/1 125/1/2 80/2/3", "315/1/2 125/1/2 125/3/4",
                "315/1/2 200/2/3 200/5/6", "315/1/2 315/3/4 315/8/9", "500/2/3 500/5/6 500/12/13",
                "800/3/4 800/8/9 800/18/19", "1250/5/6 1250/12/13 800/18/19"});
}

TEST(Sampling, ReducedPlans) {
  expect_table(
      Severity::reduced,
      {"20/0/1 8/0/1 3/0/1", "20/0/1 8/0/1 13/0/2", "20/0/1 8/0/1 13/0/2", "20/0/1 32/0/2 20/1/3",
       "20/0/1 32/0/2 32/1/4", "80/0/2 50/1/3 50/2/5", "80/0/2 80/1/4 80/3/6", "125/1/3 125/2/5 125/5/8",
       "200/1/4 200/3/6 200/7/10", "315/2/5 315/5/8 315/10/13", "500/3/6 500/7/10 315/10/13"});
}

TEST(Sampling, ASmallLotIsInspectedWholeAndAModelWithoutAqlsNeedsThem) {
  const Catalog catalog;
  EXPECT_EQ(plan_for(5, 0.25, Severity::normal), (Plan{0.25, 5, 0, 1}));
  EXPECT_THROW(sampling_for(catalog.model("DM-LCD2004-440"), 100, Severity::normal, ""), InputError);
  EXPECT_THROW(sampling_for(catalog.model("DM-LCD2004-440"), 100, Severity::normal, "major=0.7"), InputError);
  const Sampling given = sampling_for(catalog.model("DM-LCD2004-440"), 1000, Severity::normal, "major=1.0");
  EXPECT_EQ(given.plans.at(DefectClass::major), (Plan{1.0, 80, 2, 3}));
  EXPECT_THAT(given.notes, Contains(HasSubstr("not checked")));
}

TEST(Sampling, SwitchingRules) {
  // A letter a lot: normal, tightened or reduced, and a capital if it was rejected.
  const auto after = [](std::string_view lots) {
    std::vector<PastLot> history;
    for (const char lot : lots)
      history.push_back(
          {static_cast<Severity>(std::string_view{"ntr"}.find(static_cast<char>(lot | 0x20))), lot >= 'a'});
    return recommend(history);
  };
  EXPECT_EQ(after("").severity, Severity::normal);
  EXPECT_EQ(after("NnnnnN").severity, Severity::normal);
  EXPECT_EQ(after("NnnnN").severity, Severity::tightened);
  EXPECT_EQ(after("NNtTtttt").severity, Severity::tightened);
  EXPECT_EQ(after("NNttttt").severity, Severity::normal);
  EXPECT_EQ(after("NNnnnnn").severity, Severity::tightened) << "lots under a milder plan earn nothing";
  EXPECT_EQ(after("NNtttntt").severity, Severity::tightened);
  EXPECT_EQ(after("NNtttttN").severity, Severity::normal);
  EXPECT_TRUE(after("NNTTtTTT").needs_a_choice);
  EXPECT_THAT(after("nnnnnnnnnn").reason, HasSubstr("with approval"));
  EXPECT_EQ(after("nnnnnnnnnn").severity, Severity::normal);
  EXPECT_EQ(after("nr").severity, Severity::normal) << "it was not earned, so it held for one lot";
  EXPECT_EQ(after("NRN").severity, Severity::tightened);
  EXPECT_EQ(after("nnnnnnnnnnrr").severity, Severity::reduced);
  EXPECT_EQ(after("nnnnnnnnnnrR").severity, Severity::normal);
  std::vector<PastLot> earned(10, {Severity::normal, true});
  earned.push_back({Severity::reduced, true, true});
  EXPECT_THAT(recommend(earned).reason, HasSubstr("between Ac and Re"));
}

TEST(Sampling, OtherLevels) {
  EXPECT_EQ(plan_for(1000, 1.5, Severity::normal, Level::one), (Plan{1.5, 32, 1, 2}));
  EXPECT_EQ(plan_for(1000, 1.5, Severity::normal, Level::three), (Plan{1.5, 125, 5, 6}));
  EXPECT_EQ(plan_for(1000, 1.5, Severity::normal, Level::s2), (Plan{1.5, 8, 0, 1}));
  EXPECT_EQ(plan_for(600000, 0.25, Severity::normal, Level::three), (Plan{0.25, 2000, 10, 11}));
}

class Lot : public testing::Test {
 protected:
  /// A lot of 300 has samples of 50, 80 and 50, with Ac 0, 1 and 2.
  LotFolder open(const std::string& id, Severity severity = Severity::normal, std::uint64_t size = 300) {
    const Model& model = catalog.model("MI1602K");
    return LotFolder::create(scratch.path(),
                             {id, "Acme", "PO", fmt::format("2026-01-01T{:09}", ++clock), BenchKind::hardware,
                              sampling_for(model, size, severity, ""), model.quality});
  }

  UnitRecord report(const LotFolder& folder, const std::string& serial,
                    const std::string& failed_check = {}) {
    UnitRecord record{failed_check.empty() ? Verdict::pass : Verdict::fail, "MI1602K", serial};
    record.started = fmt::format("2026-01-01T{:09}", ++clock);
    record.bench.kind = BenchKind::hardware;
    record.lot = LotEntry{folder.delivery().id, "Acme", "PO", {}};
    record.checks = {{failed_check.empty() ? "Pins.NoneIsOpen" : failed_check,
                      failed_check.empty() ? Outcome::pass : Outcome::fail, 1, 1}};
    return record;
  }

  static void add(const LotFolder& folder, UnitRecord record) { store(record, folder.units(), std::nullopt); }
  void add(const std::string& serial, const std::string& failed_check = {}) {
    add(lot, report(lot, serial, failed_check));
  }
  void add_good(int count) {
    while (count-- > 0) add(fmt::format("G{}", clock));
  }

  Scratch scratch;
  Catalog catalog;
  int clock = 0;
  LotFolder lot = open("L1");
};

TEST_F(Lot, IsAcceptedOnlyWithTheWholeSampleAndCountsWithinAc) {
  add("A", "Supply.CurrentBelowMaximum");
  add_good(78);
  EXPECT_EQ(lot.decide().decision, Decision::incomplete);
  EXPECT_FALSE(lot.decide().certain);
  add_good(1);
  const LotRecord record = lot.decide();
  EXPECT_EQ(record.decision, Decision::accept);
  EXPECT_EQ(record.classes.at(DefectClass::major).defective, 1);
  EXPECT_THAT(record.notes, Contains(HasSubstr("no operator")));
}

TEST_F(Lot, ItsOutcomeIsKnownAsSoonAsItIsCertain) {
  add_good(79);
  EXPECT_EQ(lot.decide().certain, Decision::accept);
  const LotFolder other = open("L2");
  add(other, report(other, "A", "Pins.NoneIsOpen"));
  EXPECT_EQ(other.decide().decision, Decision::reject);
}

TEST_F(Lot, EachClassCountsItsOwnFirstUnits) {
  add_good(50);
  UnitRecord scratched = report(lot, "S", "cosmetic.scratch");
  scratched.cosmetics = {{"scratch", DefectClass::minor}};
  add(lot, scratched);
  add("C", "Pins.NoneIsOpen");
  const LotRecord record = lot.decide();
  EXPECT_EQ(record.unit("S")->counted_as, std::nullopt);
  EXPECT_THAT(to_csv(record), HasSubstr("minor, in no sample"));
  EXPECT_EQ(record.unit("C")->counted_as, DefectClass::major)
      << "past the critical sample, it must still weigh";
  EXPECT_EQ(record.classes.at(DefectClass::critical).decision, Decision::accept);
}

TEST_F(Lot, AUnitFromASlowerBenchPushesNoneOutOfItsSample) {
  const auto store_next = [&](UnitRecord record) {
    record.lot = LotEntry{"L1", "Acme", "PO", {}, lot.decide().next_sequence()};
    add(lot, record);
  };
  add_good(49);
  const UnitRecord started_first = report(lot, "slow");
  store_next(report(lot, "bad", "Pins.NoneIsOpen"));
  EXPECT_EQ(lot.decide().decision, Decision::reject);
  store_next(started_first);
  EXPECT_EQ(lot.decide().decision, Decision::reject);
}

TEST_F(Lot, DefectsHaveTheClassesOfTheDatasheet) {
  for (const auto* model : {"MI1602K", "MI2004A"}) {
    const Quality& quality = catalog.model(model).quality;
    EXPECT_EQ(quality.class_of("Supply.NoShortCircuit"), DefectClass::critical);
    EXPECT_EQ(quality.class_of("Pins.SupplyIsConnected"), DefectClass::critical);
    EXPECT_EQ(quality.class_of("Pins.ContactIsSteady"), DefectClass::major);
  }
}

TEST_F(Lot, ItsDecisionSaysWhatTheBenchCouldNotMeasure) {
  UnitRecord measured = report(lot, "A");
  measured.idd = Milliamps{1.2};
  add(lot, measured);
  EXPECT_THAT(lot.decide().notes, Not(Contains(HasSubstr("could not"))));
  add("B");
  EXPECT_THAT(lot.decide().notes,
              Contains(HasSubstr("1 of 2 units passed on a bench that could not measure")));
}

TEST_F(Lot, ARetestNeverClearsAUnitWithoutAWaiver) {
  add("A", "Pins.NoneIsOpen");
  EXPECT_THROW(lot.waive("A", "too soon"), InputError);
  add("A");
  EXPECT_EQ(lot.decide().decision, Decision::reject);
  EXPECT_EQ(lot.decide().units.at(0).attempts.size(), 2);
  lot.waive("A", "bent socket pin");
  EXPECT_EQ(lot.decide().decision, Decision::incomplete);
  EXPECT_THAT(lot.decide().notes, Contains(HasSubstr("waiver")));
  add("A", "Pins.NoneIsOpen");
  add("A");
  EXPECT_EQ(lot.decide().decision, Decision::reject) << "the waiver covers only the failures before it";
}

TEST_F(Lot, ABenchErrorIsNoUnit) {
  UnitRecord broken = report(lot, "A", "Pins.NoneIsOpen");
  broken.verdict = Verdict::error;
  add(lot, broken);
  EXPECT_THAT(lot.decide().units, IsEmpty());
  EXPECT_EQ(lot.decide().bench_errors.size(), 1);
  EXPECT_THAT(lot.decide().notes, Contains(HasSubstr("without a verdict")));
  add("A");
  EXPECT_THAT(lot.decide().notes, Not(Contains(HasSubstr("without a verdict"))));
}

TEST_F(Lot, WhatIsDamagedOrDoesNotBelongIsNamedAndPreventsAcceptance) {
  add_good(80);
  std::vector<UnitRecord> strangers(5, report(lot, "X"));
  strangers[0].bench.kind = BenchKind::simulated;
  strangers[1].model = "RG2004";
  strangers[2].lot.reset();
  strangers[3].filter = "Pins.*";
  strangers[4].checks[0].outcome = Outcome::fail;
  std::vector<std::string> files{"", to_json(report(lot, "X")).substr(0, 300), to_json(lot.delivery())};
  for (const UnitRecord& stranger : strangers) files.push_back(to_json(stranger));
  for (const std::string& content : files) {
    scratch.write("MI1602K/lots/L1/units/odd.json", content);
    const LotRecord record = lot.decide();
    EXPECT_EQ(record.decision, Decision::incomplete) << content;
    EXPECT_THAT(record.reason, HasSubstr("odd.json"));
  }
  std::filesystem::remove(lot.units() / "odd.json");
  EXPECT_EQ(lot.decide().decision, Decision::accept);
}

TEST_F(Lot, BenchesThatShareItNeverGetTheSameNumber) {
  const auto claim = [&] {
    std::vector<std::string> numbers(20);
    for (std::string& number : numbers) number = LotFolder::find(scratch.path(), "L1").claim_number({});
    return numbers;
  };
  auto other = std::async(std::launch::async, claim);
  const auto mine = claim();
  std::set<std::string> numbers{mine.begin(), mine.end()};
  for (const std::string& number : other.get()) numbers.insert(number);
  EXPECT_EQ(numbers.size(), 40);
}

TEST_F(Lot, TheSuppliersHistoryGivesTheSeverity) {
  add("A", "Pins.NoneIsOpen");
  EXPECT_EQ(recommend_for(scratch.path(), "MI1602K", "ACME", BenchKind::hardware).severity, Severity::normal);
  const LotFolder second = open("L2");
  add(second, report(second, "A", "Pins.NoneIsOpen"));
  EXPECT_EQ(recommend_for(scratch.path(), "MI1602K", "ACME", BenchKind::hardware).severity,
            Severity::tightened);
  EXPECT_EQ(recommend_for(scratch.path(), "MI1602K", "Other", BenchKind::hardware).severity,
            Severity::normal);
  EXPECT_THROW(open("L2"), InputError);
}

TEST_F(Lot, ADamagedLotInTheHistoryLeavesTheSeverityToBeChosen) {
  scratch.write("MI1602K/lots/L1/units/cut.json", "{");
  const Recommendation advice = recommend_for(scratch.path(), "MI1602K", "Acme", BenchKind::hardware);
  EXPECT_TRUE(advice.needs_a_choice);
  EXPECT_THAT(advice.reason, HasSubstr("cut.json"));
}

TEST_F(Lot, TheSummaryCountsASoakAndACopiedReportOnce) {
  for (const auto* soak : {"", "", "12:00", "12:00", "13:00"}) {
    UnitRecord record = report(lot, "");
    record.soak = soak;
    add(lot, record);
    add(lot, record);
  }
  EXPECT_EQ(summarise(read_digests(scratch.path(), OtherKinds::pass_over)).at(0).total.units, 4);
}

TEST_F(Lot, ItsCsvKeepsTextAsText) {
  add("=cmd|' /C calc'!A0");
  add("a,\"b\"\n漢");
  const std::string csv = to_csv(lot.decide());
  EXPECT_THAT(csv, HasSubstr(",\"'=cmd|' /C calc'!A0\","));
  EXPECT_THAT(csv, HasSubstr(",\"a,\"\"b\"\"\\x0a漢\","));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 3);
}

TEST_F(Lot, TheSummaryFlagsALotThatHasMovedAndNoOther) {
  for (const auto& [id, data_time] : {std::pair{"A", 37.0}, {"B", 37.0}, {"C", 41.0}, {"D", 41.0}}) {
    const LotFolder folder = open(id);
    for (int i = 0; i < 20; ++i) {
      UnitRecord record = report(folder, std::to_string(i), i == 0 ? "Pins.NoneIsOpen" : "");
      const double slowness = 0.9 + (((i * 7) + clock) % 20 / 100.0);
      record.oscillator = Kilohertz{270 / slowness};
      record.execution = {{Operation::ddram_address, Micros{37 * slowness}},
                          {Operation::write_data, Micros{data_time * slowness}}};
      if (i == 0) record.diagnosis = {{"open", {Signal::db3}, {12}}};
      add(folder, record);
    }
  }
  UnitRecord simulated = report(lot, "V");
  simulated.bench.kind = BenchKind::simulated;
  add(lot, simulated);
  const auto summaries = summarise(read_digests(scratch.path(), OtherKinds::pass_over));
  ASSERT_EQ(summaries.size(), 2);
  const ModelSummary& summary = summaries.back();
  EXPECT_THAT(summary.damaged, IsEmpty());
  EXPECT_EQ(summary.total.yield(), 0.95);
  EXPECT_THAT(summary.failures_by_pin, ElementsAre(testing::FieldsAre("pin 12 (DB3)", 4)));
  EXPECT_THAT(summary.lots.at(1).moved, IsEmpty());
  EXPECT_THAT(summary.lots.at(2).moved, Contains(Figure::data_ratio));
  EXPECT_THAT(summary.lots.at(3).moved, Contains(Figure::data_ratio));
}

}  // namespace
}  // namespace lcdrig::test

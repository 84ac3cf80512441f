#include <fmt/core.h>
#include <gmock/gmock.h>

#include "decoders/base/files.hpp"
#include "decoders/profiles/catalog.hpp"
#include "decoders/testing/scratch.hpp"
#include "reports/html/charts.hpp"
#include "reports/html/links.hpp"
#include "reports/html/pages.hpp"
#include "reports/html/stored_pages.hpp"
#include "reports/lots/lot_folder.hpp"
#include "reports/summary/causes.hpp"

namespace lcdrig::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class LotPages : public testing::Test {
 protected:
  /// A lot of two, which one defective unit rejects.
  LotFolder open(const std::string& id, const std::string& supplier = "Acme") {
    const Model& model = catalog.model("MI1602K");
    Delivery delivery{id,
                      supplier,
                      "PO",
                      fmt::format("2026-03-{:02}T08:00:00.000Z", ++day),
                      BenchKind::hardware,
                      sampling_for(model, 2, Severity::normal, ""),
                      model.quality};
    delivery.date_code = "2609";
    delivery.batch = "B-17";
    delivery.opened_by = "Storekeeper";
    return LotFolder::create(scratch.path(), delivery);
  }

  UnitRecord report(const LotFolder& lot, const std::string& serial, const std::string& failed_check = {}) {
    const bool good = failed_check.empty();
    UnitRecord record{good ? Verdict::pass : Verdict::fail, "MI1602K", serial};
    record.started = fmt::format("2026-03-{:02}T09:{:02}:00.000Z", day, ++minute);
    record.bench.kind = BenchKind::hardware;
    record.lot =
        LotEntry{.id = lot.delivery().id, .supplier = lot.delivery().supplier, .inspector = "Inspector A"};
    record.checks = {{good ? "Pins.NoneIsOpen" : failed_check, good ? Outcome::pass : Outcome::fail, 1, 1}};
    record.checks.front().message = "as found";
    record.oscillator = Kilohertz{270};
    record.idd = Milliamps{1.2};
    return record;
  }

  static std::filesystem::path add(const LotFolder& lot, UnitRecord record) {
    return lot.store(record, std::nullopt);
  }
  std::filesystem::path add(const LotFolder& lot, const std::string& serial,
                            const std::string& failed_check = {}) {
    return add(lot, report(lot, serial, failed_check));
  }

  static std::string page_of(const LotFolder& lot) {
    write_lot_pages(lot.path(), lot.decide());
    return slurp(lot.path() / kDecisionPage);
  }

  [[nodiscard]] ModelSummary summary() const {
    Digests reports = read_digests(scratch.path(), OtherKinds::pass_over);
    const std::vector<StoredLot> lots = read_lots(scratch.path(), reports.damaged);
    return summarise(reports, lots).at(0);
  }

  Scratch scratch;
  Catalog catalog;
  int day = 0, minute = 0;
};

TEST_F(LotPages, ADecisionSaysWhoDidWhatAndKeepsEarlierDecisions) {
  const LotFolder lot = open("L1");
  add(lot, "A", "Pins.NoneIsOpen");
  add(lot, "B");
  lot.record_decision("Engineer B");
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr(">REJECT</p>"), HasSubstr("not yet: the lot is open")));
  lot.sign_off("Manager C");
  lot.reopen("the socket was worn", "Manager D");
  add(lot, "A");
  lot.waive("A", "a bent contact", "Engineer E");
  lot.record_decision("Engineer F");
  lot.sign_off("Manager G");
  EXPECT_THAT(
      page_of(lot),
      AllOf(HasSubstr(">ACCEPT</p>"), HasSubstr("2026-03-01 08:00 UTC, by Storekeeper"),
            HasSubstr("2026-03-01 09:01 UTC to 2026-03-01 09:03 UTC"), HasSubstr("<dd>2609</dd>"),
            HasSubstr("<dd>B-17</dd>"), HasSubstr(">reject</td><td class=\"plain\">Engineer B<"),
            HasSubstr(">Manager C<"), HasSubstr(">Manager D</td><td class=\"plain\">the socket was worn<"),
            HasSubstr(">a bent contact</td><td class=\"plain\">Engineer E<"), HasSubstr("UTC, by Engineer F"),
            HasSubstr("UTC, by Manager G"), HasSubstr("<span>Inspector A</span>Name"),
            HasSubstr("<span>Manager G</span>Name")));
}

TEST_F(LotPages, ARemovedReportIsNamedAndTheSummarySaysSo) {
  const LotFolder lot = open("L1");
  add(lot, "A");
  const std::filesystem::path file = add(lot, "B");
  lot.sign_off("Manager C");
  EXPECT_THAT(page_of(lot), Not(HasSubstr("DAMAGED")));
  EXPECT_THAT(to_html(summary()), Not(HasSubstr("DAMAGED")));
  std::filesystem::remove(file);
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr("DAMAGED"), HasSubstr(file.filename().native()),
                                  HasSubstr("no longer give the decision that was signed off")));
  EXPECT_THAT(to_html(summary()), HasSubstr("1 file missing, edited or unreadable"));
  EXPECT_EQ(summary().lots.at(0).standing->decision, Decision::incomplete);
}

TEST_F(LotPages, AWaivedUnitCountsAsPassedEverywhereUntilItFailsAgain) {
  const LotFolder lot = open("L1");
  add(lot, "sn1", "Pins.NoneIsOpen");
  add(lot, "SN1");
  add(lot, "B");
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr("1 of 2 units passed<"), HasSubstr("Causes of failure")));
  EXPECT_EQ(summary().total.yield(), 0.5);

  lot.waive("sn1", "a bent contact", "Engineer E");
  const ModelSummary waived = summary();
  for (const std::string& page : {page_of(lot), to_html(waived)}) {
    EXPECT_THAT(page, AllOf(HasSubstr("2 of 2 units passed, 1 of them by a waiver"),
                            Not(HasSubstr("Causes of failure"))));
  }
  for (const Group& group : {waived.total, waived.lots.at(0), waived.suppliers.at(0)}) {
    EXPECT_EQ(group.passed, 2);
    EXPECT_EQ(group.waived, 1);
  }

  add(lot, "sn1", "Supply.CurrentBelowMaximum");
  add(lot, "sn1");
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr("1 of 2 units passed<"), HasSubstr("it failed again")));
  EXPECT_EQ(summary().total.waived, 0);
  EXPECT_EQ(summary().causes.at(0).text, "The supply current is too high");
}

TEST_F(LotPages, TheSummaryHasEachLotsDateAndDecisionAndATrendForEachSupplier) {
  for (const auto& [id, supplier, fault] : {std::array{"L1", "Acme", ""},
                                            {"L2", "ACME", "Ram.EveryAddressHasItsOwnCell"},
                                            {"L3", "Other", "March.Up/00"}}) {
    const LotFolder lot = open(id, supplier);
    add(lot, "A", fault);
    add(lot, "B");
    lot.record_decision("Engineer B");
  }
  open("L4");
  const ModelSummary found = summary();
  ASSERT_EQ(found.lots.size(), 4);
  EXPECT_EQ(found.lots[1].standing->decision, Decision::reject);
  EXPECT_NE(found.lots[1].standing->decided, "");
  EXPECT_EQ(found.lots[3].standing->decided, "");
  EXPECT_THAT(causes_in_words(found), testing::ElementsAre(testing::FieldsAre("The memory is faulty", 2)));
  EXPECT_THAT(to_html(found),
              AllOf(HasSubstr(">2026-03-02</td>"), HasSubstr("Acme: 3 lots, 1 accepted, 1 rejected"),
                    HasSubstr("Other: 1 lot, 0 accepted, 1 rejected"), HasSubstr(">1 of 2</text>"),
                    Not(HasSubstr("March."))));
  EXPECT_EQ(to_html(from_json<ModelSummary>(to_json(found), "")), to_html(found));
}

TEST_F(LotPages, EachTestHasAPageThatItsLotLeadsTo) {
  const LotFolder lot = open("L1");
  UnitRecord labelled = report(lot, "A");
  labelled.lot->date_code = "2611";
  labelled.lot->batch = "B-18";
  const std::string first = add(lot, labelled).stem();
  const std::string second = add(lot, "B", "ClearDisplay.LeavesCgram/8bit").stem();
  EXPECT_THAT(to_html(lot.decide()), Not(HasSubstr("<a ")));
  EXPECT_THAT(to_html(lot.decide(), Links{lot.path(), scratch.path("elsewhere/lot.html")}),
              HasSubstr("href=\"../MI1602K/lots/L1/units/" + first + ".json\""));
  EXPECT_THAT(
      page_of(lot),
      AllOf(HasSubstr("href=\"units/" + first + ".html\""), HasSubstr("href=\"units/" + second + ".html\""),
            HasSubstr("<th>Batch</th>"), HasSubstr("The Clear instruction works wrongly: as found"),
            Not(HasSubstr("ClearDisplay."))));
  EXPECT_THAT(slurp(lot.units() / (first + ".html")),
              AllOf(HasSubstr("Inspector A"), HasSubstr(">2611<"), HasSubstr(">B-18<")));
  EXPECT_THAT(slurp(lot.units() / (second + ".html")), AllOf(HasSubstr(">2609<"), HasSubstr(">B-17<")));
}

TEST_F(LotPages, HistogramsShowTheLimitsThatTheUnitsWereHeldTo) {
  const LotFolder lot = open("L1");
  add(lot, "A");
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr(">min 190<"), HasSubstr(">max 350<"), HasSubstr(">max 1.4<")));
  UnitRecord strict = report(lot, "B");
  strict.checks.front().id = "Supply.CurrentBelowMaximum";
  strict.checks.front().measurement = Measurement{1.2, 0.01, 1.3, Bound::max, Unit::milliamps, "the lab"};
  const std::filesystem::path file = add(lot, strict);
  EXPECT_THAT(page_of(lot), AllOf(HasSubstr(">max 1.3<"), Not(HasSubstr(">max 1.4<"))));
  EXPECT_EQ(limits_of("a model of the lab's", file).at(Figure::idd).max, 1.3);
  EXPECT_TRUE(limits_of("a model of the lab's", std::nullopt).empty());
}

TEST_F(LotPages, PeoplesTextStaysText) {
  const std::string hostile = "</style><script>\"'&";
  const LotFolder lot = open(hostile, hostile);
  UnitRecord record = report(lot, hostile, "cosmetic." + hostile);
  record.cosmetics = {{hostile}};
  record.lot->inspector = record.lot->date_code = record.lot->batch = record.lot->retest_reason = hostile;
  const std::filesystem::path file = add(lot, record);
  UnitRecord retest = report(lot, hostile);
  retest.looked = true;
  add(lot, retest);
  add(lot, "B");
  lot.waive(hostile, hostile, hostile);
  lot.sign_off(hostile);
  lot.reopen(hostile, hostile);
  for (const std::string& page : {page_of(lot), to_html(summary()), to_html(load_json<UnitRecord>(file))}) {
    EXPECT_THAT(page, AllOf(HasSubstr("&lt;script&gt;"), Not(HasSubstr("<script"))));
    EXPECT_EQ(page.find("</style>"), page.rfind("</style>"));
  }
}

TEST(PageLinks, LeadOnlyToFilesThatExistAndAreNeverScripts) {
  const Scratch scratch;
  scratch.write("a #b/javascript:x", "");
  const std::string folder = scratch.path("a #b");
  EXPECT_EQ((Links{folder, folder + "/page.html"}.to("javascript:x")), "javascript%3Ax");
  EXPECT_EQ((Links{folder, scratch.path("page.html")}.to("javascript:x")), "a%20%23b/javascript%3Ax");
  EXPECT_THAT((Links{folder, "-"}.to("javascript:x")), testing::StartsWith("file:///"));
  EXPECT_EQ((Links{folder, "-"}.to("absent")), "");
}

TEST(Histogram, ABarPastTheLimitStandsBeyondItsLine) {
  const auto bar_is_beyond = [](double value) {
    const std::string svg = histogram(Distribution::of({value}), {.max = 1.4}, "current").markup();
    const double bar = std::stod(svg.substr(svg.find("<rect x=\"") + 9));
    return bar > std::stod(svg.substr(svg.rfind("d=\"M", svg.find("stroke-dasharray")) + 4));
  };
  EXPECT_FALSE(bar_is_beyond(1.2));
  EXPECT_TRUE(bar_is_beyond(1.6));
}

TEST(Causes, AreInWords) {
  EXPECT_EQ(cause_in_words("Pins.NoneIsOpen"), "A pin is open");
  EXPECT_EQ(cause_in_words("cosmetic.scratch"), "Seen by the inspector: scratch");
  EXPECT_EQ(cause_in_words("Lab.HoldsItsLogo/4bit"), "Fails the check “lab holds its logo”");
  EXPECT_EQ(reason_in_words("DB3 (pin 12) is open", {"Pins.NoneIsOpen"}), "DB3 (pin 12) is open");
}

}  // namespace
}  // namespace lcdrig::test

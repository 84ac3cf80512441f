#include "decoders/profiles/catalog.hpp"

#include <gmock/gmock.h>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/testing/scratch.hpp"

namespace lcdrig::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string refusal(std::string_view from, std::string_view to,
                    const std::string& profile = "models/MI1602K.json") {
  const Scratch scratch;
  scratch.write("mine.json", replaced(slurp(data_directory() / "profiles" / profile), from, to));
  try {
    return "accepted " + Catalog{{scratch.path()}}.models().back().name;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Catalog, ClassesFaultsOfTheGlass) {
  const Catalog catalog;
  for (const Model& model : catalog.models()) {
    const bool has_critical = model.quality.aql.contains(DefectClass::critical);
    EXPECT_EQ(model.quality.class_of("Glass.AllDotsOn"),
              has_critical ? DefectClass::critical : DefectClass::major);
    EXPECT_EQ(model.quality.class_of("Glass.EvenContrast"), DefectClass::major) << model.name;
    EXPECT_EQ(model.quality.class_of("Glass.Crosstalk"), DefectClass::major) << model.name;
  }
}

TEST(Catalog, AssumesABacklightsMaximumOnlyWhereNoneIsStated) {
  const Catalog catalog;
  const auto most = [&](std::string_view model) {
    return catalog.model(model).backlights.front().current.max.value_or(Limit<Milliamps>{});
  };
  EXPECT_EQ(most("MI4002G").value, Milliamps{680});
  EXPECT_EQ(most("MI4002G").basis, Basis::assumed);
  EXPECT_EQ(most("DM-LCD2004-440").value, Milliamps{216});
  EXPECT_EQ(most("DM-LCD2004-440").basis, Basis::stated);
}

TEST(Catalog, KnowsTheTrapsInTheDatasheets) {
  const Catalog catalog;
  EXPECT_EQ(catalog.model("mi1602k").where(Signal::db3), "DB3 (pin 12)");
  EXPECT_EQ(catalog.model("MI1602K").pin("VSS"), 3);
  EXPECT_EQ(catalog.model("MI2004A").where(Signal::db3), "DB3 (pin 10)");
  EXPECT_EQ(catalog.controller_of(catalog.model("MI4002G")).execution[Duty::data].value, 43us);
  EXPECT_FALSE(catalog.model("RG2004").promises_four_bit);
  EXPECT_THAT(catalog.controller_of(catalog.model("RG2004")).timing[Interval::enable_cycle].citation(),
              HasSubstr("inherited"));
  EXPECT_TRUE(catalog.model("DM-LCD2004-440").idd.min);
  EXPECT_TRUE(catalog.model("DM-LCD2004-440").quality.aql.empty());
  EXPECT_EQ(catalog.controller("ST7066U").oscillator.value().slowest.basis, Basis::assumed);
}

TEST(Catalog, TheLimitIsTheSlowestOscillatorsTime) {
  const Catalog catalog;
  EXPECT_EQ(catalog.controller("ST7066U").slowest(Duty::clear), 2160us);
  EXPECT_EQ(catalog.controller("OLED").slowest(Duty::clear), 2ms);
}

TEST(Catalog, HasAGenericModelOfEverySize) {
  const Catalog catalog;
  EXPECT_EQ(catalog.model("Generic-20X4").name, "generic-20x4");
  EXPECT_THAT(catalog.model("generic-20x4").geometry.row_addresses, testing::ElementsAre(0, 64, 20, 84));
  EXPECT_EQ(catalog.model("generic-16x1-split").geometry.right_half, 0x40);
  EXPECT_THROW(static_cast<void>(catalog.model("generic-16x3")), InputError);
}

TEST(Catalog, AnUnknownControllerHasTheLoosestLimitsOfTheLcdOnes) {
  const Controller unknown = Catalog{}.controller("unknown");
  EXPECT_EQ(unknown.timing[Interval::enable_cycle].value, 1200ns);
  EXPECT_EQ(unknown.timing[Interval::enable_pulse_width].value, 230ns);
  EXPECT_EQ(unknown.timing[Interval::read_data_delay].value, 160ns);
  EXPECT_EQ(unknown.timing[Interval::read_data_hold].value, 5ns);
  EXPECT_EQ(unknown.execution[Duty::data].value, 43us);
  EXPECT_EQ(refusal("\"ST7066U\"", "\"unknown\""), "accepted MI1602K");
}

TEST(Catalog, ANewModelIsANewFile) { EXPECT_EQ(refusal("\"MI1602K\"", "\"MINE\""), "accepted MINE"); }

TEST(Catalog, AMalformedProfileIsRefusedWithFileFieldAndChoices) {
  EXPECT_THAT(refusal("\"ST7066U\"", "\"ST9\""),
              AllOf(HasSubstr("mine.json: field controller"), HasSubstr("HD44780U")));
  EXPECT_THAT(refusal("\"minor\"}", "\"tiny\"}"),
              AllOf(HasSubstr("quality.cosmetics[11].class"), HasSubstr("critical, major, minor")));
  EXPECT_THAT(refusal("\"notes\"", "\"note\""),
              AllOf(HasSubstr("field note: is unknown"), HasSubstr("notes")));
  EXPECT_THAT(refusal("\"columns\": 16", "\"columns\": \"16\""),
              HasSubstr("field geometry.columns: must be a whole number"));
  EXPECT_THAT(refusal("[0, 64]", "[0, 100]"), HasSubstr("geometry.row_addresses"));
  EXPECT_THAT(refusal("\"DB3\"", "\"DB2\""), HasSubstr("field pins: must name DB2 once"));
  EXPECT_THAT(refusal("model/1", "model/2"), HasSubstr("newer"));
  EXPECT_THAT(refusal("lcdrig.model", "lcdrig.unit"), HasSubstr("of kind \"unit\""));
  EXPECT_THAT(refusal("\"revision\":", "\"revision\""),
              AllOf(HasSubstr("not valid JSON"), HasSubstr("line 4")));
  EXPECT_THAT(refusal("[0, 64]", std::string(100000, '[')), HasSubstr("nested"));
  EXPECT_THAT(refusal("\"revision\":", "\"revision\": 7, \"revision\":"),
              HasSubstr("field revision: is given twice"));
  EXPECT_THAT(refusal("{", "\xFF\xFE{"), HasSubstr("UTF-16"));
  EXPECT_THAT(refusal("\"ms\"", "\"s\"", "controllers/OLED.json"),
              AllOf(HasSubstr("execution.clear.unit"), HasSubstr("ns, us, ms")));
  EXPECT_THAT(refusal("\"folds\"", "\"stale\"", "controllers/OLED.json"), HasSubstr("folds, snaps, kept"));
}

}  // namespace
}  // namespace lcdrig::test

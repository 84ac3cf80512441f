#include "reports/lots/label.hpp"

#include <gmock/gmock.h>

#include "decoders/base/error.hpp"
#include "reports/lots/serial_list.hpp"
#include "reports/lots/supplier.hpp"

namespace lcdrig::test {
namespace {

using testing::FieldsAre;

TEST(Label, SpellingsOfOneSerialAreOneUnit) {
  for (const char* spelling : {"sn-1", "Sn-1", "\uFEFFSN-1", "SN\u200B-1", "SN-1\u200E", "SN\u00AD-1",
                               "SN-1\uFE0F", " SN - 1\u00A0", "\x02SN-1\x03", "SN-1\x1d", "\x1b[ASN-1",
                               "SN\u20131", "ＳＮ－１", "]C0SN-1", "(21)SN-1", "SN-1\u3164"}) {
    EXPECT_TRUE(same_serial(spelling, "SN-1")) << spelling;
    EXPECT_TRUE(same_serial(read_label(spelling).serial, "SN-1")) << spelling;
  }
  EXPECT_TRUE(same_serial("\u00C41", "a\u03081"));
  EXPECT_TRUE(same_serial("Ж1", "ж1"));
  EXPECT_TRUE(same_serial("\u0410\u04121", "AB1")) << "Cyrillic capitals";
  for (const char* other : {"SN-2", "SN-01", "SN1", "SN-1.", "ŠN-1"})
    EXPECT_FALSE(same_serial(other, "SN-1")) << other;
}

TEST(Label, ADistributorsIsTakenApart) {
  for (const char* scan : {"[)>\x1e"
                           "06\x1dP42\x1d"
                           "1TB7\x1d"
                           "9D2609\x1dSN1\x1e\x04",
                           ">[)>06<GS>SN1<GS>10D2609<GS>1TB7<RS><EOT>"})
    EXPECT_THAT(read_label(scan), FieldsAre("N1", "2609", "B7")) << scan;
  for (const char* bag : {"[)>\x1e"
                          "06\x1dP42\x1d"
                          "1TB7\x1dQ100\x1e\x04",
                          "[)>06P421TB7SN1"})
    EXPECT_THAT([&] { read_label(bag); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("no serial")));
}

TEST(Label, AWrongCheckDigitIsRefused) {
  EXPECT_EQ(read_label("(01)09501101530003(21)S1").serial, "S1");
  EXPECT_THROW(read_label("(01)09501101530004(21)S1"), InputError);
}

TEST(Label, AListMayBeACsvWithAHeading) {
  const auto serials = [](const char* text) {
    std::vector<std::string> list;
    for (const Label& label : read_serial_list(text)) list.push_back(label.serial);
    return list;
  };
  EXPECT_THAT(serials("A,1\r\nB\n"), testing::ElementsAre("A,1", "B"));
  EXPECT_THAT(serials("Packing list\nSerial No.\nA,1\n"), testing::ElementsAre("A,1"));
  EXPECT_THAT(serials("Box;\"S/N\";Note\n1;\"A;\"\"1\";x\n2\n3;B\n"), testing::ElementsAre("A;\"1", "B"));
  EXPECT_THROW(read_serial_list("serial\n"), InputError);
}

TEST(Label, KeepsWhatCanBeSeenAndRefusesWhatIsNoText) {
  EXPECT_EQ(read_label("\uFEFF Sn 1\u200B\r").serial, "Sn 1");
  for (const char* blank : {"", " \t", "\uFEFF", "\u200B\u00A0", "\x1d"})
    EXPECT_EQ(read_label(blank).serial, "");
  EXPECT_EQ(read_label(std::string(1000, 'x')).serial.size(), 1000);
  EXPECT_THROW(read_label(std::string(1001, 'x')), InputError);
  EXPECT_THROW(read_label("SN\xE4"), InputError);
}

TEST(Label, AGs1LabelIsTakenApart) {
  for (const char* label :
       {"(01)09501101530003(11)260301(10)B7(21)S(1)", "(21) S(1) (10) B7 (13) 260301 (17) 300101",
        "]d201095011015300031126030110B7\03521S(1)", "]C121S(1)\03510B7\03511260301",
        "\0351126030110B7\03521S(1)\035", "01095011015300031126030110B7<GS>21S(1)",
        "\uFEFF]Q3010950110153000331030001251126030110B7\03521S(1)",
        "https://example.com/01/09501101530003/10/B7/21/S%281%29?11=260301"}) {
    EXPECT_THAT(read_label(label), FieldsAre("S(1)", "260301", "B7")) << label;
  }
  EXPECT_THAT(read_label("010950110153000321S1"), FieldsAre("S1", "", ""));
  EXPECT_THROW(read_label("(01)09501101530003(10)B7"), InputError);
  EXPECT_THROW(read_label("]C10109501101530003"), InputError);
}

TEST(Label, APlainSerialStaysWhole) {
  for (const char* serial :
       {"0001", "21000457", "10A21B", "1126030121X", "0109501101530003", "010950110153000421S1",
        "010950110153000310B721S1", "(12)345", "(A)1", "(", "]", "]C1", "http://x/01/2/21/3"}) {
    EXPECT_THAT(read_label(serial), FieldsAre(serial, "", ""));
  }
}

TEST(Supplier, NearSpellingsAreToldFromTheSameAndFromOthers) {
  for (const char* same : {"ACME", " acme", "Acme\u200B"}) EXPECT_TRUE(same_supplier(same, "Acme")) << same;
  for (const char* near : {"Acme Ltd", "Acme Co.,Ltd.", "A.C.M.E.", "Acme S.A.", "Amce", "Acne", "Acmee",
                           "Acmé", "The Acme Company", "Shenzhen Acme Displays", "AcmeLtd", "Amce GmbH"}) {
    EXPECT_FALSE(same_supplier(near, "Acme")) << near;
    EXPECT_TRUE(nearly_same_supplier(near, "Acme")) << near;
    EXPECT_TRUE(nearly_same_supplier("Acme", near)) << near;
  }
  for (const char* other : {"Apex", "Other Ltd", "Ltd", "---", "AC"})
    EXPECT_FALSE(nearly_same_supplier(other, "Acme Ltd")) << other;
  EXPECT_FALSE(nearly_same_supplier("North Displays", "Acme Displays"));
}

}  // namespace
}  // namespace lcdrig::test

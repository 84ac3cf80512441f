#include "decoders/base/encoding.hpp"

#include <gmock/gmock.h>

#include <cstdlib>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/profiles/catalog.hpp"
#include "decoders/testing/scratch.hpp"

namespace lcdrig::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::string utf16_bytes(std::u16string_view text, bool big_endian = false) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(Encoding, UnicodeIsRecognisedWithAndWithoutAMark) {
  const std::string text = "SN-1 µ 漢一 🙂\r\n";
  EXPECT_EQ(decode_text(text), text);
  EXPECT_EQ(decode_text("\uFEFF" + text), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(utf16_bytes(u"\uFEFFSN-1 µ 漢一 🙂\r\n", big_endian)), text);
    EXPECT_EQ(decode_text(utf16_bytes(u"SN-1 µ 漢一 🙂\r\n", big_endian)), text);
    EXPECT_EQ(decode_text(utf16_bytes(u"7", big_endian)), "7");
  }
  EXPECT_EQ(decode_text(""), "");
}

TEST(Encoding, OtherBytesAreInAWindowsCodePage) {
  EXPECT_EQ(decode_text("37 \xB5s \x80\x1A"), "37 µs €");
  // A Polish letter, a Russian word, and UTF-8 with a stray byte.
  for (const auto* bytes : {"\x8F", "\xCC\xEE\xE4\xF3\xEB\xFC", "37 µs \xEB"})
    EXPECT_THAT([&] { decode_text(bytes); }, ThrowsMessage<InputError>(HasSubstr("LCDRIG_CODE_PAGE")));
  ::setenv("LCDRIG_CODE_PAGE", "1250", 1);
  EXPECT_EQ(decode_text("\x8F\xB3"), "Źł");
  ::setenv("LCDRIG_CODE_PAGE", "7", 1);
  EXPECT_THAT([] { decode_text("\xB5"); }, ThrowsMessage<InputError>(HasSubstr("CP7")));
  ::unsetenv("LCDRIG_CODE_PAGE");
}

TEST(Encoding, WhatIsNoTextIsRefusedByName) {
  const Scratch scratch;
  const auto read = [&](const std::string& bytes) {
    return [&scratch, bytes] { read_text_file(scratch.write("list.txt", bytes), 100); };
  };
  EXPECT_THAT(read(utf16_bytes(u"\uFEFFSN1").substr(0, 7)),
              ThrowsMessage<InputError>(HasSubstr("list.txt: it starts as UTF-16LE, but is cut short")));
  EXPECT_THAT(read("\uFEFFSN\xB5"), ThrowsMessage<InputError>(HasSubstr("damaged")));
  EXPECT_THAT(read({"PK\3\4\0\0\0\0SHEET", 13}), ThrowsMessage<InputError>(HasSubstr("no text file")));
  EXPECT_THAT(read(std::string(101, 'a')), ThrowsMessage<InputError>(HasSubstr("over 100 bytes")));
}

struct StoredSignal {
  static constexpr Format kFormat{"note", 1};
  Signal signal = Signal::e;
};
struct WrittenSignal : StoredSignal {
  static constexpr Format kFormat{"note", 1, true};
};
void describe(Json& json, StoredSignal& note) { json.field("signal", note.signal); }

TEST(Encoding, OnlyFilesThatPeopleWriteAreReadLeniently) {
  for (const std::string& text : {utf16_bytes(uR"({"schema": "lcdrig.note/1", "signal": "rw"})"),
                                  std::string{R"({"schema": "lcdrig.note/1", "signal": " R/W"})"},
                                  std::string{R"({"schema": "lcdrig.note/1", "Signal": "rw"})"}}) {
    EXPECT_EQ(from_json<WrittenSignal>(text, "note").signal, Signal::rw);
    EXPECT_THROW(from_json<StoredSignal>(text, "note"), InputError);
  }
  EXPECT_THAT(
      [] { from_json<WrittenSignal>(R"({"schema": "lcdrig.note/1", "signal": "e", "SIGNAL": "rs"})", ""); },
      ThrowsMessage<InputError>(HasSubstr("is given twice, as signal and SIGNAL")));
  EXPECT_THAT([] { from_json<WrittenSignal>(R"({"major": 0,65})", ""); },
              ThrowsMessage<InputError>(HasSubstr("decimal point")));
}

TEST(Encoding, AProfileFromWindowsWithADatasheetsPinNamesIsTheSameProfile) {
  const Catalog shipped;
  std::string text = slurp(data_directory() / "profiles/models/MI1602K.json");
  for (const auto& [from, to] : {std::pair{"\"DB0\"", "\"D0\""},
                                 {"\"R/W\"", "\" rw\""},
                                 {"\"E\"", "\"EN\""},
                                 {"\"VSS\"", "\"GND\""},
                                 {"\"BL-\"", "\"LED-\""}})
    text = replaced(text, from, to);
  text = replaced(text, "\"MI1602K\"", "\"MINE\"");
  std::erase_if(text, [](char c) { return (c & 0x80) != 0; });
  const Scratch scratch;
  scratch.write("mine.json", utf16_bytes(u"\uFEFF" + std::u16string{text.begin(), text.end()}));
  EXPECT_EQ(Catalog{{scratch.path()}}.model("MINE").pins, shipped.model("MI1602K").pins);

  scratch.write("mine.json", replaced(text, "\"DB1\"", "\"d0\""));
  EXPECT_THAT([&] { return Catalog{{scratch.path()}}; },
              ThrowsMessage<InputError>(HasSubstr("must name DB0 once")));
}

}  // namespace
}  // namespace lcdrig::test

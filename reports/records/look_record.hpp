#pragma once

#include "decoders/glass/glass_record.hpp"
#include "reports/records/verdict.hpp"

namespace lcdrig {

/// Characters as Unicode, a string a row.
struct GlassText {
  std::vector<std::string> text;
};

struct LookRecord {
  static constexpr Format kFormat{"look", 1};

  /// None if a photograph was only read.
  std::optional<Verdict> verdict;
  Tool tool;
  std::vector<std::string> photographs;
  GlassText display;
  std::optional<GlassText> expected;
  GlassRecord glass;
  std::vector<std::string> findings, notes;
};

inline void describe(Json& json, GlassText& rows) { json.field("text", rows.text, "a string a row"); }

inline void describe(Json& json, LookRecord& record) {
  json.field("verdict", record.verdict, "if anything was judged");
  json.field("tool", record.tool);
  json.field("photographs", record.photographs, "the files");
  json.field("display", record.display, "what the first photograph shows");
  json.field("expected", record.expected);
  json.field("glass", record.glass);
  json.field("findings", record.findings, "the patterns among the wrong dots, and the wrong characters");
  json.field("notes", record.notes, "whatever was assumed or left out");
}

}  // namespace lcdrig

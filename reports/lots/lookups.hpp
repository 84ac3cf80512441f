// What is asked across lots: their list, and one unit's story.
#pragma once

#include "reports/lots/shelf.hpp"

namespace lcdrig {

struct LotList {
  static constexpr Format kFormat{"lots", 1};

  struct Row {
    std::string id, model, supplier, order, opened;
    BenchKind kind = BenchKind::hardware;
    Severity severity = Severity::normal;
    std::uint64_t sample = 0, inspected = 0, defective = 0, damaged = 0;
    Decision decision = Decision::incomplete;
    bool closed = false;
    std::string disposition;
  };
  std::vector<Row> lots;
  std::vector<DamagedFile> strays;

  void add(const LotRecord& lot);
};

struct UnitStory {
  static constexpr Format kFormat{"story", 1};

  struct Test {
    std::optional<std::string> lot;
    std::string model, started, reason;
    Verdict verdict = Verdict::error;
    BenchKind kind = BenchKind::hardware;
    /// Relative to the report folder.
    std::string report;
  };
  struct InLot {
    LotList::Row lot;
    LotUnit unit;
  };
  std::string serial;
  /// Oldest first.
  std::vector<Test> tests;
  std::vector<InLot> lots;
};

/// Of the unit with that serial, also where the serial was later corrected to another.
UnitStory story_of(const std::filesystem::path& root, const std::string& serial);

void describe(Json& json, LotList& list);
void describe(Json& json, UnitStory& story);

}  // namespace lcdrig

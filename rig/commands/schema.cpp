#include "decoders/profiles/catalog.hpp"
#include "reports/clones/comparison.hpp"
#include "reports/lots/ledger.hpp"
#include "reports/lots/lookups.hpp"
#include "reports/records/decode_record.hpp"
#include "reports/records/look_record.hpp"
#include "reports/records/reference_record.hpp"
#include "reports/records/replay_record.hpp"
#include "reports/records/soak_record.hpp"
#include "reports/summary/model_summary.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/commands/commands.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {
namespace {

template <class... Document>
struct Schemas {
  Text kind;

  Options options() {
    return {{"KIND", "KIND", "The kind of file; without it, the kinds are listed", &kind}};
  }

  [[nodiscard]] int run() const {
    constexpr std::array kKinds{Document::kFormat.kind...};
    constexpr std::array kMakers{&json_schema<Document>...};
    const Console console{stdout};
    if (kind) {
      console.raw(kMakers.at(choose(*kind, kKinds, "kind of file"))());
    } else {
      for (const std::string_view known : kKinds) console.line(known);
    }
    return kExitPass;
  }
};

}  // namespace

Command schema_command() {
  return make_command<
      Schemas<UnitRecord, SoakRecord, DecodeRecord, Sampling, Delivery, Waiver, Amendment, LedgerEntry,
              LotRecord, LotList, UnitStory, ModelSummary, Fingerprint, Comparison, ReplayRecord, LookRecord,
              ReferenceRecord, BenchFile, Model, Controller>>("schema",
                                                              "Print the JSON Schema of a kind of file");
}

}  // namespace lcdrig

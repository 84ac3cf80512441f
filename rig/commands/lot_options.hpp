// What the `lot` commands share.
#pragma once

#include "reports/export/lot_csv.hpp"
#include "reports/html/links.hpp"
#include "reports/html/pages.hpp"
#include "rig/cli/ending.hpp"
#include "rig/cli/folders.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/lot/lot_view.hpp"
#include "rig/lot/person.hpp"
#include "rig/unit/unit_run.hpp"

namespace lcdrig {

struct InFolder {
  Text folder;

  Options options() {
    return {{"--out", "DIR", "The report folder, which benches may share (default lcdrig-reports)", &folder}};
  }
  [[nodiscard]] std::filesystem::path root() const { return folder.value_or(kReportFolder); }
};

struct OnLot : InFolder {
  std::string id;
  Outputs outputs{Outputs::Kind::json, Outputs::Kind::html, Outputs::Kind::csv};

  Options options() {
    return Options{{"LOT", "ID", "The lot, from `lcdrig lot list`", &id}} + InFolder::options() +
           outputs.options();
  }
  [[nodiscard]] LotFolder find() const { return LotFolder::find(root(), clean_serial(id)); }

  /// Ends a spell of inspection.
  [[nodiscard]] int conclude(const Console& console, const LotFolder& lot_folder, const Text& by = {}) const {
    try_to_write([&] { lot_folder.bring_up_to_date(person_named(by)); });
    return show(console, lot_folder);
  }

  /// Prints the decision, writes it wherever it is wanted, and returns its exit code.
  [[nodiscard]] int show(const Console& console, const LotFolder& lot_folder) const {
    const LotRecord lot = lot_folder.decide();
    print_lot(console, lot);
    publish(console, lot_folder, lot);
    outputs.write(Outputs::Kind::json, [&] { return to_json(lot); });
    outputs.write(Outputs::Kind::html, [&] {
      return to_html(lot, Links{lot_folder.path(), outputs.file(Outputs::Kind::html).value_or("-")});
    });
    outputs.write(Outputs::Kind::csv, [&] { return to_csv(lot); });
    return exit_code(lot.decision);
  }
};

}  // namespace lcdrig

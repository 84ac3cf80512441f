#pragma once

#include "reports/lots/lot_folder.hpp"
#include "rig/bench/chosen_bench.hpp"
#include "rig/station/board.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {

struct StationOptions {
  std::filesystem::path root;
  BenchOptions bench;
  /// The name that the page suggests.
  std::string inspector;
  Seconds longest_silence{};
};

/// From the list of lots, through a lot's inspection, to its sign-off, and round again.
class Station {
 public:
  /// Throws InputError for a bench that no lot could use. It does not touch the bench.
  Station(const Catalog& catalog, StationOptions options, StationBoard& board, const Console& console);

  /// Until a stop signal. Whatever goes wrong is told on the page.
  void run();

 private:
  StationStage choose_a_lot();
  StationStage inspect_the_lot();
  StationStage decide_the_lot();
  [[nodiscard]] std::vector<StationState::Lot> lot_rows();
  void open_a_lot(const PageAnswer& answer);
  void complain(const std::string& text);

  const Catalog& catalog_;
  StationOptions options_;
  StationBoard& board_;
  const Console& console_;
  BenchKind kind_ = BenchKind::simulated;
  bool has_camera_ = false;
  /// By id. A folder remembers the reports that it has read.
  std::map<std::string, LotFolder> seen_;
  std::optional<LotFolder> folder_;
};

}  // namespace lcdrig

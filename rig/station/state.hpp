// What the page shows. It holds nothing else, so a reload or a second tab shows the same.
#pragma once

#include "rig/lot/desk.hpp"

namespace lcdrig {

enum class StationStage : std::uint8_t { lots, inspection, decision };
constexpr auto names(StationStage) { return spelled("lots", "inspection", "decision"); }

enum class Supply : std::uint8_t { off, on, in_doubt, always_on };
constexpr auto names(Supply) { return spelled("off", "on", "in_doubt", "always_on"); }

/// The first seven are the flow's replies.
enum class PageAction : std::uint8_t {
  text,
  yes,
  no,
  back,
  cosmetics,
  amend,
  stop,
  look_over,
  open,
  resume,
  inspect,
  waive,
  sign_off,
  reopen,
  list,
};
constexpr auto names(PageAction) {
  return spelled("text", "yes", "no", "back", "cosmetics", "amend", "stop", "look_over", "open", "resume",
                 "inspect", "waive", "sign_off", "reopen", "list");
}

struct StationState {
  static constexpr Format kFormat{"station", 1};

  struct Notice {
    std::string text;
    Tone tone = Tone::plain;
  };
  struct ModelChoice {
    std::string name, description;
    std::vector<std::string> backlights;
  };
  struct PracticeUnit {
    std::string label, fault;
  };
  struct Unit {
    std::string serial, result, reason, report;
    bool can_waive = false;
  };
  struct Count {
    DefectClass defect_class = DefectClass::major;
    ClassCount count;
  };
  /// A row of the list has only the fields up to `closed`.
  struct Lot {
    std::string id, model, supplier, opened;
    std::uint64_t inspected = 0, sample = 0;
    std::optional<Decision> decision;
    bool closed = false;
    Severity severity = Severity::normal;
    std::optional<Decision> certain;
    std::string reason, report, table;
    std::vector<Count> counts;
    std::vector<std::string> damaged, notes, history;
    std::vector<Unit> recent, failed;
  };
  struct Cell {
    std::string text;
    /// Eight rows of five bits, or none if only `text` is known.
    std::vector<std::uint8_t> dots;
  };
  struct Asked {
    Asking kind = Asking::confirm;
    std::string text;
    std::optional<std::string> can_amend;
    std::vector<Cosmetic> choices;
    std::vector<std::vector<Cell>> pattern;
  };
  struct Test {
    std::string serial;
    std::size_t done = 0, total = 1;
    std::optional<Verdict> verdict;
    std::string reason;
  };
  struct Camera {
    /// Rises with each picture. There is none while it is 0.
    std::uint64_t frame = 0;
    std::size_t rows = 0, columns = 0;
    std::optional<GlassRecord> glass;
  };

  /// `version` rises with each change. `step` names what is being asked, and no two steps are alike, even
  /// across starts of the station.
  std::uint64_t version = 0, step = 0;
  /// What the page may answer to this step.
  std::vector<PageAction> actions;
  StationStage stage = StationStage::lots;
  bool simulated = false;
  Supply supply = Supply::off;
  std::string inspector;
  std::vector<Notice> notices;
  std::vector<PracticeUnit> practice;

  std::vector<ModelChoice> models;
  std::vector<std::string> suppliers, suppliers_alike;
  std::vector<Lot> lots;

  std::optional<Lot> lot;
  std::optional<Asked> question;
  std::optional<Test> test;
  std::optional<Camera> camera;
  /// The operator wants to be asked about cosmetic defects.
  bool look_over = false;
};

/// What the page sends. Each action uses a few of the fields.
struct PageAnswer {
  static constexpr Format kFormat{"station-answer", 1};

  std::uint64_t step = 0;
  PageAction action = PageAction::stop;
  /// A scan or a reason; who acts; a lot's id; a unit's serial; a practice unit's fault.
  std::string text, by, id, serial, fault;
  std::vector<std::string> cosmetics;
  std::string model, size, supplier, order, severity, aqls, backlight, date_code, batch;
  bool new_supplier = false;
};

void describe(Json& json, StationState& state);
void describe(Json& json, PageAnswer& answer);

}  // namespace lcdrig

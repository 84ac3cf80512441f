#include "rig/station/station.hpp"

#include <algorithm>

#include "decoders/base/text.hpp"
#include "fixtures/bench/suitability.hpp"
#include "reports/html/stored_pages.hpp"
#include "rig/bench/chosen_bench.hpp"
#include "rig/lot/inspection_flow.hpp"
#include "rig/lot/lot_view.hpp"
#include "rig/lot/opening.hpp"
#include "rig/lot/person.hpp"
#include "rig/station/lot_facts.hpp"
#include "rig/station/page_desk.hpp"

namespace lcdrig {
namespace {

Text unless_blank(const std::string& text) { return trim(text).empty() ? Text{} : Text{text}; }

/// Throws InputError if there is none.
std::vector<StationState::ModelChoice> models_for(const Catalog& catalog, const BenchOptions& bench) {
  std::vector<StationState::ModelChoice> choices;
  std::string objection = "there is no model";
  for (const Model& model : catalog.models()) {
    try {
      refuse_unless_testable(model);
    } catch (const InputError&) {
      continue;
    }
    try {
      if (bench.is_virtual()) static_cast<void>(bench.simulation.setup(catalog, model));
      auto& choice = choices.emplace_back(StationState::ModelChoice{model.name, model.description});
      for (const Backlight& backlight : model.backlights) choice.backlights.push_back(backlight.variant);
    } catch (const InputError& error) {
      objection = error.what();
    }
  }
  if (choices.empty()) throw InputError(objection);
  return choices;
}

std::vector<StationState::PracticeUnit> practice_units(bool has_camera) {
  std::vector<StationState::PracticeUnit> units{{"Good", ""},
                                                {"Open joint", "open:db3"},
                                                {"Stuck RAM bit", "ddram-stuck:0x27,5,1"},
                                                {"Too slow", "slow-clear:3000"}};
  if (has_camera) units.push_back({"Dead dot", "dead-dot:0,7,3,2"});
  return units;
}

/// The page has fields where a command has options.
std::string in_the_pages_words(std::string message) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kWords{{
      {"go on with `lcdrig lot inspect`, or give another --id", "resume it, or give this lot another name"},
      {"give --severity", "choose the severity"},
      {"--size", "the lot size"},
      {"--supplier", "the supplier"},
      {"--reason", "the reason"},
      {"--aql", "the AQLs"},
      {"--by", "your name"},
      {"with `lcdrig lot reopen` and a reason", "with a reason"},
  }};
  for (const auto& [option, words] : kWords) {
    if (const std::size_t at = message.find(option); at != std::string::npos)
      message.replace(at, option.size(), words);
  }
  return message;
}

std::vector<PageAction> actions_on(const LotRecord& lot) {
  if (lot.closed()) return {PageAction::list, PageAction::reopen};
  std::vector actions{PageAction::list, PageAction::inspect, PageAction::waive};
  if (lot.decision != Decision::incomplete) actions.push_back(PageAction::sign_off);
  return actions;
}

}  // namespace

Station::Station(const Catalog& catalog, StationOptions options, StationBoard& board, const Console& console)
    : catalog_(catalog), options_(std::move(options)), board_(board), console_(console) {
  const BenchOptions& bench = options_.bench;
  has_camera_ = bench.simulation.camera;
  bool has_switch = !bench.simulation.no_power_switch;
  auto models = models_for(catalog, bench);
  if (!bench.is_virtual()) {
    const ChosenBench chosen{bench, catalog, catalog.model(models.front().name)};
    kind_ = chosen.kind();
    has_camera_ = chosen.setup().camera.has_value();
    has_switch = chosen.setup().power_switch;
  }
  board_.change([&](StationState& state) {
    state.simulated = kind_ == BenchKind::simulated;
    state.supply = has_switch ? Supply::off : Supply::always_on;
    state.inspector = options_.inspector;
    state.models = std::move(models);
    if (bench.is_virtual()) state.practice = practice_units(has_camera_);
  });
}

void Station::complain(const std::string& text) {
  board_.change([&](StationState& state) { state.notices.push_back({in_the_pages_words(text), Tone::bad}); });
}

std::vector<StationState::Lot> Station::lot_rows() {
  constexpr std::size_t kMostDecided = 20;
  std::vector<LotFolder> folders = LotFolder::all_in(options_.root);
  std::ranges::reverse(folders);
  std::vector<StationState::Lot> rows;
  std::map<std::string, LotFolder> latest;
  for (const LotFolder& found : folders) {
    if (found.delivery().kind != kind_) continue;
    if (rows.size() >= kMostDecided) {
      rows.push_back(lot_heading(found.delivery()));
      continue;
    }
    const auto known = seen_.find(found.delivery().id);
    const bool is_known = known != seen_.end() && known->second.delivery().opened == found.delivery().opened;
    const LotFolder& folder = is_known ? known->second : found;
    rows.push_back(lot_row(folder.decide()));
    latest.emplace(folder.delivery().id, folder);
  }
  seen_ = std::move(latest);
  return rows;
}

void Station::open_a_lot(const PageAnswer& answer) {
  folder_ = open_lot(options_.root, catalog_,
                     {.model = answer.model,
                      .size = answer.size,
                      .supplier = answer.supplier,
                      .order = answer.order,
                      .id = unless_blank(answer.id),
                      .severity = unless_blank(answer.severity),
                      .aqls = unless_blank(answer.aqls),
                      .backlight = unless_blank(answer.backlight),
                      .date_code = answer.date_code,
                      .batch = answer.batch,
                      .by = options_.inspector,
                      .kind = kind_,
                      .new_supplier = answer.new_supplier});
  board_.change([&](StationState& state) {
    for (const std::string& note : folder_->delivery().sampling.notes) state.notices.push_back({note});
  });
}

StationStage Station::choose_a_lot() {
  std::vector<StationState::Lot> rows;
  std::vector<std::string> suppliers;
  try {
    rows = lot_rows();
    suppliers = known_suppliers(options_.root);
  } catch (const std::exception& error) {
    complain(error.what());
  }
  board_.begin_step({PageAction::open, PageAction::resume, PageAction::list}, [&](StationState& state) {
    state.stage = StationStage::lots;
    state.lots = std::move(rows);
    state.suppliers = std::move(suppliers);
    state.lot.reset();
  });
  const auto answer = board_.await_answer([] { return true; });
  board_.change([](StationState& state) { state.suppliers_alike.clear(); });
  if (!answer || answer->action == PageAction::list) return StationStage::lots;
  options_.inspector = person_named(answer->by);
  if (answer->action == PageAction::resume) {
    const auto known = seen_.find(answer->id);
    folder_ = known != seen_.end() ? known->second : LotFolder::find(options_.root, answer->id);
    const LotRecord lot = folder_->decide();
    return lot.closed() || lot.units.size() >= lot.delivery.sampling.sample() ? StationStage::decision
                                                                              : StationStage::inspection;
  }
  try {
    open_a_lot(*answer);
  } catch (const SupplierInDoubt& doubt) {
    board_.change([&](StationState& state) { state.suppliers_alike = doubt.known; });
    return StationStage::lots;
  }
  return StationStage::inspection;
}

StationStage Station::inspect_the_lot() {
  const Geometry& geometry = catalog_.model(folder_->delivery().sampling.model).geometry;
  PageDesk desk{board_, options_.root, *folder_, options_.longest_silence};
  InspectionFlow flow{catalog_,
                      *folder_,
                      desk,
                      {.bench = options_.bench, .inspector = options_.inspector, .stays_open = true}};
  desk.show_standing(folder_->decide());
  board_.change([&](StationState& state) {
    state.stage = StationStage::inspection;
    state.inspector = options_.inspector;
    state.lots.clear();
    state.test.reset();
    state.look_over = false;
    if (has_camera_) state.camera = StationState::Camera{0, geometry.row_addresses.size(), geometry.columns};
  });
  flow.run();
  board_.change([](StationState& state) { state.notices.clear(); });
  // The next person may be another, and the list asks for a name.
  return desk.was_left() ? StationStage::lots : StationStage::decision;
}

StationStage Station::decide_the_lot() {
  if (!folder_->decide().closed()) folder_->bring_up_to_date(options_.inspector);
  const LotRecord lot = folder_->decide();
  publish(console_, *folder_, lot);
  try {
    write_decision_page(folder_->path(), lot);
  } catch (const BenchError& error) {
    complain(std::string{"The decision to print is not up to date: "} + error.what());
  }
  auto facts = lot_facts(options_.root, *folder_, lot);
  board_.begin_step(actions_on(lot), [&](StationState& state) {
    state.stage = StationStage::decision;
    state.inspector = options_.inspector;
    state.lots.clear();
    state.lot = std::move(facts);
  });
  const auto answer = board_.await_answer([] { return true; });
  if (!answer || answer->action == PageAction::list) return StationStage::lots;
  if (answer->action == PageAction::inspect) return StationStage::inspection;
  try {
    const std::string by = person_named(answer->by);
    if (answer->action == PageAction::waive) folder_->waive(answer->serial, answer->text, by);
    if (answer->action == PageAction::reopen) folder_->reopen(answer->text, by);
    if (answer->action == PageAction::sign_off) {
      const LotRecord now = folder_->decide();
      if (now.decision != lot.decision || now.reason != lot.reason ||
          now.next_sequence() != lot.next_sequence())
        throw InputError("the lot has changed since it was shown, and is not signed off. Read it again");
      folder_->sign_off(by);
    }
  } catch (const InputError& error) {
    complain(error.what());
  }
  return StationStage::decision;
}

void Station::run() {
  for (StationStage stage = StationStage::lots; !stop_requested();) {
    try {
      switch (stage) {
        case StationStage::lots: stage = choose_a_lot(); break;
        case StationStage::inspection: stage = inspect_the_lot(); break;
        case StationStage::decision: stage = decide_the_lot(); break;
      }
    } catch (const std::exception& error) {
      complain(error.what());
      board_.change([](StationState& state) {
        if (state.supply == Supply::on) state.supply = Supply::in_doubt;
      });
      stage = StationStage::lots;
    }
  }
}

}  // namespace lcdrig

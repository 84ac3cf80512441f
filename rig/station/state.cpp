#include "rig/station/state.hpp"

namespace lcdrig {

static void describe(Json& json, StationState::Notice& notice) {
  json.field("text", notice.text);
  json.field("tone", notice.tone);
}

static void describe(Json& json, StationState::ModelChoice& model) {
  json.field("name", model.name);
  json.field("description", model.description);
  json.field("backlights", model.backlights);
}

static void describe(Json& json, StationState::PracticeUnit& unit) {
  json.field("label", unit.label);
  json.field("fault", unit.fault);
}

static void describe(Json& json, StationState::Unit& unit) {
  json.field("serial", unit.serial);
  json.field("result", unit.result);
  json.field("reason", unit.reason);
  json.field("report", unit.report);
  json.field("can_waive", unit.can_waive);
}

static void describe(Json& json, StationState::Count& row) {
  json.field("class", row.defect_class);
  json.field("plan", row.count.plan);
  json.field("inspected", row.count.inspected);
  json.field("defective", row.count.defective);
  json.field("decision", row.count.decision);
}

static void describe(Json& json, StationState::Lot& lot) {
  json.field("id", lot.id);
  json.field("model", lot.model);
  json.field("supplier", lot.supplier);
  json.field("opened", lot.opened);
  json.field("inspected", lot.inspected);
  json.field("sample", lot.sample);
  json.field("decision", lot.decision);
  json.field("closed", lot.closed);
  if (lot.counts.empty() && lot.reason.empty()) return;
  json.field("severity", lot.severity);
  json.field("certain", lot.certain);
  json.field("reason", lot.reason);
  json.field("report", lot.report);
  json.field("table", lot.table);
  json.field("counts", lot.counts);
  json.field("damaged", lot.damaged);
  json.field("notes", lot.notes);
  json.field("history", lot.history);
  json.field("recent", lot.recent);
  json.field("failed", lot.failed);
}

static void describe(Json& json, StationState::Cell& cell) {
  json.field("text", cell.text);
  json.field("dots", cell.dots);
}

static void describe(Json& json, StationState::Asked& question) {
  json.field("kind", question.kind);
  json.field("text", question.text);
  json.field("can_amend", question.can_amend);
  json.field("choices", question.choices);
  json.field("pattern", question.pattern);
}

static void describe(Json& json, StationState::Test& test) {
  json.field("serial", test.serial);
  json.field("done", test.done);
  json.field("total", test.total);
  json.field("verdict", test.verdict);
  json.field("reason", test.reason);
}

static void describe(Json& json, StationState::Camera& camera) {
  json.field("frame", camera.frame);
  json.field("rows", camera.rows);
  json.field("columns", camera.columns);
  json.field("glass", camera.glass);
}

void describe(Json& json, StationState& state) {
  json.field("version", state.version);
  json.field("step", state.step);
  json.field("actions", state.actions);
  json.field("stage", state.stage);
  json.field("simulated", state.simulated);
  json.field("supply", state.supply);
  json.field("inspector", state.inspector);
  json.field("notices", state.notices);
  json.field("practice", state.practice);
  json.field("models", state.models);
  json.field("suppliers", state.suppliers);
  json.field("suppliers_alike", state.suppliers_alike);
  json.field("lots", state.lots);
  json.field("lot", state.lot);
  json.field("question", state.question);
  json.field("test", state.test);
  json.field("camera", state.camera);
  json.field("look_over", state.look_over);
}

void describe(Json& json, PageAnswer& answer) {
  json.field("step", answer.step);
  json.field("action", answer.action);
  json.defaulted("text", answer.text);
  json.defaulted("by", answer.by);
  json.defaulted("id", answer.id);
  json.defaulted("serial", answer.serial);
  json.defaulted("fault", answer.fault);
  json.defaulted("cosmetics", answer.cosmetics);
  json.defaulted("model", answer.model);
  json.defaulted("size", answer.size);
  json.defaulted("supplier", answer.supplier);
  json.defaulted("order", answer.order);
  json.defaulted("severity", answer.severity);
  json.defaulted("aqls", answer.aqls);
  json.defaulted("backlight", answer.backlight);
  json.defaulted("date_code", answer.date_code);
  json.defaulted("batch", answer.batch);
  json.defaulted("new_supplier", answer.new_supplier);
}

}  // namespace lcdrig

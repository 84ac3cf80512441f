#include "rig/lot/opening.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "reports/lots/shelf.hpp"
#include "reports/lots/spelling.hpp"
#include "reports/lots/supplier.hpp"
#include "rig/bench/bench_options.hpp"
#include "rig/lot/defect_rules.hpp"
#include "rig/lot/person.hpp"

namespace lcdrig {
namespace {

std::string spelt_nearly_like(const std::string& supplier, std::vector<std::string> known) {
  for (std::string& other : known) other = quote(other);
  return fmt::format("{} has no lots here, but is spelt nearly like {}", quote(supplier),
                     join(known, " and "));
}

/// Its id. The switching rules leave out a lot that resubmits it, so it must be what it is said to be.
std::string rejected_lot(const std::filesystem::path& root, const std::string& id,
                         const std::string& supplier, const Model& model) {
  const LotRecord lot = LotFolder::find(root, id).decide();
  if (lot.decision != Decision::reject || lot.delivery.sampling.model != model.name ||
      !same_supplier(lot.delivery.supplier, supplier))
    throw InputError(
        fmt::format("--resubmits: lot {} is no rejected lot of this model and supplier", quote(id)));
  return lot.delivery.id;
}

}  // namespace

SupplierInDoubt::SupplierInDoubt(const std::string& supplier, std::vector<std::string> alike)
    : InputError(fmt::format("the supplier {}. Under another spelling it would lose its history, and escape "
                             "tightened inspection. Use the known spelling, or give --new-supplier",
                             spelt_nearly_like(supplier, alike))),
      known(std::move(alike)) {}

std::vector<std::string> known_suppliers(const std::filesystem::path& root) {
  std::vector<std::string> known;
  for (const LotFolder& lot : LotFolder::all_in(root)) {
    const std::string& supplier = lot.delivery().supplier;
    if (std::ranges::none_of(known, [&](const std::string& other) { return same_supplier(supplier, other); }))
      known.push_back(supplier);
  }
  return known;
}

std::vector<std::string> suppliers_like(const std::filesystem::path& root, const std::string& supplier) {
  std::vector<std::string> alike;
  for (std::string& known : known_suppliers(root)) {
    if (same_supplier(supplier, known)) return {};
    if (nearly_same_supplier(supplier, known)) alike.push_back(std::move(known));
  }
  return alike;
}

Sampling plan_lot(const std::filesystem::path& root, const Catalog& catalog, const LotRequest& request) {
  const Model& model = catalog.model(request.model);
  const std::string supplier = typed_text(request.supplier, "the supplier");
  const Recommendation advice =
      supplier.empty() ? Recommendation{} : recommend_for(root, model.name, supplier, request.kind);
  if (advice.needs_a_choice && !request.severity)
    throw InputError(advice.reason + ". To go on all the same, give --severity");
  Sampling sampling = sampling_for(
      model, static_cast<std::uint64_t>(whole_number(request.size, "--size", 1, 1'000'000'000, 0)),
      request.severity ? parse_enum<Severity>(*request.severity, "severity") : advice.severity,
      request.aqls.value_or(""), parse_enum<Level>(request.level.value_or("II"), "inspection level"));
  std::ranges::move(defect_rule_warnings(model), std::back_inserter(sampling.notes));
  if (supplier.empty()) return sampling;
  sampling.notes.push_back(
      fmt::format("Recommended: {} inspection, as {}.", name(advice.severity), advice.reason));
  if (const auto alike = suppliers_like(root, supplier); !alike.empty()) {
    sampling.notes.push_back(fmt::format("The supplier {}{}.", spelt_nearly_like(supplier, alike),
                                         request.new_supplier ? "; it was confirmed as a new one" : ""));
  }
  return sampling;
}

LotFolder open_lot(const std::filesystem::path& root, const Catalog& catalog, const LotRequest& request) {
  const Model& model = catalog.model(request.model);
  Delivery delivery{.id = typed_text(request.id.value_or(request.order), request.id ? "the id" : "the order"),
                    .supplier = typed_text(request.supplier, "the supplier"),
                    .order = typed_text(request.order, "the order"),
                    .opened = timestamp(),
                    .kind = request.kind,
                    .quality = model.quality,
                    .date_code = typed_text(request.date_code, "the date code"),
                    .batch = typed_text(request.batch, "the batch"),
                    .opened_by = person_named(request.by),
                    .part_number = typed_text(request.part_number.value_or(""), "the part number"),
                    .delivery_note = typed_text(request.delivery_note.value_or(""), "the delivery note")};
  if (request.resubmits)
    delivery.resubmits = rejected_lot(root, *request.resubmits, delivery.supplier, model);
  if (delivery.id.empty() || delivery.supplier.empty())
    throw InputError("--supplier and the lot's id must not be empty");
  delivery.sampling = plan_lot(root, catalog, request);
  if (request.backlight) delivery.backlight = backlight_named(model, *request.backlight).variant;
  if (auto alike = suppliers_like(root, delivery.supplier); !alike.empty() && !request.new_supplier)
    throw SupplierInDoubt{delivery.supplier, std::move(alike)};
  return LotFolder::create(root, delivery, Limits{model, catalog.controller_of(model)});
}

}  // namespace lcdrig

// From what a person asks for to an open lot, for the terminal and the station alike.
#pragma once

#include "decoders/base/error.hpp"
#include "decoders/profiles/catalog.hpp"
#include "reports/lots/lot_folder.hpp"
#include "rig/cli/command_line.hpp"

namespace lcdrig {

/// Each text is as it was typed.
struct LotRequest {
  std::string model, size, supplier, order;
  /// Without them: the order number, the recommended severity, the model's AQLs, no variant named.
  Text id, severity, aqls, backlight;
  std::string date_code, batch;
  /// Without it: the login.
  Text by;
  BenchKind kind = BenchKind::hardware;
  /// The supplier is none of the known ones, however like them it is spelt.
  bool new_supplier = false;
  Text level{}, part_number{}, delivery_note{}, resubmits{};
};

/// Ask, then try again with one of `known` as the supplier, or with `new_supplier`.
struct SupplierInDoubt : InputError {
  SupplierInDoubt(const std::string& supplier, std::vector<std::string> alike);

  std::vector<std::string> known;
};

/// The suppliers of the lots under `root`, each once, oldest first.
std::vector<std::string> known_suppliers(const std::filesystem::path& root);
/// The known suppliers that are spelt nearly like this one. None if it is known itself.
std::vector<std::string> suppliers_like(const std::filesystem::path& root, const std::string& supplier);

/// The plan that the lot would get. The supplier may be empty. Throws InputError.
Sampling plan_lot(const std::filesystem::path& root, const Catalog& catalog, const LotRequest& request);
/// Throws SupplierInDoubt, any other InputError, or BenchError.
LotFolder open_lot(const std::filesystem::path& root, const Catalog& catalog, const LotRequest& request);

}  // namespace lcdrig

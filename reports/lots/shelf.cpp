#include "reports/lots/shelf.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/file_cache.hpp"
#include "reports/lots/label.hpp"
#include "reports/lots/spelling.hpp"
#include "reports/lots/supplier.hpp"
#include "reports/records/report_name.hpp"

namespace lcdrig {
namespace fs = std::filesystem;
namespace {

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code ignored;
  std::vector<fs::path> paths{fs::directory_iterator{folder, ignored}, fs::directory_iterator{}};
  std::ranges::sort(paths);
  return paths;
}

Stray unreadable(const fs::path& path, const InputError& error) {
  std::error_code barred;
  const fs::directory_iterator attempt{path, barred};
  const std::vector<fs::path> reports = entries_of(path / "units");
  Stray stray{path, error.what(), barred || !reports.empty() || !entries_of(path / "ledger").empty()};
  for (const fs::path& report : reports) {
    try {
      if (const auto entry = load_json<UnitRecord>(report).lot) stray.supplier = entry->supplier;
    } catch (const InputError&) {
      continue;
    }
    break;
  }
  return stray;
}

bool has_its_own_name(const fs::path& path, const Delivery& delivery) {
  return path.filename() == file_name_for(delivery.id) &&
         path.parent_path().parent_path().filename() == folder_name_of(delivery.sampling.model);
}

/// Of several folders of one lot, the one that still has the lot's name counts.
void shelve(const Delivery& delivery, std::vector<fs::path> paths, Shelf& shelf) {
  const auto named =
      std::ranges::find_if(paths, [&](const fs::path& path) { return has_its_own_name(path, delivery); });
  if (named == paths.end() && paths.size() > 1) {
    for (const fs::path& path : paths) {
      shelf.strays.push_back(
          {path,
           fmt::format("it is one of several folders of lot {}: give the true one the name {} again",
                       quote(delivery.id), quote(file_name_for(delivery.id))),
           true, delivery.supplier});
    }
    return;
  }
  const fs::path own = named == paths.end() ? paths.front() : *named;
  std::erase(paths, own);
  for (const fs::path& copy : paths)
    shelf.strays.push_back(
        {copy, fmt::format("it is a copy of lot {}, and is neither used nor counted", quote(delivery.id))});
  shelf.lots.emplace_back(own, delivery, std::move(paths));
}

/// The last decision that was written, if the lot has not changed since. It is far quicker to read.
LotRecord last_known(const LotFolder& folder) {
  std::error_code no_decision, no_ledger;
  const auto decided = fs::last_write_time(folder.path() / "decision.json", no_decision);
  const auto changed = fs::last_write_time(folder.path() / kLedgerEnd, no_ledger);
  try {
    if (!no_decision && !no_ledger && decided > changed)
      return load_json<LotRecord>(folder.path() / "decision.json");
  } catch (const InputError&) {
    return folder.decide();
  }
  return folder.decide();
}

}  // namespace

Shelf read_shelf(const fs::path& root) {
  Shelf shelf;
  std::map<std::pair<std::string, std::string>, std::pair<Delivery, std::vector<fs::path>>> folders;
  for (const fs::path& model : entries_of(root)) {
    for (const fs::path& path : entries_of(model / "lots")) {
      if (std::error_code ignored; !is_directory(path, ignored) || path.filename().native().starts_with('.'))
        continue;
      try {
        const auto delivery = load_json<Delivery>(path / kDeliveryFile);
        folders.try_emplace({delivery.id, delivery.opened}, delivery, std::vector<fs::path>{})
            .first->second.second.push_back(path);
      } catch (const InputError& error) {
        shelf.strays.push_back(unreadable(path, error));
      }
    }
  }
  for (auto& [identity, lot] : folders) shelve(lot.first, std::move(lot.second), shelf);
  std::ranges::sort(shelf.lots, {}, [](const LotFolder& lot) {
    return std::tie(lot.delivery().number, lot.delivery().opened, lot.delivery().id);
  });
  return shelf;
}

std::vector<LotFolder> LotFolder::all_in(const fs::path& root) { return read_shelf(root).lots; }

LotFolder LotFolder::find(const fs::path& root, std::string_view id) {
  const Shelf shelf = read_shelf(root);
  const auto is_named = [&](const fs::path& path) {
    return path.filename() == id || path.filename() == file_name_for(id) ||
           path.filename() == file_name_for(visible_text(id));
  };
  for (const LotFolder& lot : shelf.lots) {
    if (is_named(lot.path())) return lot;
  }
  for (const Stray& stray : shelf.strays) {
    if (is_named(stray.path))
      throw InputError(fmt::format("{} cannot be used: {}", printable(stray.path.native()), stray.problem));
  }
  std::vector<std::string> ids;
  for (const LotFolder& lot : shelf.lots) {
    if (folded(lot.delivery().id) == folded(id)) return lot;
    ids.push_back(quote(lot.delivery().id));
  }
  throw InputError(
      fmt::format("there is no lot {} in {}; {}", quote(id), printable(root.native()),
                  ids.empty() ? "open one with `lcdrig lot open`" : "the lots are " + join(ids)));
}

LotFolder LotFolder::create(const fs::path& root, Delivery delivery, const std::optional<Limits>& limits) {
  const fs::path path = root / folder_name_of(delivery.sampling.model) / "lots" / file_name_for(delivery.id);
  const auto taken = [](const std::string& id) {
    return InputError(fmt::format(
        "there is a lot {} already: go on with `lcdrig lot inspect`, or give another --id", quote(id)));
  };
  const Shelf shelf = read_shelf(root);
  for (const LotFolder& lot : shelf.lots) {
    if (folded(lot.delivery().id) == folded(delivery.id) || lot.path() == path)
      throw taken(lot.delivery().id);
  }
  for (const Stray& stray : shelf.strays) {
    if (stray.may_be_a_lot && stray.path.filename() == path.filename()) throw taken(delivery.id);
  }
  delivery.number = shelf.lots.empty() ? 1 : shelf.lots.back().delivery().number + 1;
  // The delivery's file makes it a lot, so it comes last.
  if (std::error_code ignored; limits && !exists(path / kDeliveryFile, ignored)) {
    write_file(path / kModelFile, to_json(limits->model));
    write_file(path / kControllerFile, to_json(limits->controller));
  }
  if (!create_file(path / kDeliveryFile, to_json(delivery))) throw taken(delivery.id);
  LotFolder lot{path, delivery, {}};
  lot.bring_up_to_date(delivery.opened_by);
  return lot;
}

Recommendation recommend_for(const fs::path& root, const std::string& model, const std::string& supplier,
                             BenchKind kind) {
  const auto unknown = [](const std::string& why) {
    return Recommendation{Severity::tightened, "the supplier's history is unknown: " + why, true};
  };
  const Shelf shelf = read_shelf(root);
  std::vector<std::string> left_out;
  for (const Stray& stray : shelf.strays) {
    if (!stray.may_be_a_lot || stray.path.parent_path().parent_path().filename() != folder_name_of(model))
      continue;
    const std::string folder = quote(stray.path.filename().native());
    if (!stray.supplier) left_out.push_back(folder);
    if (stray.supplier && same_supplier(*stray.supplier, supplier))
      return unknown(fmt::format("the folder {} cannot be used ({})", folder, stray.problem));
  }
  std::vector<PastLot> history;
  for (const LotFolder& folder : shelf.lots) {
    const Delivery& delivery = folder.delivery();
    if (delivery.sampling.model != model || delivery.kind != kind || !delivery.resubmits.empty() ||
        !same_supplier(delivery.supplier, supplier))
      continue;
    const LotRecord lot = folder.decide();
    if (lot.decision != Decision::incomplete) {
      history.push_back(lot.as_history());
    } else if (!lot.damaged.empty()) {
      return unknown(fmt::format("in lot {}, {}", quote(delivery.id), lot.reason));
    }
  }
  Recommendation advice = recommend(history);
  if (!left_out.empty())
    advice.reason += fmt::format(" (not counted, as nobody can read whose they are: {})", join(left_out));
  return advice;
}

std::map<std::string, std::string> defective_in_other_lots(const LotFolder& lot) {
  std::map<std::string, std::string> found;
  for (const LotFolder& other : read_shelf(lot.path().parent_path().parent_path().parent_path()).lots) {
    const Delivery& delivery = other.delivery();
    if (delivery.id == lot.delivery().id || delivery.sampling.model != lot.delivery().sampling.model ||
        delivery.kind != lot.delivery().kind)
      continue;
    try {
      for (const LotUnit& unit : last_known(other).units) {
        if (unit.worst && !unit.defects().empty())
          found[serial_key(unit.serial)] =
              fmt::format("lot {}: {}", quote(delivery.id), unit.defects().front()->text);
      }
    } catch (const InputError&) {
      continue;  // A lot that cannot be read says so itself.
    }
  }
  return found;
}

}  // namespace lcdrig

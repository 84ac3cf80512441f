#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/commands/lot_options.hpp"
#include "rig/lot/opening.hpp"
#include "rig/terminal/keyboard.hpp"

namespace lcdrig {
namespace {

using Kind = Outputs::Kind;

/// What `plan` and `open` share.
struct Planning : InFolder {
  LotRequest request;
  bool simulated = false;
  ProfileOptions profiles;
  Outputs outputs{Kind::json};

  Options options() {
    return Options{{"--model", "MODEL", "The modules' model", &request.model},
                   {"--size", "N", "How many units the delivery has", &request.size},
                   {"--severity", "LEVEL",
                    "normal, tightened or reduced (default: from the supplier's history)", &request.severity},
                   {"--level", "LEVEL", "The inspection level: I, II, III, or S-1 to S-4 (default II)",
                    &request.level},
                   {"--virtual", "", "A practice lot, for the virtual bench alone", &simulated},
                   {"--aql", "CLASS=AQL,...",
                    "AQLs in place of the datasheet's, such as major=0.65,minor=1.5", &request.aqls}} +
           InFolder::options() + outputs.options() + profiles.options();
  }
};

struct PlanLot : Planning {
  Text supplier;

  Options options() {
    return Planning::options() +
           Options{{"--supplier", "NAME", "Recommend the severity from this supplier's lots", &supplier}};
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    LotRequest asked = request;
    asked.supplier = supplier.value_or("");
    asked.kind = simulated ? BenchKind::simulated : BenchKind::hardware;
    const Sampling sampling = plan_lot(root(), profiles.catalog(), asked);
    print_sampling(console, sampling);
    outputs.write(Kind::json, [&] { return to_json(sampling); });
    return kExitPass;
  }
};

/// Nothing if nobody answers.
std::optional<bool> is_that_supplier(const Console& console, Keyboard& keyboard, const std::string& typed,
                                     const std::string& known) {
  while (true) {
    console.prompt(
        fmt::format("Is {} the supplier known as {}? Type y or n, and Enter: ", quote(typed), quote(known)));
    const auto line = keyboard.line(10min, [] {});
    if (!line) return std::nullopt;
    const std::string answer = lower(trim(line->text));
    if (answer == "y" || answer == "yes") return true;
    if (answer == "n" || answer == "no") return false;
  }
}

struct OpenLot : Planning {
  Text date_code, batch;

  Options options() {
    return Options{{"--supplier", "NAME", "Who delivered it", &request.supplier},
                   {"--new-supplier", "", "It is a new supplier, though spelt nearly like a known one",
                    &request.new_supplier},
                   {"--order", "TEXT", "The order number", &request.order},
                   {"--id", "TEXT", "What the lot is called (default: the order number)", &request.id},
                   {"--date-code", "TEXT", "The modules' date code", &date_code},
                   {"--batch", "TEXT", "The supplier's batch", &batch},
                   {"--part-number", "TEXT", "Your own number for the part", &request.part_number},
                   {"--delivery-note", "TEXT", "The number of the delivery note", &request.delivery_note},
                   {"--resubmits", "LOT", "It is that rejected lot again, sorted or repaired",
                    &request.resubmits},
                   {"--by", "NAME", "Who opens it (default: your login)", &request.by},
                   {"--backlight", "VARIANT", "Measure each unit's backlight against this variant's limits",
                    &request.backlight}} +
           Planning::options();
  }

  [[nodiscard]] LotFolder open(const Console& console) const {
    const Catalog catalog = profiles.catalog();
    LotRequest asked = request;
    asked.date_code = date_code.value_or("");
    asked.batch = batch.value_or("");
    asked.kind = simulated ? BenchKind::simulated : BenchKind::hardware;
    try {
      return open_lot(root(), catalog, asked);
    } catch (const SupplierInDoubt& doubt) {
      Keyboard keyboard;
      if (!keyboard.on_terminal() || !console.on_terminal()) throw;
      for (const std::string& known : doubt.known) {
        const auto same = is_that_supplier(console, keyboard, request.supplier, known);
        if (!same) throw;
        if (!*same) continue;
        asked.supplier = known;
        return open_lot(root(), catalog, asked);
      }
    }
    asked.new_supplier = true;
    return open_lot(root(), catalog, asked);
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const Delivery delivery = open(console).delivery();
    print_sampling(console, delivery.sampling);
    console.line(fmt::format("Lot {} is open. Next: lcdrig lot inspect {} --bench {}{}", delivery.id,
                             shell_word(delivery.id), simulated ? "virtual" : "FILE",
                             folder ? " --out " + shell_word(*folder) : ""));
    outputs.write(Kind::json, [&] { return to_json(delivery); });
    return kExitPass;
  }
};

}  // namespace

Command lot_command() {
  std::vector<Command> commands{make_command<PlanLot>("plan", "Show the sampling plan for a delivery"),
                                make_command<OpenLot>("open", "Open a lot"), lot_inspect_command()};
  std::ranges::move(lot_act_commands(), std::back_inserter(commands));
  commands.insert(commands.end(), {lot_list_command(), lot_demo_command()});
  return {"lot", "Incoming inspection: from a delivery to an accept or reject decision", {}, {}, commands};
}

}  // namespace lcdrig

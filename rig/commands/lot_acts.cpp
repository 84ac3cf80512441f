#include <fmt/core.h>

#include "reports/lots/label.hpp"
#include "reports/lots/unit_acts.hpp"
#include "rig/commands/commands.hpp"
#include "rig/commands/lot_options.hpp"

namespace lcdrig {
namespace {

/// What is done to a lot in somebody's name.
struct ActOnLot : OnLot {
  Text by;

  Options options() {
    return OnLot::options() + Options{{"--by", "NAME", "Who does it (default: your login)", &by}};
  }
};

struct DecideLot : ActOnLot {
  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    const std::string person = person_named(by);
    try_to_write([&] { lot_folder.record_decision(person); });
    return show(console, lot_folder);
  }
};

struct WaiveUnit : ActOnLot {
  std::string serial, reason;

  Options options() {
    return ActOnLot::options() +
           Options{
               {"--serial", "TEXT", "A unit that failed and then passed a retest", &serial},
               {"--reason", "TEXT", "Why the failure was not the unit's; the decision shows it", &reason}};
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    lot_folder.waive(clean_serial(serial), reason, person_named(by));
    return show(console, lot_folder);
  }
};

struct SignLot : ActOnLot {
  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    lot_folder.sign_off(person_named(by));
    return show(console, lot_folder);
  }
};

struct ReopenLot : ActOnLot {
  std::string reason;

  Options options() {
    return ActOnLot::options() +
           Options{{"--reason", "TEXT", "Why it is reopened; the decision shows it", &reason}};
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    lot_folder.reopen(reason, person_named(by));
    static_cast<void>(show(console, lot_folder));
    return kExitPass;
  }
};

struct CorrectUnit : ActOnLot {
  std::string serial, reason;
  Text corrected, withdrawn;

  Options options() {
    return ActOnLot::options() +
           Options{{"--serial", "TEXT", "The unit, as it is recorded", &serial},
                   {"--to", "TEXT", "Its right serial", &corrected},
                   {"--withdraw", "DEFECT", "A defect that was recorded by mistake", &withdrawn},
                   {"--reason", "TEXT", "Why; the decision shows it", &reason}};
  }

  [[nodiscard]] int run() const {
    if (corrected.has_value() == withdrawn.has_value()) throw InputError("give either --to or --withdraw");
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    lot_folder.amend(
        [&](const LotRecord& lot) {
          return corrected ? correction_of(lot, clean_serial(serial), read_label(*corrected).serial, reason)
                           : withdrawal_of(lot, clean_serial(serial), withdrawn.value_or(""), reason);
        },
        person_named(by));
    return show(console, lot_folder);
  }
};

struct DisposeOfLot : ActOnLot {
  std::string disposition;

  Options options() {
    return ActOnLot::options() +
           Options{{"--as", "TEXT", "What became of it, such as \"returned under RMA 12\"", &disposition}};
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const LotFolder lot_folder = find();
    lot_folder.dispose(disposition, person_named(by));
    static_cast<void>(show(console, lot_folder));
    return kExitPass;
  }
};

}  // namespace

std::vector<Command> lot_act_commands() {
  return {
      make_command<DecideLot>("decide", "Accept or reject a lot from its reports"),
      make_command<WaiveUnit>("waive", "Count a unit that failed and then passed as good, with a reason"),
      make_command<CorrectUnit>("correct", "Correct a unit's serial, or withdraw a defect, with a reason"),
      make_command<SignLot>("sign", "Sign a lot's decision off, which closes the lot"),
      make_command<ReopenLot>("reopen", "Reopen a lot that was signed off, with a reason"),
      make_command<DisposeOfLot>("dispose", "Record what became of a rejected lot")};
}

}  // namespace lcdrig

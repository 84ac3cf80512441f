#include <fmt/core.h>

#include "decoders/base/encoding.hpp"
#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"
#include "reports/lots/serial_list.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/commands/lot_options.hpp"
#include "rig/lot/inspection_flow.hpp"
#include "rig/lot/person.hpp"
#include "rig/terminal/terminal_desk.hpp"

namespace lcdrig {
namespace {

std::vector<Label> serials_in(const std::string& file) {
  constexpr std::size_t kLargest = 4 << 20;
  const std::string text = read_text_file(file, kLargest);
  std::vector<Label> labels;
  with_context(file, [&] { labels = read_serial_list(text); });
  return labels;
}

struct InspectLot : OnLot {
  FlowOptions loop;
  Text inspector, serials;
  ProfileOptions profiles;

  Options options() {
    return OnLot::options() +
           Options{{"--number", "", "Number the units automatically, in place of serials", &loop.numbered},
                   {"--serials", "FILE",
                    "Take the serials from this list, and wait for Enter at each change of module", &serials},
                   {"--by", "NAME", "Who inspects (default: your login)", &inspector},
                   {"--no-look", "", "Ask nothing about the glass or the units' appearance", &loop.no_look},
                   {"--plant", "SERIAL=SPEC", "Virtual: a fault for that serial's next test; repeatable",
                    &loop.planted}} +
           profiles.options() + loop.bench.options();
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const Catalog catalog = profiles.catalog();
    const LotFolder lot_folder = find();
    FlowOptions chosen = loop;
    chosen.inspector = person_named(inspector);
    if (serials) chosen.listed = serials_in(*serials);
    catch_stop_signals();
    TerminalDesk desk{console};
    const bool finished = InspectionFlow{catalog, lot_folder, desk, chosen}.run();
    console.line();
    const int code = conclude(console, lot_folder, inspector);
    return finished ? code : kExitError;
  }
};

struct DemonstrateLot : OnLot {
  Options options() { return InFolder::options() + outputs.options(); }

  [[nodiscard]] int run() const {
    const Console console = outputs.console();
    const Catalog catalog;
    const Model& model = catalog.model("MI1602K");
    const auto earlier = LotFolder::all_in(root());
    const Delivery delivery{fmt::format("DEMO-{}", earlier.size() + 1),
                            "Demonstration",
                            "none",
                            timestamp(),
                            BenchKind::simulated,
                            sampling_for(model, 12, Severity::normal, ""),
                            model.quality};
    const LotFolder lot_folder = LotFolder::create(root(), delivery);
    print_sampling(console, delivery.sampling);
    catch_stop_signals();
    const FlowOptions flow{.bench = {"virtual"},
                           .numbered = true,
                           .no_look = true,
                           .planted = {"0004=open:db3", "0007=slow-clear:3000", "0010=ddram-stuck:0x27,5,1"}};
    TerminalDesk desk{console, TerminalDesk::Prompts::never};
    if (!InspectionFlow{catalog, lot_folder, desk, flow}.run()) return kExitError;
    console.line();
    // The lot is meant to be rejected, so the demonstration has worked if it was.
    return conclude(console, lot_folder) == kExitFail ? kExitPass : kExitError;
  }
};

}  // namespace

Command lot_inspect_command() {
  return make_command<InspectLot>("inspect", "Test a lot's units one by one, or go on with them");
}

Command lot_demo_command() {
  return make_command<DemonstrateLot>("demo", "Inspect a simulated lot with a few faulty units");
}

}  // namespace lcdrig

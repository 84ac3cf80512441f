#include <csignal>

#include "reports/export/junit.hpp"
#include "reports/html/pages.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"
#include "rig/decode/decode_job.hpp"
#include "rig/terminal/views.hpp"

namespace lcdrig {
namespace {

using Kind = Outputs::Kind;

struct Decode : DecodeJob {
  bool list = false, screens = false, verbose = false;
  Outputs outputs{Kind::json, Kind::html, Kind::junit};

  Options options() {
    return Options{
               {"CAPTURE", "FILE", "A .sr, .dsl, CSV or VCD file; the last two may be gzipped", &file},
               {"--model", "MODEL", "The module, for its geometry and limits", &model},
               {"--controller", "NAME", "Use this controller's limits", &controller},
               {"--geometry", "COLUMNSxROWS",
                "The shape of a module that has no profile, such as 16x4, 40x4 or 16x1-split", &geometry},
               {"--low-voltage", "", "Use the controller's bus timing for 2.7-4.5 V", &low_voltage},
               {"--rom", "A00|A02", "The module's character ROM (default A00)", &rom},
               {"--no-timing", "", "Judge the protocol alone, as for a testbench", &no_timing},
               {"--map", "e=NAME,...",
                "The channel of e, e2, rs, rw and db0 to db7, or none; db=VECTOR; or sda, scl and address",
                &map},
               {"--samplerate", "RATE", "Overrule the file's sample rate, such as 24M", &rate},
               {"--bench", "FILE", "Capture live from this bench's analyzer", &bench},
               {"--time", "TIME", "How long to capture live, such as 2s", &length},
               {"--expect", "TEXT", "Fail unless this was on screen at some time; repeatable", &expected},
               {"--against", "FINGERPRINT", "Check the traffic against this measured part too", &against},
               {"--strict", "", "Exit 1 if a check warns or is unresolved", &strict},
               {"--list", "", "Print every instruction", &list},
               {"--screens", "", "Print the succession of screens", &screens},
               {"--verbose", "", "Show every check", &verbose},
               {"--limit", "N", "Keep up to N listing entries and N/20 screens in a report (default 10000)",
                &limit}} +
           outputs.options() + profiles.options();
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console({file, against, bench});
    // With nothing else to write, `--list | head` ends as quietly as any filter does.
    if (list && !outputs.wanted(Kind::json) && !outputs.wanted(Kind::html) && !outputs.wanted(Kind::junit))
      static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
    std::function<void(const ListingEntry&)> show;
    if (list) show = [&](const ListingEntry& entry) { print_entry(console, entry); };
    DecodeRecord record = decode(outputs.wanted(Kind::json) || outputs.wanted(Kind::html), show);
    print_decode(console, record, screens, verbose);
    const int code = exit_code(record.verdict);
    outputs.write(Kind::html, [&] { return to_html(record); });
    outputs.write(Kind::junit, [&] { return to_junit(record); });
    outputs.write(Kind::json, [&] { return to_json(std::move(record)); });
    return code;
  }
};

}  // namespace

Command decode_command() {
  return make_command<Decode>("decode", "Decode a capture of an LCD bus, and name what is wrong with it");
}

}  // namespace lcdrig

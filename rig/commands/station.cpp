#include "rig/station/station.hpp"

#include <fmt/core.h>

#include "decoders/base/error.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/lot/person.hpp"
#include "rig/station/http_server.hpp"
#include "rig/station/routes.hpp"
#include "rig/station/served_files.hpp"

namespace lcdrig {
namespace {

struct ServeStation {
  BenchOptions bench;
  Text folder, listen, inspector, page_timeout;
  ProfileOptions profiles;

  Options options() {
    return Options{{"--out", "DIR", "The report folder, which benches may share (default lcdrig-reports)",
                    &folder},
                   {"--listen", "ADDRESS:PORT",
                    "Where to serve the page (default 127.0.0.1:8044); beyond loopback it needs a token",
                    &listen},
                   {"--by", "NAME", "The inspector's name that the page suggests (default: your login)",
                    &inspector},
                   {"--page-timeout", "TIME",
                    "Switch a module off that waits for an answer, once no page has been open for this long "
                    "(default 20s)",
                    &page_timeout}} +
           profiles.options() + bench.options();
  }

  [[nodiscard]] int run() const {
    const Console console{stdout};
    const Catalog catalog = profiles.catalog();
    StationOptions chosen{folder.value_or(kReportFolder), bench, person_named(inspector)};
    with_context("--page-timeout", [&] {
      chosen.longest_silence = parse_duration(page_timeout.value_or("20s"));
      if (chosen.longest_silence < 2 * HttpServer::kLongestHold) throw InputError("it must be 2s or more");
    });
    if (page_file("").status != HttpStatus::ok)
      throw BenchError(
          fmt::format("the page's files are missing from {}", (data_directory() / "station").native()));
    StationBoard board;
    Station station{catalog, chosen, board, console};
    StationListener listener{listen.value_or("127.0.0.1:8044")};
    const Gate gate{listener};
    catch_stop_signals();
    const HttpServer server{std::move(listener.socket), StationRoutes{gate, board, chosen.root}};
    board.on_change([&] { server.wake(); });

    if (board.state().simulated) console.line(kSimulatedNotice, Tone::caution);
    console.line(
        fmt::format("Open {}{}", listener.url(), gate.token().empty() ? "" : "?token=" + gate.token()),
        Tone::strong);
    if (!gate.token().empty())
      console.line("Whoever has this address can inspect and sign off. The connection is not encrypted.");
    console.line(fmt::format("Reports go to {}. Ctrl-C stops the station.", chosen.root.native()));
    static_cast<void>(std::fflush(stdout));
    station.run();
    return kExitPass;
  }
};

}  // namespace

Command station_command() {
  return make_command<ServeStation>("station", "Serve incoming inspection as a web page");
}

}  // namespace lcdrig

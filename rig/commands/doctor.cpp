#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "fixtures/bench/discovery.hpp"
#include "fixtures/bench/suitability.hpp"
#include "fixtures/bench/supply.hpp"
#include "fixtures/camera/url.hpp"
#include "fixtures/link/flash.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/bench/chosen_bench.hpp"
#include "rig/cli/folders.hpp"
#include "rig/commands/commands.hpp"
#include "rig/doctor/analyzer_check.hpp"
#include "rig/doctor/camera_check.hpp"
#include "rig/doctor/jumper_check.hpp"
#include "rig/doctor/reach.hpp"
#include "rig/terminal/console.hpp"

namespace lcdrig {
namespace {

struct Doctor {
  Text start, port, driver, conn, rate, depth, model, name, file, board, circuit, vdd, camera, picture;
  bool no_analyzer = false, no_power_switch = false, no_current_sensor = false, no_sensors = false,
       no_camera = false, force = false;
  ProfileOptions profiles;

  Options options() {
    return Options{
               {"--bench", "FILE", "Start from this bench file's port, driver and sensors", &start},
               {"--port", "DEVICE|tcp://HOST:PORT",
                "The fixture; without it, the only board that is plugged in", &port},
               {"--driver", "NAME", "The analyzer's libsigrok driver; without it, USB is searched", &driver},
               {"--conn", "SPEC", "Where the analyzer is, as for sigrok-cli", &conn},
               {"--samplerate", "RATE", "Use this rate, and not the fastest that works", &rate},
               {"--depth", "SAMPLES", "The memory of an analyzer that is not to stream", &depth},
               {"--board", "BOARD", "mega, uno or nano; without it, lcdrig finds out", &board},
               {"--circuit", "CIRCUIT", "How the module is wired: jumpers, rev-b (a Mega's default) or rev-a",
                &circuit},
               {"--vdd", "VOLTS", "On jumper wires: what a multimeter reads between 5V and GND", &vdd},
               {"--camera", "URL", "The camera's http(s):// address, for JPEG snapshots or an MJPEG stream",
                &camera},
               {"--picture", "FILE",
                "Where the camera's picture goes (default: as --out, ending in -camera.jpg)", &picture},
               {"--no-camera", "", "Leave out the camera that --bench names", &no_camera},
               {"--no-analyzer", "", "The bench has no analyzer", &no_analyzer},
               {"--no-power-switch", "", "The module's supply is always on", &no_power_switch},
               {"--no-current-sensor", "", "Nothing is wired to A1 and A2", &no_current_sensor},
               {"--no-sensors", "", "Nothing is wired to A0 either", &no_sensors},
               {"--model", "MODEL",
                "Whose limits to hold the bench against, and what the camera sees (default MI2004A)", &model},
               {"--name", "TEXT", "How reports name this bench", &name},
               {"--out", "FILE", "The bench file to write (default bench.json)", &file},
               {"--force", "", "Replace that file if it exists", &force}} +
           profiles.options();
  }

  [[nodiscard]] BenchSetup as_given() const {
    BenchSetup setup;
    setup.sensors = Sensors::standard();
    setup.circuit = CircuitKind::rev_b;
    if (start) setup = load_json<BenchFile>(*start).setup;
    if (circuit) setup.circuit = parse_enum<CircuitKind>(*circuit, "--circuit");
    if (board) setup.fixture.board = parse_enum<Board>(*board, "--board");
    setup.name = name.value_or(setup.name);
    setup.power_switch = setup.power_switch && !no_power_switch;
    if (no_current_sensor || no_sensors) setup.sensors.idd = setup.sensors.backlight = std::nullopt;
    if (no_sensors) setup.sensors.vdd.reset();
    if (camera && no_camera) throw InputError("give --camera or --no-camera, not both");
    if (camera) with_context("--camera", [&] { HttpUrl::parse(*camera); });
    if (camera) setup.camera = CameraSetup{*camera};
    if (no_camera) setup.camera.reset();
    if (picture && !setup.camera) throw InputError("--picture needs a camera: give --camera");
    const bool wanted = !no_analyzer && (!start || setup.analyzer || driver);
    AnalyzerSetup analyzer = setup.analyzer.value_or(AnalyzerSetup{});
    analyzer.driver = driver.value_or(analyzer.driver);
    analyzer.conn = conn.value_or(analyzer.conn);
    if (analyzer.driver.empty() && conn) throw InputError("--conn needs --driver");
    with_context("--samplerate", [&] {
      analyzer.rate = rate ? parse_rate(*rate) : Hertz{};
      if (rate && analyzer.rate < kSlowestAnalyzer) throw InputError("it must be at least 1M");
    });
    if (depth) analyzer.depth = static_cast<std::uint64_t>(whole_number(depth, "--depth", 1, INT64_MAX, 1));
    setup.analyzer = wanted ? std::optional{analyzer} : std::nullopt;
    if (port || !start) setup.fixture.port = port ? *port : find_board().port;
    return setup;
  }

  /// Returns whether a module seems to be in the socket.
  bool check_wiring(const Console& console, BenchSetup& setup, const Model& module,
                    const Controller& controller) const {
    // The scan comes first: it can outlast the silence after which the fixture switches off.
    const auto device =
        setup.analyzer ? std::optional{find_analyzer(console, *setup.analyzer)} : std::nullopt;

    std::optional<Fixture> fixture{setup.fixture};
    const FixtureIdentity identity = fixture->identity();
    setup.is_virtual = setup.is_virtual || identity.simulated;
    console.line(fmt::format("Fixture: firmware {} on {}", identity.firmware, setup.fixture.port));
    if (setup.is_virtual) console.line(kSimulatedNotice, Tone::caution);
    if (setup.on_jumpers() || (!circuit && !identity.can(wire::kWiredCircuit))) {
      fixture.reset();
      setup.use_jumpers();
      check_jumpers(console, setup, module, controller, measured_vdd(vdd), [](Lcd&) {});
      if (!device) return true;
      fixture.emplace(setup.fixture).run(std::array<BusOperation, 1>{power_on(setup)});
      learn_analyzer(console, *fixture, *device, *setup.analyzer);
      return true;
    }
    if (vdd) throw InputError("--vdd needs --circuit jumpers");
    setup.fixture.board = board_for_circuit(identity, setup);
    const SocketState socket = check_socket(*fixture, setup);
    console.line("Socket: every line follows the fixture" +
                 (socket.vdd ? fmt::format(", and VDD is {:.2f} V", socket.vdd->value) : ""));
    if (socket.occupied)
      console.line(
          "A module is in the socket, or else the analyzer pulls lines up and needs a buffer. Check new "
          "wiring with the socket empty.",
          Tone::caution);
    if (device) learn_analyzer(console, *fixture, *device, *setup.analyzer);
    return socket.occupied;
  }

  void try_camera(const Console& console, const BenchSetup& setup, const Model& module,
                  const Controller& controller, const std::string& target) const {
    const std::string beside = std::filesystem::path{target}.replace_extension().native() + "-camera.jpg";
    console.line(fmt::format("Looking for the {} glass of the {}{}", module.geometry.text(), module.name,
                             model ? "" : "; give --model if another is in the socket"),
                 model ? Tone::plain : Tone::caution);
    try {
      check_camera(console, setup, module, controller, picture.value_or(beside));
    } catch (const BenchError& error) {
      if (model) throw;
      throw BenchError(fmt::format("{}. But first, if the module is no {}, name it with --model",
                                   error.what(), module.name));
    }
  }

  [[nodiscard]] int run() const {
    const Catalog catalog = profiles.catalog();
    const Model& module = catalog.model(model.value_or("MI2004A"));
    const std::string target = file.value_or("bench.json");
    if (!force && std::filesystem::exists(target))
      throw InputError(quote(target) + " exists: give another --out, or --force");
    BenchSetup setup = as_given();
    const Console console{stdout};
    catch_stop_signals();
    const bool occupied = check_wiring(console, setup, module, catalog.controller_of(module));
    if (setup.camera && occupied) try_camera(console, setup, module, catalog.controller_of(module), target);
    if (setup.camera && !occupied)
      console.line(
          "Camera: not checked, as the socket is empty. Seat a module, and run doctor again with --model.",
          Tone::caution);

    print_reach(console, setup, module, catalog.controller_of(module));
    write_file(target, to_json(BenchFile{setup}));
    console.line(fmt::format("Wrote {}. Next: lcdrig run --model {} --bench {}", target, module.name,
                             shell_word(target)),
                 Tone::good);
    return kExitPass;
  }
};

}  // namespace

Command doctor_command() {
  return make_command<Doctor>("doctor", "Check a new bench, learn its probes, and write its bench file");
}

}  // namespace lcdrig

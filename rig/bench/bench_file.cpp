#include "rig/bench/bench_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/error.hpp"
#include "decoders/base/typed.hpp"
#include "decoders/capture/channel_map.hpp"
#include "fixtures/camera/url.hpp"
#include "reports/records/bench_record.hpp"

namespace lcdrig {

static void drop_stray_spaces(std::string& text) { text = std::string{trim_typed(text)}; }

static void describe(Json& json, FixtureSetup& fixture) {
  json.field("port", fixture.port, "a serial device, or tcp://HOST:PORT for ser2net");
  drop_stray_spaces(fixture.port);
  json.require(!fixture.port.empty(), "port", "is empty");
  json.defaulted("board", fixture.board,
                 "only for the names of its pins: the firmware says which chip it is");
  json.defaulted("resets_on_open", fixture.resets_on_open, "false for a board whose auto-reset is disabled");
}

template <class T>
static void describe(Json& json, Sensor<T>& sensor) {
  json.field(std::is_same_v<T, Volts> ? "volts_per_volt" : "ma_per_volt", sensor.per_volt,
             "what puts one volt on the ADC's pin");
  json.require(sensor.per_volt.value > 0, std::is_same_v<T, Volts> ? "volts_per_volt" : "ma_per_volt",
               "must be above 0");
  json.defaulted("tolerance", sensor.tolerance, "as a share of the reading");
  json.require(sensor.tolerance >= 0 && sensor.tolerance < 1, "tolerance",
               "must be from 0 to 1, such as 0.02 for 2 %");
}

static void describe(Json& json, Sensors& sensors) {
  json.defaulted("reference_v", sensors.reference, "on the AREF pin");
  json.require(sensors.reference >= Volts{1} && sensors.reference <= Volts{5.5}, "reference_v",
               "must be from 1 to 5.5");
  json.field("vdd", sensors.vdd);
  json.field("idd", sensors.idd);
  json.field("backlight", sensors.backlight);
  json.field("bandgap_v", sensors.bandgap, "on jumper wires: the chip's own reference, from `doctor --vdd`");
  json.require(sensors.bandgap.value_or(Volts{1}) >= Volts{1} && sensors.bandgap <= Volts{1.2}, "bandgap_v",
               "must be from 1 to 1.2");
}

static void describe(Json& json, AnalyzerSetup& analyzer) {
  json.field("driver", analyzer.driver, "a libsigrok driver, as `sigrok-cli -L` lists them");
  json.unless_empty("conn", analyzer.conn, "as in sigrok-cli; needed for a remote device, or one of several");
  drop_stray_spaces(analyzer.driver);
  drop_stray_spaces(analyzer.conn);
  json.field("samplerate_hz", analyzer.rate);
  json.require(analyzer.rate >= kSlowestAnalyzer && analyzer.rate.value <= 1e10, "samplerate_hz",
               "must be from 1000000 to 10000000000");

  std::map<Signal, std::string> channels;
  for (const Signal signal : signals_in(analyzer.probed()))
    channels[signal] = analyzer.channels[index_of(signal)];
  json.field("channels", channels, "the driver's name of the channel on each signal");
  for (auto& [signal, channel] : channels) drop_stray_spaces(channel);
  analyzer.channels.resize(all<Signal>().size());
  for (const auto& [signal, channel] : channels) analyzer.channels[index_of(signal)] = channel;
  const Lines missing = (ChannelMap::kNeeded | bit(Signal::rw)) & ~analyzer.probed();
  json.require(missing == 0, "channels",
               fmt::format("lacks {}; e, rs, rw and db4 to db7 are needed", labels(missing)));
  for (const auto& [signal, channel] : channels) {
    json.require(channel.empty() || std::ranges::count(analyzer.channels, channel) == 1,
                 fmt::format("channels.{}", name(signal)), "names a channel that another signal has too");
  }

  json.field("depth", analyzer.depth,
             "the samples that a buffered analyzer holds; leave out for one that streams");
  json.require(analyzer.depth.value_or(1) > 0, "depth", "must be above 0");
  json.defaulted("arming_ms", analyzer.arming, "how long a buffered analyzer takes to start sampling");
  json.require(analyzer.arming >= 0s && analyzer.arming <= 1s, "arming_ms", "must be from 0 to 1000");
  json.unless_empty("options", analyzer.options, "further settings, as for sigrok-cli --config");
}

static std::string what_is_wrong_with(const std::string& url) {
  try {
    HttpUrl::parse(url);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

static void describe(Json& json, CameraSetup& camera) {
  json.field("url", camera.url,
             "an http:// or https:// address that gives JPEG snapshots or an MJPEG stream; a login goes "
             "before the host, as USER:PASSWORD@");
  drop_stray_spaces(camera.url);
  const std::string wrong = what_is_wrong_with(camera.url);
  json.require(wrong.empty(), "url", wrong);
}

void describe(Json& json, BenchFile& file) {
  BenchSetup& setup = file.setup;
  json.defaulted("name", setup.name, "how reports name this bench");
  BenchKind kind = setup.is_virtual ? BenchKind::simulated : BenchKind::hardware;
  json.defaulted("kind", kind, "a simulated fixture is reported as virtual whatever this says");
  setup.is_virtual = kind == BenchKind::simulated;
  json.field("fixture", setup.fixture);
  json.defaulted("circuit", setup.circuit, "how the module is wired to the board; without it, rev-a");
  json.defaulted("power_switch", setup.power_switch, "false if the module's supply is always on");
  json.defaulted("poll_delay_us", setup.poll_delay, "how long to leave the busy flag alone after a transfer");
  json.require(setup.poll_delay >= 0s && setup.poll_delay <= 1ms, "poll_delay_us", "must be from 0 to 1000");
  json.defaulted("sensors", setup.sensors, "what the fixture's ADC is wired to");
  json.field("ballast_ohms", setup.ballast, "the backlight's resistor R26 as fitted; 0 for a wire");
  json.require(setup.ballast.value_or(Ohms{}) >= Ohms{} && setup.ballast <= Ohms{10000}, "ballast_ohms",
               "must be from 0 to 10000");
  if (json.reading() && setup.on_jumpers()) {
    json.require(!setup.sensors.vdd && !setup.sensors.idd && !setup.sensors.backlight, "sensors",
                 "the circuit jumpers has none");
    setup.use_jumpers();
  }
  json.field("reference_days", file.reference_days, "how often `lcdrig reference` is due");
  json.require(file.reference_days.value_or(1) >= 1 && file.reference_days <= 3650, "reference_days",
               "must be from 1 to 3650");
  json.field("analyzer", setup.analyzer, "leave out for a bench without one");
  json.field("camera", setup.camera, "looks at the glass; leave out for a bench without one");
}

std::string shareable(BenchSetup setup) {
  setup.name.clear();
  if (setup.camera) setup.camera->url = HttpUrl::parse(setup.camera->url).shown();
  return to_json(BenchFile{std::move(setup)});
}

}  // namespace lcdrig

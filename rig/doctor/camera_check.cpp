#include "rig/doctor/camera_check.hpp"

#include <fmt/core.h>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "reports/export/grid_picture.hpp"
#include "rig/cli/ending.hpp"
#include "suites/clones/prober.hpp"
#include "suites/glass/viewer.hpp"
#include "suites/preflight/preflight.hpp"

namespace lcdrig {
namespace {

void print_sighting(const Console& console, const GlassSurvey& sighting) {
  const Picture& frame = sighting.checkerboard.picture;
  console.line("Camera: the picture is good enough to judge every dot");
  console.table({{"Picture", fmt::format("{} x {} pixels", frame.width, frame.height)},
                 {"Size", fmt::format("{:.1f} pixels a dot", sighting.grid.pitch)},
                 {"Sharpness", fmt::format("{:.2f}, where 1 is sharp", sighting.sharpness)},
                 {"Contrast", fmt::format("{:.0f} grey levels, {:.0f} times the noise", sighting.contrast,
                                          sighting.signal_to_noise)},
                 {"Polarity", sighting.negative ? "negative: light dots on a dark ground"
                                                : "positive: dark dots on a light ground"}});
}

/// ustreamer leaves these to the camera, whose own choices draw bands and hunt for focus at each pattern.
void print_webcam_settings(const Console& console) {
  console.line(
      "For a USB webcam, set these each time that it is plugged in. Give 2 for 1 if your mains is at 60 Hz:");
  console.line("  v4l2-ctl --device /dev/video0 --set-ctrl power_line_frequency=1");
  console.line("Then, once the picture is sharp and well exposed, hold it so:");
  console.line("  v4l2-ctl --device /dev/video0 --set-ctrl focus_automatic_continuous=0");
  console.line("  v4l2-ctl --device /dev/video0 --set-ctrl auto_exposure=1");
  console.line("If the camera has other names for them, v4l2-ctl --list-ctrls shows those.");
}

std::string faulty_module(const std::string& cause) {
  return cause + "; the camera can be checked only with a module that works";
}

}  // namespace

void check_camera(const Console& console, BenchSetup setup, const Model& model, const Controller& controller,
                  const std::filesystem::path& picture) {
  const CameraSetup camera = setup.camera.value_or(CameraSetup{});
  setup.analyzer.reset();
  // The module is not on trial here, so a slow one will do.
  const Controller lenient = with_ample_time(controller);
  Bench bench{std::move(setup), lenient};
  Lcd lcd{bench};
  const Preflight preflight = run_preflight(lcd, model, {.keep_lit = true});
  if (!preflight.sound()) throw BenchError(faulty_module(preflight.diagnose(model).front().text));

  Viewer viewer{lcd, camera, model.geometry};
  const auto save = [&](const std::optional<Picture>& frame) {
    if (!frame) return;
    const auto grid = viewer.grid();
    const std::string jpeg = encode_jpeg(with_grid_drawn(*frame, grid, bench.is_virtual()));
    if (!try_to_write([&] { write_file(picture, jpeg); })) return;
    console.line(fmt::format("Wrote {}: what the camera sees, {}", picture.native(),
                             grid ? "with the grid drawn in" : "in which no grid was found"));
  };
  std::optional<Picture> frame;
  try {
    lcd.initialise(Width::eight_bit);
    const GlassSurvey& sighting = viewer.sight();
    print_sighting(console, sighting);
    frame = sighting.checkerboard.picture;
  } catch (const ModuleStopped& stopped) {
    throw BenchError(faulty_module(stopped.what()));
  } catch (const BenchError&) {
    save(viewer.last_picture());
    print_webcam_settings(console);
    throw;
  }
  bench.switch_off();
  save(frame);
  print_webcam_settings(console);
}

}  // namespace lcdrig

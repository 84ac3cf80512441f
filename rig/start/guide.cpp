#include "rig/start/guide.hpp"

#include <fmt/core.h>

#include <regex>

#include "decoders/base/text.hpp"
#include "fixtures/bench/suitability.hpp"
#include "rig/bench/bench_file.hpp"
#include "rig/cli/folders.hpp"
#include "rig/doctor/jumper_check.hpp"
#include "rig/lot/desk_operator.hpp"
#include "rig/terminal/terminal_desk.hpp"
#include "rig/terminal/views.hpp"
#include "rig/unit/unit_run.hpp"
#include "rig/wiring/jumper_plan.hpp"
#include "suites/lcd/patterns.hpp"

namespace lcdrig {
namespace {

constexpr const char* kUsualModel = "generic-16x2";
/// What a rehearsal's bench file has for a port, so that no real module is ever tested on a simulator with
/// it.
constexpr std::string_view kNoPort = "(rehearsal)";
/// Of one question. Answers from a pipe may never end.
constexpr int kMostTries = 30;

/// People know their module as "20x4" or as "2004A".
std::string model_meant_by(const std::string& answer) {
  if (answer.empty() || lower(answer) == "y") return kUsualModel;
  static const std::regex size{R"((?:lcd)?(\d\d)0([124])[a-z]?|(\d+) ?x ?(\d(?:-split)?))",
                               std::regex::icase};
  std::smatch parts;
  return std::regex_match(answer, parts, size) ? parts.format("generic-$1$3x$2$4") : answer;
}

/// A word, a blank cell, and full blocks.
Screen contrast_pattern(const Geometry& geometry) {
  Screen screen = filled(geometry, 0x1F, 0x1F);
  constexpr std::string_view kWord = "lcdrig ";
  std::ranges::copy(kWord.substr(0, geometry.columns), screen.rows.front().begin());
  return screen;
}

class Guide {
 public:
  Guide(const Catalog& catalog, StartOptions options)
      : catalog_(catalog), options_(std::move(options)), real_vdd_(measured_vdd(options_.vdd)) {
    setup_.use_jumpers();
  }

  int lead() {
    if (options_.rehearsal) console_.line("A rehearsal. " + std::string{kSimulatedNotice}, Tone::caution);
    const Model& model = choose_model();
    heading("The board");
    options_.rehearsal ? build_virtual_bench(model, true) : find_real_board();
    give_it_the_firmware();
    heading("The wires");
    show_wiring(model);
    mend_wires_and_set_contrast(model);
    virtual_bench_.reset();
    const std::string bench_file = write_bench_file();
    heading("The test");
    return test(model, bench_file);
  }

 private:
  void heading(std::string_view title) {
    console_.line();
    console_.line(fmt::format("{}. {}", ++step_, title), Tone::strong);
  }

  std::string ask(
      const std::string& prompt, const KeepAlive& keep_alive = [] {}) {
    if (options_.yes) return {};
    const Text answer = desk_.ask_for_text(prompt, keep_alive);
    if (!answer)
      throw BenchError("stopped with no verdict. Run `lcdrig start` again to go on; --yes asks nothing");
    return *answer;
  }

  bool agrees(const std::string& question) {
    return desk_.ask({.text = question}, [] {}).reply == Reply::yes;
  }

  const Model& choose_model() {
    for (int tries = 1;; ++tries) {
      const std::string name = options_.model
                                   ? *options_.model
                                   : model_meant_by(ask("Which module is it? Give its size, such as 20x4, "
                                                        "or its model. Enter alone means 16x2"));
      try {
        const Model& model = catalog_.model(name);
        refuse_unless_testable(model);
        console_.line(fmt::format("Module: {}. {}.", model.name, model.description));
        return model;
      } catch (const InputError& error) {
        if (options_.model || tries == kMostTries) throw;
        console_.line(error.what(), Tone::caution);
      }
    }
  }

  void build_virtual_bench(const Model& model, bool unflashed) {
    VirtualSetup recipe = options_.simulation.setup(catalog_, model);
    if (!recipe.direct()) throw InputError("start is for --circuit jumpers");
    if (unflashed) recipe.bench_faults.emplace_back("other-sketch");
    virtual_bench_ = std::make_unique<VirtualBench>(recipe);
    board_ = {virtual_bench_->setup().fixture.port, recipe.board};
    setup_.fixture = virtual_bench_->setup().fixture;
  }

  void find_real_board() {
    board_ = BoardOptions{options_.port, options_.simulation.board}.find();
    setup_.fixture = {.port = board_.port, .board = board_.board.value_or(Board::uno)};
  }

  bool has_the_firmware() {
    try {
      const Fixture fixture{setup_.fixture};
      setup_.fixture.board = board_for_circuit(fixture.identity(), setup_);
      return true;
    } catch (const NoFirmware&) {
      return false;
    }
  }

  void give_it_the_firmware() {
    console_.line(fmt::format("Found {} on {}.",
                              board_.board ? fmt::format("an Arduino {}", label(*board_.board)) : "a board",
                              options_.rehearsal ? "the virtual bench" : board_.port));
    if (!has_the_firmware()) {
      if (!options_.yes && !agrees("It does not have lcdrig's firmware. Replace the sketch that is on it?"))
        throw BenchError("the board was left as it is, and lcdrig can test nothing without its firmware");
      console_.line("Writing the firmware. That takes up to half a minute.");
      Console::finish();
      const Bootloader used = flash(board_, Avrdude::quiet);
      setup_.fixture.board = board_.board.value_or(used.board);
      if (!has_the_firmware())
        throw BenchError("the firmware was written, but does not answer: is the board's clock 16 MHz?");
    }
    if (!board_.board && setup_.fixture.board == Board::uno && !options_.yes &&
        !agrees("Is it an Uno, and not a Nano?"))
      setup_.fixture.board = Board::nano;
    console_.line(fmt::format("The {} has lcdrig's firmware.", label(setup_.fixture.board)), Tone::good);
  }

  [[nodiscard]] std::filesystem::path folder_for(const Model& model) const {
    return std::filesystem::path{options_.folder.value_or(kReportFolder)} / folder_name_of(model.name);
  }

  void show_wiring(const Model& model) {
    print_jumpers(console_, model, setup_.fixture.board);
    warn_of_pin_order(console_, model);
    if (model.name.starts_with(kGenericPrefix))
      console_.line("Check on the module that pin 1 is VSS or GND and pin 2 is VDD: a few differ.",
                    Tone::caution);
    const auto picture = folder_for(model) / fmt::format("wiring-{}.svg", name(setup_.fixture.board));
    write_file(picture, jumper_picture(model, setup_.fixture.board));
    console_.line("The same as a picture, for a browser: " + picture.native());
    ask("Unplug the USB cable, wire the module, plug the cable in again, and press Enter");
  }

  void mend_wires_and_set_contrast(const Model& model) {
    for (int tries = 1;; ++tries) {
      bool wires_right = false;
      try {
        check_jumpers(console_, setup_, model, catalog_.controller_of(model), real_vdd_, [&](Lcd& lcd) {
          wires_right = true;
          if (!options_.yes) set_contrast(lcd, model);
        });
        return;
      } catch (const BenchError& error) {
        if (wires_right || options_.yes || tries == kMostTries || stop_requested()) throw;
        console_.line(fmt::format("Not yet: {}.", error.what()), Tone::caution);
      }
      ask("Unplug the USB cable, mend that, plug the cable in again, and press Enter");
      if (options_.rehearsal) mend_a_virtual_wire(model);
    }
  }

  void mend_a_virtual_wire(const Model& model) {
    VirtualOptions& simulation = options_.simulation;
    auto& faults = simulation.bench_faults.empty() ? simulation.faults : simulation.bench_faults;
    if (faults.empty()) return;
    console_.line(fmt::format("The rehearsal mends {}.", faults.front()), Tone::faint);
    faults.erase(faults.begin());
    build_virtual_bench(model, false);
  }

  void set_contrast(Lcd& lcd, const Model& model) {
    heading("The contrast");
    const Screen screen = contrast_pattern(model.geometry);
    lcd.initialise(Width::eight_bit);
    show(lcd, model.geometry, screen);
    lcd.flush();
    console_.line("The module now shows the word lcdrig, a blank cell, and full blocks in all the others.");
    console_.line("If nothing shows from one end of the trimmer to the other, check its three wires.");
    console_.line("If they are right, look in the datasheet: some modules need a negative voltage on V0.");
    ask("Turn the trimmer until the blocks are strong and the blank cell is clear, and press Enter", [&] {
      lcd.wait({});
      lcd.flush();
    });
  }

  /// It replaces only a file that says the same, or a rehearsal's.
  std::string write_bench_file() {
    if (options_.rehearsal) setup_.fixture.port = kNoPort;
    const std::string content = to_json(BenchFile{setup_});
    std::filesystem::path file = "bench.json";
    const std::string before = is_regular_file(file) ? read_file(file, 1 << 20) : "";
    if (before == content || before.find(kNoPort) != std::string::npos) {
      write_file(file, content);
    } else {
      file = create_numbered("bench", ".json", content);
    }
    console_.line(fmt::format("Wrote {}, which describes this bench{}.", file.native(),
                              options_.rehearsal ? " but names no port, as this is a rehearsal" : ""));
    return file;
  }

  int test(const Model& model, const std::string& bench_file) {
    const BenchOptions bench =
        options_.rehearsal ? BenchOptions{"virtual", {}, options_.simulation} : BenchOptions{bench_file};
    DeskOperator inspector{desk_, {}};
    TestedUnit unit = test_unit(catalog_, model, bench, {}, options_.yes ? nullptr : &inspector,
                                [&](std::size_t done, std::size_t total, const std::string& name) {
                                  console_.progress(done, total, name);
                                });
    const auto report = keep(unit, folder_for(model));
    print_unit(console_, unit.record, false);
    print_files(console_, unit.record, report);
    if (report && unit.record.verdict == Verdict::fail)
      console_.line(
          fmt::format("If you know that this module is good, `lcdrig bundle {} --out bundle.zip` packs what "
                      "lcdrig's makers need to find out why.",
                      shell_word(*report)));
    const std::string again =
        options_.rehearsal ? fmt::format("virtual --board {} --circuit jumpers", name(setup_.fixture.board))
                           : shell_word(bench_file);
    console_.line(fmt::format("For the next module: lcdrig run --model {} --bench {} --look",
                              shell_word(model.name), again));
    return exit_code(unit.record.verdict);
  }

  const Catalog& catalog_;
  StartOptions options_;
  std::optional<Volts> real_vdd_;
  Console console_{stdout};
  TerminalDesk desk_{console_};
  int step_ = 0;
  std::unique_ptr<VirtualBench> virtual_bench_;
  FoundBoard board_;
  BenchSetup setup_;
};

}  // namespace

int lead_to_a_verdict(const Catalog& catalog, const StartOptions& options) {
  catch_stop_signals();
  return Guide{catalog, options}.lead();
}

}  // namespace lcdrig

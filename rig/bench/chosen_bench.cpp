#include "rig/bench/chosen_bench.hpp"

#include <fmt/core.h>

#include "decoders/base/text.hpp"
#include "fixtures/bench/suitability.hpp"
#include "reports/records/reference_log.hpp"
#include "rig/bench/bench_file.hpp"

namespace lcdrig {

ChosenBench::ChosenBench(const BenchOptions& options, const Catalog& catalog, const Model& model,
                         const Text& backlight)
    : origin_(options.bench),
      patience_(parse_duration(options.wait.value_or("0"))),
      simulation_(options.simulation.given()) {
  refuse_unless_testable(model);
  if (options.is_virtual()) {
    virtual_bench_ = std::make_unique<VirtualBench>(options.simulation.setup(catalog, model, backlight));
    setup_ = virtual_bench_->setup();
    return;
  }
  if (!simulation_.empty())
    throw InputError(fmt::format("{} applies only to --bench virtual", printable(simulation_.front())));
  const auto file = load_json<BenchFile>(options.bench);
  setup_ = file.setup;
  if (file.reference_days) reference_interval_ = std::chrono::days{*file.reference_days};
  if (setup_.name.empty()) setup_.name = std::filesystem::path{options.bench}.stem();
}

Bench& ChosenBench::connect(const Controller& controller) {
  with_context(origin_, [&] { bench_ = std::make_unique<Bench>(setup_, controller, patience_); });
  return *bench_;
}

BenchKind ChosenBench::kind() const {
  return setup_.is_virtual || (bench_ && bench_->is_virtual()) ? BenchKind::simulated : BenchKind::hardware;
}

BenchRecord ChosenBench::finish() {
  BenchRecord record;
  record.kind = kind();
  record.power_switch = setup_.power_switch;
  record.name = setup_.name;
  record.simulation = simulation_;
  if (!virtual_bench_) {
    record.file = shareable(setup_);
    note_reference_check(origin_, reference_interval_, record);
  }
  record.circuit = name(setup_.circuit);
  if (setup_.on_jumpers()) {
    record.unproved = {"the supply current", "the backlight", "the power-on reset", "any VDD but the USB's"};
  }
  if (!bench_) return record;
  record.board = name(bench_->setup().fixture.board);
  record.switched_off = bench_->switch_off();
  const Link& link = bench_->fixture().link();
  record.firmware = link.identity().firmware;
  record.analyzer = bench_->analyzer_description();
  record.sample_rate = bench_->sample_rate();
  record.time = bench_->fixture().elapsed();
  record.floor = bench_->floor();
  record.round_trips = link.round_trips();
  record.retries = link.retries();
  record.glitches = bench_->witness().glitches().size();
  return record;
}

}  // namespace lcdrig

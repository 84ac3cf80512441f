#include "rig/clones/part_session.hpp"

#include "rig/bench/chosen_bench.hpp"
#include "suites/clones/prober.hpp"

namespace lcdrig {

BenchRecord with_unknown_part(const BenchOptions& options, const Catalog& catalog, const Model& model,
                              const std::function<void(Lcd&, const Preflight&, Bench&)>& work) {
  const Controller controller = with_ample_time(catalog.controller_of(model));
  catch_stop_signals();
  ChosenBench chosen{options, catalog, model};
  chosen.leave_analyzer_out();
  Bench& bench = chosen.connect(controller);
  Lcd lcd{bench};
  const Preflight preflight = run_preflight(lcd, model);
  if (!preflight.sound()) throw UnfitForProbes(preflight.diagnose(model).front().text);
  try {
    work(lcd, preflight, bench);
  } catch (const ModuleStopped& stopped) {
    throw UnfitForProbes(stopped.what());
  }
  return chosen.finish();
}

}  // namespace lcdrig

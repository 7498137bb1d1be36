// The experiments that measure one victim's passage.
#include <fmt/core.h>

#include "constructions/sweep/experiments.h"
#include "constructions/sweep/spread.h"
#include "constructions/sweep/stopped.h"
#include "lib/math/kim_bounds.h"

namespace adversary::sweep {
namespace {

Datum solo_cost(const Certified& certified, Cost measure) {
  return certified.solo ? Datum((*certified.solo)[measure]) : Datum();
}

Point measure_runs(const ProgramPtr& program, RunOptions options, Cost measure,
                   std::uint64_t samples) {
  const bool seeded = options.schedule == Schedule::random;
  Point point;
  Spread costs;
  for (; costs.count() < samples; ++options.seed) {
    Witness witness = adversary::run(program, options);
    witness.measure = measure;
    const Certified certified = certify(witness);
    if (certified.outcome != Outcome::ok) {
      return stopped(certified, seeded ? fmt::format("--seed {}", options.seed) : "");
    }
    if (costs.add(certified.cost[measure])) {
      point.data["solo"] = solo_cost(certified, measure);
      point.data["total"] = certified.total[measure];
      if (seeded) point.data["worst_seed"] = options.seed;
    }
  }
  point.data["runs"] = samples;
  costs.put(point, "cost");
  return point;
}

Point measure_regular(const ProgramPtr& program, const regular::Options& options, Cost measure) {
  constexpr std::uint64_t transitions = 2;  // Kim's Enter and CS.
  const regular::Result result = regular::construct(program, options);
  const Certified certified = certify(result.witness);
  if (certified.outcome != Outcome::ok) return stopped(certified);
  const std::uint64_t n = program->n();
  const bool rmr = options.theorem == regular::Theorem::rmr;
  return {.data = {{"cost", certified.cost[measure]},
                   {"solo", solo_cost(certified, measure)},
                   {"contention", std::uint64_t{certified.contention}},
                   {"rounds", std::uint64_t{result.rounds.size()}},
                   {"forced", certified.cost[Cost::critical] + transitions},
                   {"guarantee", rmr ? rmr_guarantee(n) : adaptive_guarantee(n)}}};
}

}  // namespace

Experiment runs(const RunOptions& options, Cost measure, std::uint64_t samples) {
  return {
      .name = "run",
      .legend = fmt::format("cost: the `{}` cost of a run's costliest passage.\n"
                            "solo, total: of that process alone, and of all, in the worst run.\n",
                            name(measure)),
      .columns = {"runs", "cost_min", "cost_mean", "cost_max", "solo", "total", "worst_seed"},
      .fitted = {"cost_max"},
      .measure = [=](const ProgramPtr& program) {
        return measure_runs(program, options, measure, samples);
      }};
}

Experiment regular_construction(const regular::Options& options, Cost measure) {
  return {
      .name = std::string(name(options.theorem)),
      .legend = fmt::format("cost, solo: the `{}` cost of the victim's passage, and of it alone.\n"
                            "forced, guarantee: critical events with try and enter.\n",
                            name(measure)),
      .columns = {"cost", "solo", "contention", "rounds", "forced", "guarantee"},
      .fitted = {"cost"},
      .measure = [=](const ProgramPtr& program) {
        return measure_regular(program, options, measure);
      }};
}

}  // namespace adversary::sweep

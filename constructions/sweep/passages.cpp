// The experiments that measure one victim's passage.
#include <fmt/core.h>

#include "constructions/sweep/experiments.h"
#include "constructions/sweep/spread.h"
#include "constructions/sweep/stopped.h"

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

Point measure_forced(Adversary adversary, const ProgramPtr& program, const RoundOptions& options,
                     Cost measure) {
  const Account account = play(adversary, program, options);
  const Certified certified = certify(account.witness);
  if (certified.outcome != Outcome::ok) return stopped(certified);
  const Cost own = measure_of(adversary);
  const std::uint64_t transitions = own == Cost::critical ? 2 : 0;  // Kim's Enter and CS.
  return {.data = {{"cost", certified.cost[measure]},
                   {"solo", solo_cost(certified, measure)},
                   {"contention", std::uint64_t{certified.contention}},
                   {"rounds", account.rounds},
                   {"forced", certified.cost[own] + transitions},
                   {"guarantee", account.guarantee}}};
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

Experiment forced_costs(Adversary adversary, const RoundOptions& options, Cost measure) {
  const Cost own = measure_of(adversary);
  return {.name = std::string(name(adversary)),
          .legend =
              fmt::format("cost, solo: the `{}` cost of the victim's passage, and of it alone.\n"
                          "forced, guarantee: {}.\n",
                          name(measure),
                          own == Cost::critical ? "critical events with try and enter" : name(own)),
          .columns = {"cost", "solo", "contention", "rounds", "forced", "guarantee"},
          .fitted = {"cost"},
          .admit =
              [=](const Program& program) {
                require_class(program, class_of(adversary), needs_fences(adversary));
              },
          .measure =
              [=](const ProgramPtr& program) {
                return measure_forced(adversary, program, options, measure);
              }};
}

}  // namespace adversary::sweep

#include "lib/hunt/hunt.h"

#include <fmt/core.h>

#include <atomic>

#include "lib/base/threads.h"
#include "lib/hunt/cut_down.h"
#include "lib/hunt/starts.h"
#include "lib/schedule/run.h"
#include "lib/search/search.h"

namespace adversary::hunt {
namespace {

constexpr std::uint32_t most_searched_exactly = 8;

bool is_stronger(const Catch& a, const Catch& b) {
  const auto rank = [](const Catch& c) {
    const Witness& w = c.witness;
    return std::tuple(is_finding(w.outcome), !is_finding(w.outcome) && w.cycle_start, c.cost,
                      !c.is_capped, ~w.moves.size());
  };
  return rank(a) > rank(b);
}

std::optional<search::Worst> search_all(const Options& options) {
  if (!options.may_be_exact || options.program->n() > most_searched_exactly ||
      options.contention_bound.binds(options.program->n()))
    return std::nullopt;
  // Each process has a priced graph of its own, at least as large as that of the states.
  const search::Scope scope{.memory = options.memory,
                            .passages = options.passages,
                            .max_states = static_cast<std::uint32_t>(std::min<std::uint64_t>(
                                options.effort / 10 / options.program->n(), 50'000'000)),
                            .budget = options.budget.without_progress()};
  return search::exact_worst(options.program, scope, options.measure);
}

// There is no witness if an assumption rules out every first step.
Catch catch_of(search::Worst worst, const Options& options) {
  Catch caught{std::move(worst.verdict.witness)
                   .value_or(Witness{.program = options.program, .memory = options.memory}),
               worst.maximum};
  caught.witness.made_by = "hunt";
  caught.witness.measure = options.measure;
  return caught;
}

}  // namespace

Result hunt(const Options& request) {
  const Options options =
      request.for_program(with_fences(request.program, has_buffers(request.memory)));
  require_passages(*options.program, options.passages);
  Result result;
  std::optional<Start> best;
  std::uint64_t work = 0;
  std::string limit;  // Of the product. The searches would meet it again and again.
  options.budget.show("the plain schedules and the constructions");
  for (Start& start : cheap_starts(options)) {
    result.starts.push_back(
        {start.name, start.is_construction, start.caught.cost, start.caught.is_capped});
    work += start.caught.witness.moves.size();
    if (limit.empty()) limit = start.caught.witness.limit;
    start.caught.witness.limit.clear();
    if (!start.caught.witness.assumption.empty())
      result.assumed.insert(std::exchange(start.caught.witness.assumption, ""));
    if (!best || is_stronger(start.caught, best->caught)) best = std::move(start);
  }

  const std::uint64_t for_cutting = options.effort / 20;
  if (best) cut_down(options, best->caught.witness, for_cutting / 10);
  if (limit.empty() && !(best && is_finding(best->caught.witness.outcome))) {
    // Side by side. If the exhaustive search finishes, its answer stands, however far the other has
    // come.
    std::optional<search::Worst> exact;
    std::atomic<bool> is_settled = false;
    std::optional<Catch> caught;
    Options guided = options;
    guided.effort -= std::min(work + for_cutting, options.effort / 4);
    const OnRound on_round = [&](std::uint32_t n, std::uint64_t cost, std::uint64_t done) {
      options.budget.show(
          fmt::format("{}% of the effort: {} so far{}", 100 * done / (guided.effort + 1), cost,
                      n == options.program->n() ? "" : fmt::format(", learning at N = {}", n)));
      return !is_settled;
    };
    parallel_for(2, [&](std::size_t task) {
      if (task == 0) {
        exact = search_all(options);
        is_settled = exact.has_value();
      } else if (!is_settled) {
        caught = guide(guided, best ? &best->caught.witness : nullptr, on_round);
      }
    });

    result.is_exact = exact.has_value();
    if (exact) {
      result.assumed = exact->verdict.assumed;
      result.never_enter = search::never_entering(*options.program, exact->verdict);
      best = {"the search of all schedules", catch_of(std::move(*exact), options)};
    } else {
      result.assumed.merge(caught->coverage.assumed);
      result.nobody_entered = !caught->coverage.somebody_entered;
      limit = caught->witness.limit;
      if (!best || !is_stronger(best->caught, *caught))
        best = {"the guided search", std::move(*caught)};
    }
  }

  result.found_by = best->name;
  result.is_capped = best->caught.is_capped && limit.empty();
  Witness& witness = result.witness = std::move(best->caught.witness);
  const bool is_final = result.is_exact || witness.cycle_start || is_finding(witness.outcome);
  if (!is_final && (options.budget.halted() || !limit.empty())) {
    witness.outcome = Outcome::limit;
    witness.limit = limit;
  }
  options.budget.show(fmt::format("cutting down {} steps", witness.moves.size()));
  cut_down(options, witness, for_cutting);
  return result;
}

search::Worst worst(const ProgramPtr& program, const search::Scope& scope, Cost cost) {
  return search::worst(program, scope, cost, [&](const ProgramPtr& initial) {
    constexpr std::uint64_t effort = 1'000'000;
    const Options options{.program = initial,
                          .memory = scope.memory,
                          .measure = cost,
                          .passages = scope.passages_of(*initial).value_or(2),
                          .effort = effort,
                          .budget = scope.budget};
    Catch caught = guide(options);
    cut_down(options, caught.witness, effort / 10);
    return search::Estimate{std::move(caught.witness), caught.cost,
                            std::move(caught.coverage.assumed)};
  });
}

}  // namespace adversary::hunt

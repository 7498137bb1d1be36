#include "apps/pursuit/pursuit.h"

#include <fmt/core.h>

#include <atomic>

#include "apps/pursuit/starts.h"
#include "lib/base/threads.h"
#include "lib/schedule/hunt/cut_down.h"
#include "lib/schedule/run.h"
#include "lib/search/search.h"

namespace adversary {
namespace {

constexpr std::uint32_t most_searched_exactly = 8;

bool is_stronger(const hunt::Catch& a, const hunt::Catch& b) {
  const auto rank = [](const hunt::Catch& c) {
    const Witness& w = c.witness;
    return std::tuple(is_finding(w.outcome), !is_finding(w.outcome) && w.cycle_start, c.cost,
                      !c.is_capped, ~w.moves.size());
  };
  return rank(a) > rank(b);
}

std::optional<search::Worst> search_all(const hunt::Game& game, const PursuitOptions& options) {
  if (!options.may_be_exact || game.program->n() > most_searched_exactly ||
      game.crowd.binds(game.program->n()))
    return std::nullopt;
  // Each process has a priced graph of its own, at least as large as that of the states.
  const search::Scope scope{.memory = game.memory,
                            .passages = game.passages,
                            .max_states = static_cast<std::uint32_t>(std::min<std::uint64_t>(
                                options.effort / 10 / game.program->n(), 50'000'000)),
                            .budget = options.budget.without_progress()};
  return search::exact_worst(game.program, scope, game.measure);
}

// There is no witness if an assumption rules out every first step.
hunt::Catch catch_of(search::Worst worst, const hunt::Game& game) {
  hunt::Catch caught{std::move(worst.verdict.witness)
                         .value_or(Witness{.program = game.program, .memory = game.memory}),
                     worst.maximum};
  caught.witness.made_by = "hunt";
  caught.witness.measure = game.measure;
  return caught;
}

}  // namespace

Pursuit pursue(const hunt::Game& game, const PursuitOptions& options) {
  require_passages(*game.program, game.passages);
  hunt::Options guided{options.effort, options.seed, on_all_threads, options.budget};
  Pursuit result;
  std::optional<Start> best;
  std::uint64_t work = 0;
  std::string limit;  // Of the product. The searches would meet it again and again.
  options.budget.show("the plain schedules and the constructions");
  for (Start& start : cheap_starts(game, guided)) {
    result.starts.push_back({start.name, start.caught.cost, start.caught.is_capped});
    work += start.caught.witness.moves.size();
    if (limit.empty()) limit = start.caught.witness.limit;
    start.caught.witness.limit.clear();
    if (!start.caught.witness.assumption.empty())
      result.assumed.insert(std::exchange(start.caught.witness.assumption, ""));
    if (!best || is_stronger(start.caught, best->caught)) best = std::move(start);
  }

  const std::uint64_t for_cutting = options.effort / 20;
  if (best) hunt::cut_down(game, best->caught.witness, for_cutting / 10, options.budget);
  if (limit.empty() && !(best && is_finding(best->caught.witness.outcome))) {
    // Side by side. If the exhaustive search finishes, its answer stands, however far the other has
    // come.
    std::optional<search::Worst> exact;
    std::atomic<bool> is_settled = false;
    std::optional<hunt::Catch> caught;
    guided.effort -= std::min(work + for_cutting, options.effort / 4);
    guided.head_start = best ? &best->caught.witness : nullptr;
    guided.on_round = [&](std::uint32_t n, std::uint64_t cost, std::uint64_t done) {
      options.budget.show(
          fmt::format("{}% of the effort: {} so far{}", 100 * done / (guided.effort + 1), cost,
                      n == game.program->n() ? "" : fmt::format(", learning at N = {}", n)));
      return !is_settled;
    };
    on_all_threads(2, [&](std::size_t task) {
      if (task == 0) {
        exact = search_all(game, options);
        is_settled = exact.has_value();
      } else if (!is_settled) {
        caught = hunt::guide(game, guided);
      }
    });

    result.is_exact = exact.has_value();
    if (exact) {
      result.assumed = exact->verdict.assumed;
      result.never_enter = search::never_entering(*game.program, exact->verdict);
      best = {"the search of all schedules", catch_of(std::move(*exact), game)};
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
  hunt::cut_down(game, witness, for_cutting, options.budget);
  return result;
}

}  // namespace adversary

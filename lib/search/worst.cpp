// The costliest passage is a longest path between two `try`s of one process. A charged edge on a
// cycle makes it unbounded. Otherwise the edges within each strongly connected component are free,
// and the path is found in the acyclic graph of the components.
#include <fmt/core.h>

#include <algorithm>

#include "lib/search/components.h"
#include "lib/search/initial_states.h"
#include "lib/search/liveness.h"
#include "lib/search/priced_graph.h"
#include "lib/witness/file.h"

namespace adversary::search {
namespace {

struct Passage {
  std::uint64_t cost = 0;
  Path path;
  std::optional<std::size_t> cycle_start;
};

class LongestPassage {
 public:
  LongestPassage(const StateSpace& space, ProcessId payer, Cost cost)
      : space_(space),
        payer_(payer),
        priced_(space, payer, cost),
        graph_(priced_.graph()),
        components_(graph_) {}

  Passage find() {
    // The charged edge on a cycle that is nearest to the initial state.
    std::optional<std::pair<std::uint32_t, Edge>> repeatable;
    components_.find([&](const Edge& edge) { return !begins(edge); },
                     [&](Components::Members members) {
                       const std::uint32_t c = ahead_.size();
                       ahead_.push_back(0);
                       std::uint32_t most = 0;
                       for (const std::uint32_t node : members) {
                         for (const Edge& edge : graph_.edges(node)) {
                           if (begins(edge)) continue;
                           if (components_.of(edge.target) == c && PricedGraph::price(edge) > 0 &&
                               (!repeatable || node < repeatable->first))
                             repeatable = {node, edge};
                           most = std::max(most, PricedGraph::price(edge) + ahead(edge.target));
                         }
                       }
                       ahead_.back() = most;
                       return true;
                     });
    return repeatable ? unbounded(repeatable->first, repeatable->second) : longest();
  }

 private:
  bool begins(const Edge& edge) const { return is_own(edge, Op::try_); }
  bool is_own(const Edge& edge, Op op) const {
    const Transitions::Change& change = space_.transitions().change(PricedGraph::plain(edge).label);
    return change.op == op && change.process == index(payer_);
  }
  std::uint32_t ahead(std::uint32_t node) const { return ahead_[components_.of(node)]; }

  Passage unbounded(std::uint32_t node, const Edge& costly) const {
    Passage passage{.path = priced_.path_to(node)};
    passage.cycle_start = passage.path.size();
    passage.path.push_back(costly);
    extend_to(graph_, passage.path, in_passage_, node);
    return passage;
  }

  Passage longest() const {
    std::optional<std::pair<std::uint32_t, Edge>> start;
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      for (const Edge& edge : graph_.edges(node)) {
        if (begins(edge) && (!start || ahead(edge.target) > ahead(start->second.target)))
          start = {node, edge};
      }
    }
    if (!start) return {};
    Passage best{ahead(start->second.target), priced_.path_to(start->first)};
    best.path.push_back(start->second);
    for (std::uint64_t left = best.cost; left > 0; --left) {
      extend(
          graph_, best.path,
          [&](const Edge& edge) {
            return !begins(edge) && PricedGraph::price(edge) + ahead(edge.target) == left;
          },
          [](const Edge& edge) { return PricedGraph::price(edge) > 0; });
    }
    // Extend the path to the end of the passage, if that can be reached.
    extend(graph_, best.path, in_passage_, [&](const Edge& edge) { return is_own(edge, Op::rem); });
    return best;
  }

  const StateSpace& space_;
  ProcessId payer_;
  PricedGraph priced_;
  const Graph& graph_;
  Components components_;
  const EdgeTest in_passage_ = [this](const Edge& edge) { return !begins(edge); };

  BigArray<std::uint32_t> ahead_;  // By component: the most that the passage can still cost.
};

// Finds the costliest passage from one initial state. With `gives_up` it stops at the first bound.
Worst price_all(const ProgramPtr& program, const Scope& scope, Cost cost, bool gives_up) {
  Worst result;
  Verdict& verdict = result.verdict;
  // The lock's own states are fewer, and there are finitely many even if a ghost counts without
  // bound. So they are priced, and the invariants take a search of their own. But if an assumption
  // depends on a ghost, only the states with the ghosts tell which steps there are.
  const bool prices_ghosts = program->has_ghost_assumptions();
  if (program->is_watched() && !prices_ghosts) {
    Verdict watched;
    const StateSpace finer(program, scope, {.edges = false, .invariants = true}, watched);
    if (watched.witness || (gives_up && watched.outcome == Outcome::limit)) return {watched};
    result.invariant_bounds = watched.bounds_touched;
  }
  const StateSpace space(program, scope, {.invariants = prices_ghosts}, verdict);
  const auto goes_on = [&] {
    return !scope.budget.halted() && (!gives_up || verdict.bounds_touched.empty());
  };
  // A cycle with a coin in it need not repeat.
  if (gives_up && goes_on() && !verdict.witness && !program->first_use(Op::flip))
    verdict.witness = find_livelock(space, 0);
  if (verdict.witness) {
    verdict.conclude();
    return result;
  }

  for (std::uint32_t p = 0; p < program->n() && !result.unbounded && goes_on(); ++p) {
    scope.budget.show(fmt::format("pricing the passages of p{}", p));
    Passage passage = LongestPassage(space, ProcessId{p}, cost).find();
    result.unbounded = passage.cycle_start.has_value();
    if (passage.path.empty() ||
        (verdict.witness && !result.unbounded && passage.cost <= result.maximum))
      continue;

    result.maximum = passage.cost;
    for (Edge& edge : passage.path) edge = PricedGraph::plain(edge);
    Witness& witness = verdict.witness.emplace(space.witness(passage.path, Outcome::ok));
    witness.made_by = "worst";
    witness.measure = cost;
    witness.victim = ProcessId{p};
    witness.cycle_start = passage.cycle_start;
  }
  if (scope.budget.halted() && !result.unbounded)
    verdict.bounds_touched.emplace(reason(scope.budget.halt()));
  // A cycle settles the question, whatever was left unsearched.
  verdict.outcome = result.unbounded ? Outcome::ok : verdict.outcome_of_bounds();
  if (verdict.witness) verdict.witness->outcome = verdict.outcome;
  return result;
}

// The estimate comes first, as the search may use up all the time.
Worst worst_from(const ProgramPtr& program, const Scope& scope, Cost cost,
                 const Estimator& estimate) {
  if (!estimate) return price_all(program, scope, cost, false);
  Estimate estimated = estimate(program);
  Worst result = price_all(program, scope, cost, false);
  Witness& witness = estimated.witness;
  const bool settles = witness.cycle_start || is_finding(witness.outcome);
  if (result.verdict.outcome != Outcome::limit || witness.outcome == Outcome::no_progress)
    return result;
  if (!settles && result.verdict.witness && estimated.cost <= result.maximum) return result;

  if (!settles) witness.outcome = Outcome::limit;
  witness.made_by = "worst";
  result.verdict.assumed.merge(estimated.assumed);
  result.maximum = claims_made(witness).cost[cost];
  result.unbounded = witness.cycle_start.has_value();
  result.verdict.outcome = witness.outcome;
  result.verdict.witness = std::move(witness);
  return result;
}

auto strength(const Worst& worst) {
  return std::tuple(is_finding(worst.verdict.outcome), worst.unbounded,
                    worst.verdict.witness.has_value(), worst.maximum);
}

// A cost without bound from one initial state does not end the work: another may show a finding.
Worst strongest_of_initial_states(const ProgramPtr& program, MemoryModel memory,
                                  const std::function<Worst(const ProgramPtr&)>& from,
                                  const std::function<bool(const Verdict&)>& gives_up) {
  Worst best;
  Verdict all;
  std::set<std::string> invariant_bounds;
  for (const ProgramPtr& initial : initial_states_of(program, memory)) {
    Worst one = from(initial);
    add_coverage(all, one.verdict);
    invariant_bounds.merge(one.invariant_bounds);
    const bool is_last = is_finding(one.verdict.outcome) || gives_up(one.verdict);
    if (strength(one) > strength(best)) best = std::move(one);
    if (is_last) break;
  }
  const bool is_settled = is_finding(best.verdict.outcome) || best.unbounded;
  all.outcome = is_settled ? best.verdict.outcome : all.outcome_of_bounds();
  all.witness = std::move(best.verdict.witness);
  if (all.witness) all.witness->outcome = all.outcome;
  best.verdict = std::move(all);
  best.invariant_bounds = std::move(invariant_bounds);
  return best;
}

}  // namespace

std::optional<Worst> exact_worst(const ProgramPtr& program, const Scope& scope, Cost cost) {
  if (has_too_many_initial_states(*program)) return std::nullopt;
  Scope left = scope;  // All initial states share the bound on states.
  bool was_cut = false;
  const auto from = [&](const ProgramPtr& initial) {
    Worst one = price_all(initial, left, cost, true);
    left.max_states -= std::min<std::uint64_t>(left.max_states, one.verdict.states);
    was_cut = one.verdict.outcome == Outcome::limit;
    return one;
  };
  Worst result = strongest_of_initial_states(program, scope.memory, from,
                                             [&](const Verdict&) { return was_cut; });
  if (was_cut) return std::nullopt;
  return result;
}

Worst worst(const ProgramPtr& program, const Scope& scope, Cost cost, const Estimator& estimate) {
  return strongest_of_initial_states(
      program, scope.memory,
      [&](const ProgramPtr& initial) { return worst_from(initial, scope, cost, estimate); },
      [&](const Verdict& one) { return scope.budget.halted() && one.outcome == Outcome::limit; });
}

}  // namespace adversary::search

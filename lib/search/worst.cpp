// The costliest passage is a longest path between two `try`s of one process. A priced edge on a
// cycle makes it unbounded; otherwise the components form an acyclic graph of free regions.
#include <fmt/core.h>

#include <algorithm>

#include "lib/search/priced_graph.h"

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
        components_(graph_, [&](const Edge& edge) { return !is_own(edge, Op::try_); }) {}

  Passage find() {
    ahead_.assign(components_.size(), 0);
    for (std::uint32_t c = 0; c < components_.size(); ++c) {
      for (const std::uint32_t node : components_.members(c)) {
        for (const Edge& edge : graph_.edges(node)) {
          if (is_own(edge, Op::try_)) continue;
          if (components_.of[edge.target] == c && PricedGraph::price(edge) > 0)
            return unbounded(node, edge);
          ahead_[c] = std::max(ahead_[c], PricedGraph::price(edge) + ahead(edge.target));
        }
      }
    }
    return longest();
  }

 private:
  bool is_own(const Edge& edge, Op op) const {
    const Event& event = space_.transition(PricedGraph::plain(edge).label).event;
    return event.op == op && event.process == payer_;
  }
  std::uint64_t ahead(std::uint32_t node) const { return ahead_[components_.of[node]]; }

  Passage unbounded(std::uint32_t node, const Edge& costly) const {
    Passage passage{.path = graph_.path_to(node)};
    passage.cycle_start = passage.path.size();
    passage.path.push_back(costly);
    if (costly.target != node) {
      extend(
          graph_, passage.path, [&](const Edge& edge) { return !is_own(edge, Op::try_); },
          [&](const Edge& edge) { return edge.target == node; });
    }
    return passage;
  }

  Passage longest() const {
    Passage best;
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      for (const Edge& edge : graph_.edges(node)) {
        if (!is_own(edge, Op::try_) || (!best.path.empty() && ahead(edge.target) <= best.cost))
          continue;
        best = {ahead(edge.target), graph_.path_to(node)};
        best.path.push_back(edge);
      }
    }
    for (std::uint64_t left = best.cost; left > 0; --left) {
      extend(
          graph_, best.path,
          [&](const Edge& edge) {
            return !is_own(edge, Op::try_) && PricedGraph::price(edge) + ahead(edge.target) == left;
          },
          [](const Edge& edge) { return PricedGraph::price(edge) > 0; });
    }
    // Let the passage end, if it has not and can.
    extend(
        graph_, best.path, [&](const Edge& edge) { return !is_own(edge, Op::try_); },
        [&](const Edge& edge) { return is_own(edge, Op::rem); });
    return best;
  }

  const StateSpace& space_;
  ProcessId payer_;
  PricedGraph priced_;
  const Graph& graph_;
  Components components_;
  std::vector<std::uint64_t> ahead_;  // By component: the most that the passage can still cost.
};

}  // namespace

Worst worst(const ProgramPtr& program, const Scope& scope, Cost cost) {
  Worst result;
  Verdict& verdict = result.verdict;
  const StateSpace space(program, scope, {}, verdict);
  if (verdict.witness) return result;

  for (std::uint32_t p = 0; p < program->n() && !result.unbounded; ++p) {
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
  // A cycle settles the question, whatever was left unsearched.
  verdict.outcome =
      result.unbounded || verdict.bounds_touched.empty() ? Outcome::ok : Outcome::limit;
  if (verdict.witness) verdict.witness->outcome = verdict.outcome;
  return result;
}

}  // namespace adversary::search

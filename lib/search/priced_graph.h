// The state space as one process pays for it: each state is paired with as much of that process's
// standing at each cell as one measure needs, so that every edge has a fixed price.
#pragma once

#include "lib/search/cost_automaton.h"

namespace adversary::search {

class PricedGraph {
 public:
  PricedGraph(const StateSpace& space, ProcessId payer, Cost cost);

  const Graph& graph() const { return exploration_.graph(); }
  Path path_to(std::uint32_t node) const { return exploration_.path_to(node); }
  static std::uint32_t price(const Edge& edge) { return edge.label & 1; }
  // The same edge with its transition's label.
  static Edge plain(const Edge& edge) { return {edge.target, edge.label >> 1}; }

 private:
  bool expand(Nodes nodes, Successors& out) const;

  const StateSpace& space_;
  ProcessId payer_;
  CostAutomaton automaton_;
  std::vector<std::uint8_t> can_move_;  // By the payer's own state.
  Exploration exploration_;
};

}  // namespace adversary::search

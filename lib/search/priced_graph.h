// This is the product of the state space and a CostAutomaton. Each state includes the payer's cache
// states, as far as one measure needs them, so that every edge has a fixed cost.
#pragma once

#include "lib/search/cost_automaton.h"

namespace adversary::search {

class PricedGraph {
 public:
  PricedGraph(const StateSpace& space, ProcessId payer, Cost cost);

  const Graph& graph() const { return exploration_.graph(); }
  Path path_to(std::uint32_t node) const { return exploration_.path_to(node); }
  static std::uint32_t price(const Edge& edge) { return edge.label & 1; }
  // Returns the same edge, labelled with its transition and without its cost.
  static Edge plain(const Edge& edge) { return {edge.target, edge.label >> 1}; }

 private:
  bool expand(Nodes nodes, Successors& out) const;

  const StateSpace& space_;
  ProcessId payer_;
  CostAutomaton automaton_;
  std::vector<std::uint8_t> can_move_;  // The index is the payer's local state.
  Exploration exploration_;
};

}  // namespace adversary::search

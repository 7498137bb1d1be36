// The state space as one process pays for it: each state is paired with as much of that process's
// standing at each cell as one measure needs, so that every edge has a fixed price.
#pragma once

#include "lib/search/state_space.h"

namespace adversary::search {

class PricedGraph {
 public:
  PricedGraph(const StateSpace& space, ProcessId payer, Cost cost);

  const Graph& graph() const { return graph_; }
  static std::uint32_t price(const Edge& edge) { return edge.label & 1; }
  // The same edge with its transition's label.
  static Edge plain(const Edge& edge) { return {edge.target, edge.label >> 1}; }

 private:
  Graph graph_;
};

}  // namespace adversary::search

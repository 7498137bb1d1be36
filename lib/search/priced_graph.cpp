#include "lib/search/priced_graph.h"

namespace adversary::search {

PricedGraph::PricedGraph(const StateSpace& space, ProcessId payer, Cost cost)
    : space_(space),
      payer_(payer),
      automaton_(space, payer, cost),
      can_move_(space.transitions().local_count(index(payer))),
      exploration_(automaton_.words(), true,
                   [this](Nodes nodes, Successors& out, bool) { return expand(nodes, out); }) {
  for (std::uint32_t label = 0; label < space.transitions().size(); ++label) {
    const Transition& t = space.transition(label);
    if (t.event.process == payer) can_move_[t.local_before] = 1;
  }
  space.explore(exploration_);
}

// A state's low 32 bits are its node in the state space. Nothing after the payer's last move can
// cost it anything, so that is not explored.
bool PricedGraph::expand(Nodes nodes, Successors& out) const {
  constexpr std::uint32_t lookahead = 8;
  const StateStore& store = exploration_.store();
  const std::size_t words = store.words();
  const auto plain = [&](std::uint32_t node) { return static_cast<std::uint32_t>(*store[node]); };
  for (std::uint32_t node = nodes.begin; node < nodes.end; ++node) {
    if (node + lookahead < nodes.end)
      __builtin_prefetch(space_.graph().edges(plain(node + lookahead)).data());
    std::span<const Edge> edges = space_.graph().edges(plain(node));
    if (can_move_[space_.local_number(plain(node), index(payer_))] == 0) edges = {};
    std::size_t count = out.labels.size();
    out.labels.resize(count + edges.size());
    out.states.resize(out.labels.size() * words);
    for (const Edge& edge : edges) {
      Word* const after = &out.states[count * words];
      for (std::size_t i = 0; i < words; ++i) after[i] = store[node][i];
      *after ^= plain(node) ^ edge.target;
      out.labels[count++] = edge.label << 1 | automaton_.charge(edge.label, after);
    }
    out.ends.push_back(count);
  }
  return true;
}

}  // namespace adversary::search

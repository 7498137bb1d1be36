#include "lib/search/priced_graph.h"

#include <bit>

#include "lib/cost/standing.h"

namespace adversary::search {

PricedGraph::PricedGraph(const StateSpace& space, ProcessId payer, Cost cost) {
  const int parts = parts_read_by(cost);
  const int shift = parts == 0 ? 0 : std::countr_zero(static_cast<unsigned>(parts));
  // A node has the plain state in slot 0, and those parts of the standing in each cell's slot.
  const auto charge = [&](const Transition& t, std::vector<std::uint32_t>& node) -> std::uint32_t {
    const bool own = t.event.process == payer;
    if (own && t.event.op == Op::try_ && cost == Cost::distinct) node.resize(1);
    if (!is_access(t.event)) return own && is_charged(cost, t.event.op);

    if (t.slot >= node.size()) node.resize(t.slot + 1);
    const Standing standing{static_cast<std::uint8_t>(node[t.slot] << shift)};
    const Access access = Access::of(t.event, own && space.program().home(t.event.cell) == payer);
    const Standing after =
        own ? standing.after_own(access) : standing.after_another(access.touch());
    node[t.slot] = (after.parts & parts) >> shift;
    return own && is_charged(cost, access, standing);
  };

  StateStore store;
  store.insert({});
  graph_.add_node(0, 0);
  std::vector<std::uint32_t> from;
  std::vector<std::uint32_t> to;
  for (std::uint32_t n = 0;
       n < store.size() && space.has_room(store.size(), store.bytes() + graph_.bytes()); ++n) {
    store.load(n, 1, from);
    graph_.begin_edges();
    for (const Edge& edge : space.graph().edges(from[0])) {
      to = from;
      to[0] = edge.target;
      const std::uint32_t label = edge.label << 1 | charge(space.transition(edge.label), to);
      const auto [target, is_new] = store.insert(to);
      if (is_new) graph_.add_node(n, label);
      graph_.add_edge({target, label});
    }
  }
}

}  // namespace adversary::search

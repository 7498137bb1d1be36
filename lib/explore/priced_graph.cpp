#include "lib/explore/priced_graph.h"

#include "lib/cost/meter.h"

namespace adversary::explore {
namespace {

// The parts of a Standing that a measure reads.
std::vector<bool Standing::*> parts_read_by(Cost cost) {
  switch (cost) {
    case Cost::cc_wb: return {&Standing::valid, &Standing::exclusive};
    case Cost::cc_wt: return {&Standing::valid};
    case Cost::cc_smart: return {&Standing::smart_valid};
    case Cost::cc_update: return {&Standing::ever_cached};
    case Cost::critical:
      return {&Standing::has_read, &Standing::wrote_last, &Standing::failed_since_write};
    case Cost::distinct: return {&Standing::seen_in_passage};
    default: return {};
  }
}

void update(Standing& s, const Event& access, bool own) {
  const bool reads = access.op == Op::read;
  s.valid = own || (s.valid && reads);
  s.exclusive = own && (s.exclusive || !reads);
  s.smart_valid = own || (s.smart_valid && !access.stored);
  s.ever_cached = s.ever_cached || own;
  s.seen_in_passage = s.seen_in_passage || own;
  s.has_read = s.has_read || (own && reads);
  if (access.stored) s.wrote_last = own;
  s.failed_since_write = !access.stored && (s.failed_since_write || (own && !reads));
}

}  // namespace

PricedGraph::PricedGraph(const StateSpace& space, ProcessId payer, Cost cost) {
  const std::vector<bool Standing::*> parts = parts_read_by(cost);

  // A node has the plain state in slot 0, and the parts of a standing, as bits, in each cell's
  // slot.
  const auto charge = [&](const Transition& t, std::vector<std::uint32_t>& node) -> std::uint32_t {
    const bool own = t.event.process == payer;
    if (own && t.event.op == Op::try_ && cost == Cost::distinct) node.resize(1);
    if (!is_access(t.event)) return own && t.event.op == Op::fence && cost == Cost::fences ? 1 : 0;

    if (t.slot >= node.size()) node.resize(t.slot + 1);
    Standing standing{.local = own && space.program().home(t.event.cell) == payer};
    for (std::size_t i = 0; i < parts.size(); ++i)
      standing.*parts[i] = (node[t.slot] >> i & 1) != 0;
    const std::uint32_t paid = own ? adversary::price(t.event, standing)[cost] : 0;
    update(standing, t.event, own);
    node[t.slot] = 0;
    for (std::size_t i = 0; i < parts.size(); ++i)
      node[t.slot] |= (standing.*parts[i] ? 1U : 0U) << i;
    return paid;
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

}  // namespace adversary::explore

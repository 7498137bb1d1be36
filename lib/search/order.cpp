#include "lib/search/order.h"
#include "lib/search/components.h"

namespace adversary::search {
namespace {

class Search {
 public:
  Search(const StateSpace& space, ProcessId victim)
      : space_(space),
        graph_(space.graph()),
        victim_(victim),
        waits_([this](const Edge& edge) { return !is(edge, victim_, Op::enter); }),
        components_(graph_) {
    components_.find(waits_, [&](Components::Members members) {
      can_stall_.push_back(false);
      for (const std::uint32_t node : members) {
        in_order_.push_back(node);
        for (const Edge& edge : graph_.edges(node)) {
          if (spins(node, edge) || (waits_(edge) && can_stall(edge.target)))
            can_stall_.back() = true;
        }
      }
      return true;
    });
  }

  std::optional<Witness> by(ProcessId latecomer) const {
    const EdgeTest overtakes = [&](const Edge& edge) {
      return is(edge, latecomer, Op::enter) && can_stall(edge.target);
    };
    std::vector<bool> can_overtake(components_.size());
    for (const std::uint32_t node : in_order_) {
      for (const Edge& edge : graph_.edges(node)) {
        if (overtakes(edge) || (waits_(edge) && can_overtake[components_.of(edge.target)]))
          can_overtake[components_.of(node)] = true;
      }
    }
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      for (const Edge& edge : graph_.edges(node)) {
        if (!is(edge, latecomer, Op::try_) || !can_overtake[components_.of(edge.target)]) continue;
        if (!is_past_doorway(space_.program(), space_.local(node, index(victim_)).processor.state))
          continue;
        Path path = space_.path_to(node);
        path.push_back(edge);
        extend(graph_, path, waits_, overtakes);
        return stalled(std::move(path));
      }
    }
    return std::nullopt;
  }

 private:
  bool is(const Edge& edge, ProcessId p, Op op) const {
    const Event& event = space_.transition(edge.label).event;
    return event.process == p && event.op == op;
  }
  bool can_stall(std::uint32_t node) const { return can_stall_[components_.of(node)]; }

  // Whether the edge is a step of the victim on a cycle in which it does not enter.
  bool spins(std::uint32_t from, const Edge& edge) const {
    const Event& event = space_.transition(edge.label).event;
    return event.process == victim_ && event.op != Op::commit && waits_(edge) &&
           components_.of(edge.target) == components_.of(from);
  }
  std::optional<Edge> spin_from(std::uint32_t node) const {
    for (const Edge& edge : graph_.edges(node)) {
      if (spins(node, edge)) return edge;
    }
    return std::nullopt;
  }

  Witness stalled(Path path) const {
    if (!spin_from(end_of(path)))
      extend(graph_, path, waits_,
             [&](const Edge& edge) { return spin_from(edge.target).has_value(); });
    const std::size_t stem = path.size();
    const std::uint32_t start = end_of(path);
    path.push_back(spin_from(start).value());
    if (end_of(path) != start)
      extend(graph_, path, waits_, [&](const Edge& edge) { return edge.target == start; });
    Witness witness = space_.witness(path, Outcome::order_violated);
    witness.victim = victim_;
    witness.cycle_start = stem;
    return witness;
  }

  const StateSpace& space_;
  const Graph& graph_;
  ProcessId victim_;
  EdgeTest waits_;
  Components components_;  // No kept edge leads to a higher one, so one pass decides each.
  std::vector<std::uint32_t> in_order_;  // The nodes, by component.
  std::vector<bool> can_stall_;          // By component.
};

}  // namespace

std::optional<Witness> find_overtaking(const StateSpace& space, ProcessId victim) {
  const Search search(space, victim);
  for (std::uint32_t q = 0; q < space.program().n(); ++q) {
    if (ProcessId{q} == victim) continue;
    if (auto witness = search.by(ProcessId{q})) return witness;
  }
  return std::nullopt;
}

}  // namespace adversary::search

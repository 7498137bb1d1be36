// Liveness under weak fairness. A process is always able to move unless it waits for its own
// buffer, so a component holds a fair cycle just if everybody who is owed a move has one inside it.
#include "lib/search/liveness.h"

#include <algorithm>
#include <bitset>

namespace adversary::search {
namespace {

using Processes = std::bitset<max_searched_processes>;

// A process's one buffer; or, under PSO, its buffer for a cell.
using Buffer = std::pair<ProcessId, CellId>;

Buffer buffer_of(const StateSpace& space, ProcessId p, CellId cell) {
  return {p, space.memory() == MemoryModel::pso ? cell : CellId{}};
}

struct FairComponent {
  std::uint32_t entrance = 0;
  Processes stepping;
  std::set<Buffer> committing;
  std::vector<ProcessId> crashed;
};

// A crash needs no state of its own: it is a process that is owed a step and takes none.
std::optional<FairComponent> as_fair(const StateSpace& space,
                                     std::span<const std::uint32_t> members, const EdgeTest& inside,
                                     std::uint32_t crashes) {
  FairComponent fair{*std::min_element(members.begin(), members.end())};
  for (const std::uint32_t node : members) {
    for (const Edge& edge : space.graph().edges(node)) {
      if (!inside(edge)) continue;
      const Event& event = space.transition(edge.label).event;
      if (event.op == Op::commit) {
        fair.committing.insert(buffer_of(space, event.process, event.cell));
      } else {
        fair.stepping.set(index(event.process));
      }
    }
  }
  if (fair.stepping.none()) return std::nullopt;

  const auto locals = space.locals(fair.entrance);
  for (std::uint32_t p = 0; p < locals.size(); ++p) {
    for (const BufferedWrite& write : locals[p]->processor.buffer) {
      if (!fair.committing.contains(buffer_of(space, ProcessId{p}, write.cell)))
        return std::nullopt;
    }
    if (locals[p]->section != Section::remainder && !fair.stepping[p])
      fair.crashed.push_back(ProcessId{p});
  }
  if (fair.crashed.size() > crashes) return std::nullopt;
  return fair;
}

// A shortest stem, then a cycle through one step of each process and one commit of each buffer that
// has any.
Witness lasso(const StateSpace& space, const FairComponent& fair, const EdgeTest& inside,
              Outcome outcome) {
  Path path = space.graph().path_to(fair.entrance);
  const std::size_t stem = path.size();
  const auto pass_through = [&](const std::function<bool(const Event&)>& is_owed) {
    const EdgeTest owed = [&](const Edge& edge) {
      return is_owed(space.transition(edge.label).event);
    };
    if (std::ranges::none_of(std::span(path).subspan(stem), owed))
      extend(space.graph(), path, inside, owed);
  };
  for (std::uint32_t p = 0; p < space.program().n(); ++p) {
    if (fair.stepping[p])
      pass_through([&](const Event& e) { return e.process == ProcessId{p} && e.op != Op::commit; });
    for (const Buffer& buffer : fair.committing) {
      if (buffer.first == ProcessId{p})
        pass_through([&](const Event& e) {
          return e.op == Op::commit && buffer_of(space, e.process, e.cell) == buffer;
        });
    }
  }
  if (end_of(path) != fair.entrance) {
    extend(space.graph(), path, inside,
           [&](const Edge& edge) { return edge.target == fair.entrance; });
  }
  Witness witness = space.witness(path, outcome);
  witness.cycle_start = stem;
  witness.crashed = fair.crashed;
  return witness;
}

}  // namespace

std::optional<Witness> fair_cycle(const StateSpace& space, std::optional<ProcessId> victim,
                                  std::uint32_t crashes) {
  const EdgeTest keep = [&](const Edge& edge) {
    const Event& event = space.transition(edge.label).event;
    return (event.op != Op::enter && event.op != Op::rem) || (victim && event.process != *victim);
  };
  const Components components(space.graph(), keep);
  const auto inside = [&](std::uint32_t component) -> EdgeTest {
    return [&, component](const Edge& edge) {
      return components.of[edge.target] == component && keep(edge);
    };
  };

  std::optional<FairComponent> nearest;
  for (std::uint32_t c = 0; c < components.size(); ++c) {
    auto fair = as_fair(space, components.members(c), inside(c), crashes);
    if (!fair || (victim && !fair->stepping[index(*victim)])) continue;
    if (!nearest || fair->entrance < nearest->entrance) nearest = std::move(fair);
  }
  if (!nearest) return std::nullopt;
  Witness witness = lasso(space, *nearest, inside(components.of[nearest->entrance]),
                          victim ? Outcome::starvation : Outcome::no_progress);
  witness.victim = victim;
  return witness;
}

}  // namespace adversary::search

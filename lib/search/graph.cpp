#include "lib/search/graph.h"

#include <absl/container/flat_hash_map.h>

#include <numeric>

namespace adversary::search {

Graph::Graph(std::uint32_t nodes, std::span<const std::pair<std::uint32_t, Edge>> edges)
    : first_(nodes + std::size_t{1}), edges_(edges.size()) {
  for (const auto& [from, edge] : edges) ++first_[from];
  std::partial_sum(first_.data(), first_.data() + first_.size(), first_.data());
  for (const auto& [from, edge] : edges) edges_[--first_[from]] = edge;
}

Graph::Offset Graph::make_room(std::size_t nodes, std::size_t edges) {
  const Offset place{size(), edges_.size()};
  first_.resize(first_.size() + nodes);
  edges_.resize(edges_.size() + edges);
  return place;
}

bool extend(const Graph& graph, Path& path, const EdgeTest& keep, const EdgeTest& goal) {
  const std::uint32_t start = end_of(path);
  absl::flat_hash_map<std::uint32_t, Edge> found_by = {{start, {}}};
  std::vector<std::uint32_t> queue = {start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Edge& edge : graph.edges(queue[next])) {
      if (!keep(edge)) continue;
      if (goal(edge)) {
        Path walk = {edge};
        for (std::uint32_t node = queue[next]; node != start; node = found_by[node].target) {
          walk.push_back({node, found_by[node].label});
        }
        path.insert(path.end(), walk.rbegin(), walk.rend());
        return true;
      }
      if (found_by.try_emplace(edge.target, Edge{queue[next], edge.label}).second)
        queue.push_back(edge.target);
    }
  }
  return false;
}

void extend_to(const Graph& graph, Path& path, const EdgeTest& keep, std::uint32_t node) {
  if (end_of(path) != node)
    extend(graph, path, keep, [&](const Edge& edge) { return edge.target == node; });
}

}  // namespace adversary::search

#include "lib/search/graph.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace adversary::search {

Path Graph::path_to(std::uint32_t node) const {
  Path path;
  for (; node != 0; node = found_by_[node].target) path.push_back({node, found_by_[node].label});
  std::reverse(path.begin(), path.end());
  return path;
}

// Tarjan's algorithm, with its own stack.
Components::Components(const Graph& graph, const EdgeTest& keep) {
  constexpr std::uint32_t none = ~0U;
  struct Frame {
    std::uint32_t node;
    std::uint32_t next_edge;
    std::uint32_t low;
  };
  of.assign(graph.size(), none);
  std::vector<std::uint32_t> number(graph.size(), none);
  std::vector<std::uint32_t> open;
  std::vector<Frame> frames;
  std::uint32_t visited = 0;
  const auto visit = [&](std::uint32_t node) {
    number[node] = visited;
    frames.push_back({node, 0, visited++});
    open.push_back(node);
  };

  for (std::uint32_t root = 0; root < graph.size(); ++root) {
    if (number[root] == none) visit(root);
    while (!frames.empty()) {
      Frame& frame = frames.back();
      if (const auto edges = graph.edges(frame.node); frame.next_edge < edges.size()) {
        const Edge& edge = edges[frame.next_edge++];
        if (of[edge.target] != none || !keep(edge)) continue;
        frame.low = std::min(frame.low, number[edge.target]);
        if (number[edge.target] == none) visit(edge.target);
        continue;
      }
      const Frame done = frame;
      frames.pop_back();
      if (done.low < number[done.node]) {
        frames.back().low = std::min(frames.back().low, done.low);
        continue;
      }
      for (; of[done.node] == none; open.pop_back()) {
        of[open.back()] = size();
        nodes.push_back(open.back());
      }
      first.push_back(nodes.size());
    }
  }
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

}  // namespace adversary::search

// Directed graphs with labelled edges: components and shortest paths.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace adversary::search {

struct Edge {
  std::uint32_t target = 0;
  std::uint32_t label = 0;
};

using EdgeTest = std::function<bool(const Edge&)>;
using Path = std::vector<Edge>;

// Built breadth first from node 0, so that the way by which a node was found is a shortest one.
class Graph {
 public:
  std::uint32_t size() const { return found_by_.size(); }
  std::size_t bytes() const {
    return 8 * (edges_.capacity() + first_.capacity() + found_by_.capacity());
  }

  void add_node(std::uint32_t parent, std::uint32_t label) { found_by_.push_back({parent, label}); }
  // Edges are added node by node, in order.
  void begin_edges() { first_.push_back(edges_.size()); }
  void add_edge(Edge edge) { edges_.push_back(edge); }

  std::span<const Edge> edges(std::uint32_t node) const {
    if (node >= first_.size()) return {};
    const std::size_t end = node + 1 < first_.size() ? first_[node + 1] : edges_.size();
    return {edges_.data() + first_[node], edges_.data() + end};
  }
  Path path_to(std::uint32_t node) const;

 private:
  std::vector<Edge> found_by_;  // Reversed: the target is the parent.
  std::vector<std::size_t> first_;
  std::vector<Edge> edges_;
};

// The strongly connected components over the edges that pass `keep`. A kept edge never leads to a
// component with a higher number.
struct Components {
  Components(const Graph& graph, const EdgeTest& keep);

  std::uint32_t size() const { return first.size() - 1; }
  std::span<const std::uint32_t> members(std::uint32_t component) const {
    return {nodes.data() + first[component], nodes.data() + first[component + 1]};
  }

  std::vector<std::uint32_t> of;  // By node.
  std::vector<std::uint32_t> nodes;
  std::vector<std::uint32_t> first = {0};
};

// Appends a shortest walk over kept edges, from the end of `path` through an edge that passes
// `goal`. False if there is none.
bool extend(const Graph& graph, Path& path, const EdgeTest& keep, const EdgeTest& goal);

inline std::uint32_t end_of(const Path& path) { return path.empty() ? 0 : path.back().target; }

}  // namespace adversary::search

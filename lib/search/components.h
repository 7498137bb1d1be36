// Finds strongly connected components, by a variant of Tarjan's algorithm with one number per node.
#pragma once

#include "lib/search/graph.h"

namespace adversary::search {

// Components are numbered as they are completed, so a kept edge never leads to a higher number.
class Components {
 public:
  using Members = std::span<const std::uint32_t>;

  // This covers a node's mark, its entries on both stacks, and a caller's data for its component.
  static constexpr std::size_t most_bytes_a_node = 28;

  explicit Components(const Graph& graph) : graph_(graph), mark_(graph.size()) {}

  std::uint32_t size() const { return closed_; }
  std::uint32_t of(std::uint32_t node) const { return ~mark_[node]; }

  // Calls `visit` with the members of each component, over the edges that pass `keep`, that can be
  // reached from a node that `is_root`. It stops when `visit` returns false.
  template <typename IsRoot, typename Keep, typename Visit>
  void find(IsRoot is_root, Keep keep, Visit visit) {
    // Most edges lead to later nodes, so starting from the last node keeps the stacks shallow.
    for (std::uint32_t root = graph_.size(); root-- > 0;) {
      if (mark_[root] == 0 && is_root(root) && !search(root, keep, visit)) return;
    }
  }
  template <typename Keep, typename Visit>
  void find(Keep keep, Visit visit) {
    find([](std::uint32_t) { return true; }, keep, visit);
  }

 private:
  struct Frame {
    std::uint32_t node;
    std::uint32_t next_edge;
    std::uint32_t low;
  };

  Frame open(std::uint32_t node) {
    open_.push_back(node);
    mark_[node] = open_.size();
    for (const Edge& edge : graph_.edges(node)) {
      __builtin_prefetch(&mark_[edge.target]);
      graph_.prefetch(edge.target);
    }
    return {node, 0, mark_[node]};
  }

  template <typename Keep, typename Visit>
  bool search(std::uint32_t root, Keep& keep, Visit& visit) {
    for (Frame frame = open(root);;) {
      const std::span<const Edge> edges = graph_.edges(frame.node);
      while (frame.next_edge < edges.size()) {
        const Edge& edge = edges[frame.next_edge];
        const std::uint32_t mark = mark_[edge.target] | -std::uint32_t{!keep(edge)};
        if (mark == 0) break;
        frame.low = std::min(frame.low, mark);
        ++frame.next_edge;
      }
      if (frame.next_edge < edges.size()) {
        const std::uint32_t target = edges[frame.next_edge++].target;
        frames_.push_back(frame);
        frame = open(target);
        continue;
      }
      const std::uint32_t low = frame.low;
      if (low == mark_[frame.node]) {
        const Members members(open_.data() + low - 1, open_.data() + open_.size());
        for (const std::uint32_t member : members) mark_[member] = ~closed_;
        ++closed_;
        if (!visit(members)) return false;
        open_.resize(low - 1);
      }
      if (frames_.empty()) return true;
      frame = frames_.back();
      frames_.pop_back();
      frame.low = std::min(frame.low, low);
    }
  }

  const Graph& graph_;
  // A mark is 0 for an unvisited node, the height on open_ for an open one, and otherwise the
  // complement of the component's number, which exceeds every height.
  BigArray<std::uint32_t> mark_;
  BigArray<std::uint32_t> open_;
  BigArray<Frame> frames_;
  std::uint32_t closed_ = 0;
};

}  // namespace adversary::search

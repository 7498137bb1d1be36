// A conflict graph on processes, and its large independent set (Turán's theorem).
#pragma once

#include "constructions/erasing/scene.h"
#include "lib/machine/cell_map.h"
#include "lib/math/independent_set.h"

namespace adversary::erasing {

class Conflicts {
 public:
  enum class Clique : std::uint32_t {};

  struct Solution {
    std::vector<ProcessId> kept;  // In the order in which they were added.
    std::size_t vertices = 0;
    std::uint64_t edges = 0;
    std::optional<ConflictGraph> drawing;  // If the graph is small.
  };

  Clique new_clique() { return Clique{cliques_++}; }
  // All processes are added before any conflict.
  void add(ProcessId p, Clique clique);
  void add(ProcessId p) { add(p, new_clique()); }
  // These do nothing for a process that is no vertex.
  void join(ProcessId p, Clique clique);
  void join(ProcessId p, ProcessId alone_in_its_clique);

  Solution solve() &&;

 private:
  std::optional<std::uint32_t> vertex_of(ProcessId p);
  ConflictGraph draw() const;

  CliqueGraph graph_;
  std::uint32_t cliques_ = 0;
  std::vector<ProcessId> processes_;
  // Counts from 1. Made on demand, as many graphs have no edge.
  std::optional<CellMap<std::uint32_t, ProcessId>> vertices_;
};

}  // namespace adversary::erasing

// A conflict graph on processes, and its large independent set (Turán's theorem).
#pragma once

#include "constructions/erasing/snapshot.h"
#include "lib/machine/cell_map.h"
#include "lib/math/independent_set.h"

namespace adversary::erasing {

class ConflictGraph {
 public:
  enum class Clique : std::uint32_t {};

  struct Solution {
    std::vector<ProcessId> kept;  // They are in the order of their adding.
    std::size_t vertices = 0;
    std::uint64_t edges = 0;
    std::optional<GraphDrawing> drawing;  // Only a small graph is drawn.
  };

  Clique new_clique() { return Clique{cliques_++}; }
  // All processes must be added before any conflict.
  void add(ProcessId p, Clique clique);
  void add(ProcessId p) { add(p, new_clique()); }
  // These add edges from p to the whole clique, and ignore a process that is not in the graph.
  void join(ProcessId p, Clique clique);
  void join(ProcessId p, ProcessId alone_in_its_clique);

  Solution solve() &&;

 private:
  std::optional<std::uint32_t> vertex_of(ProcessId p);
  GraphDrawing draw() const;

  CliqueGraph graph_;
  std::uint32_t cliques_ = 0;
  std::vector<ProcessId> processes_;
  // This maps a process to its vertex plus 1. It is built on demand, as many graphs have no edge.
  std::optional<CellMap<std::uint32_t, ProcessId>> vertices_;
};

}  // namespace adversary::erasing

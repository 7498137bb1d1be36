// One stage of a proof, process by process, as a witness keeps it for the viewer.
#pragma once

#include <set>
#include <vector>

#include "lib/language/program.h"

namespace adversary::erasing {

// A stage with more active processes is kept as counts only.
inline constexpr std::size_t most_in_a_scene = 256;

struct ConflictGraph {
  std::vector<ProcessId> vertices;
  std::vector<std::vector<ProcessId>> cliques;      // Of two or more; all their members conflict.
  std::set<std::pair<ProcessId, ProcessId>> edges;  // The other conflicts.
  std::vector<ProcessId> independent;
};

struct Scene {
  struct NextEvent {
    ProcessId process{};
    Op op = Op::read;
    CellId cell{};
  };

  std::vector<ProcessId> active;  // At the start.
  std::vector<NextEvent> next;
  std::vector<ConflictGraph> graphs;
  std::vector<ProcessId> erased;
  std::vector<ProcessId> rolled_forward;
  std::vector<std::pair<ProcessId, ProcessId>>
      evicted;                     // The first was erased to make way for the second.
  std::vector<ProcessId> stalled;  // As covering writers.
};

// Where the next events of a stage meet, at any size.
struct Meeting {
  std::size_t processes = 0;
  std::size_t cells = 0;
  CellId busiest{};
  std::size_t at_busiest = 0;
};

}  // namespace adversary::erasing

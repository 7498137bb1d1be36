// What each process did in one stage of a proof. The witness records this for the viewer.
#pragma once

#include <set>
#include <vector>

#include "lib/language/program.h"

namespace adversary::erasing {

// A stage with more active processes is kept as counts only.
inline constexpr std::size_t most_in_a_snapshot = 256;

struct GraphDrawing {
  std::vector<ProcessId> vertices;
  std::vector<std::vector<ProcessId>> cliques;      // Each has at least two members.
  std::set<std::pair<ProcessId, ProcessId>> edges;  // These are the conflicts outside the cliques.
  std::vector<ProcessId> independent;
};

struct StageSnapshot {
  struct NextEvent {
    ProcessId process{};
    Op op = Op::read;
    CellId cell{};
  };

  std::vector<ProcessId> active;  // These were active when the stage began.
  std::vector<NextEvent> next;
  std::vector<GraphDrawing> graphs;
  std::vector<ProcessId> erased;
  std::vector<ProcessId> rolled_forward;
  // The first of each pair was erased to make way for the second.
  std::vector<std::pair<ProcessId, ProcessId>> evicted;
  std::vector<ProcessId> stalled;                    // These became covering writers.
  std::vector<std::pair<ProcessId, CellId>> covers;  // Where one was stalled at an earlier write.
};

// How a stage's next events spread over the cells. Large stages record this too.
struct AccessSummary {
  std::size_t processes = 0;
  std::size_t cells = 0;
  CellId busiest{};
  std::size_t at_busiest = 0;
};

}  // namespace adversary::erasing

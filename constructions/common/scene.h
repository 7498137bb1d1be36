// One stage of a proof, process by process, as a witness keeps it for the viewer.
#pragma once

#include <set>

#include "lib/execution/json.h"
#include "lib/language/program.h"

namespace adversary {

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
  std::vector<ProcessId> stalled;  // As covering writers.
};

void add_keys(JsonObject& json, const Program& program, const Scene& scene);

// "1 process", "3 processes".
std::string processes(std::size_t count);

}  // namespace adversary
